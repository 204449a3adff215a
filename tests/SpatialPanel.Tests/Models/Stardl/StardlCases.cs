using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.Stardl;

internal static class StardlCases
{
    public static (StardlModel Model, PanelData Panel) Simulate(StardlSimulator simulator, long seed = 1)
    {
        SimulatedPanel panel = simulator.Simulate(seed);
        return ((StardlModel)panel.Model, panel.Data);
    }

    /// <summary>Asymmetric weights and slopes large enough for strong instruments.</summary>
    public static (StardlModel Model, PanelData Panel) Small(int units = 9, int islands = 0, int factors = 0) =>
        Simulate(new StardlSimulator { Weights = RandomWeights.Asymmetric(units, 3, 3, islands), Periods = 120, Slopes = (0.8, 1.6), Factors = factors, Errors = ErrorLaw.ChiSquare });

    /// <summary>The panel with one more or one other column, in reverse row order.</summary>
    public static PanelData With(this PanelData panel, string column, Func<string, string, double> value)
    {
        PanelValue[] cells = [.. panel["y"].Reverse()];
        Dictionary<string, double[]> columns = ((string[])["y", "x"]).ToDictionary(name => name, name => panel[name].Reverse().Select(cell => cell.Value).ToArray());
        columns[column] = [.. cells.Select(cell => value(cell.Unit, cell.Period))];
        return PanelData.FromArrays([.. cells.Select(cell => cell.Unit)], [.. cells.Select(cell => cell.Period)], columns);
    }

    public static string Refusal(this StardlModel model, PanelData panel) => Assert.Throws<BadInputException>(() => model.Fit(panel)).Message;
}
