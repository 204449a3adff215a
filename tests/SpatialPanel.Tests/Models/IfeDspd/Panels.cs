namespace SpatialPanel.Tests.Models.IfeDspd;

internal static class Panels
{
    /// <summary>A panel of y, x1 and x2 with its values changed or its rows reordered.</summary>
    public static PanelData Rebuilt(PanelData panel, Func<string, PanelValue, double> change = null, Func<IEnumerable<PanelValue>, IEnumerable<PanelValue>> order = null)
    {
        PanelValue[] cells = [.. order?.Invoke(panel["y"]) ?? panel["y"]];
        double[] Values(string column) => [.. cells.Select(cell => cell with { Value = panel[column][cell.Unit, cell.Period] }).Select(cell => change?.Invoke(column, cell) ?? cell.Value)];
        return PanelData.FromArrays<string, string>([.. cells.Select(cell => cell.Unit)], [.. cells.Select(cell => cell.Period)], new[] { "y", "x1", "x2" }.ToDictionary(column => column, Values));
    }
}
