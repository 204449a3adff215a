namespace SpatialPanel.Data;

/// <summary>One column, stored unit by unit: cell = unit * periods + period.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Numbers">NaN where a cell is missing or is not a number.</param>
/// <param name="Texts">The cells that are not numbers, as written; null if there are none.</param>
internal sealed record PanelColumn(string Name, double[] Numbers, string?[]? Texts)
{
    /// <summary>The given cells; -1 stands for an absent row.</summary>
    public PanelColumn Select(int[] cells) => new(
        Name,
        Array.ConvertAll(cells, cell => cell < 0 ? double.NaN : Numbers[cell]),
        Texts is null ? null : Array.ConvertAll(cells, cell => cell < 0 ? null : Texts[cell]));
}

/// <summary>Where each cell came from, for messages.</summary>
/// <param name="File">Null for data that were given in memory.</param>
/// <param name="Lines">Each cell's line or row, from 1; 0 where the unit has no row for the period.</param>
internal sealed record RowOrigin(string? File, int[] Lines)
{
    public string Name => File ?? "The panel";

    public string Describe(int line) => File is null ? $"Row {line}" : $"{File}, line {line}";

    public RowOrigin Select(int[] cells) => new(File, Array.ConvertAll(cells, cell => cell < 0 ? 0 : Lines[cell]));
}
