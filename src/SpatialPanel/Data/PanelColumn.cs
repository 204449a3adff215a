namespace SpatialPanel.Data;

/// <summary>One column, stored unit by unit: cell = unit * periods + period.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Numbers">NaN where a cell is missing or is not a number.</param>
/// <param name="Texts">The cells that are text, as written; null if there are none.</param>
internal sealed record PanelColumn(string Name, double[] Numbers, string?[]? Texts)
{
    /// <summary>Why the column cannot be used. It is raised on use, since a column that no model reads does no harm.</summary>
    public BadInputException? Fault { get; init; }

    public bool IsMissing(int cell) => double.IsNaN(Numbers[cell]) && Texts?[cell] is null;

    /// <summary>The given cells; -1 stands for an absent row.</summary>
    public PanelColumn Select(int[] cells) => this with
    {
        Numbers = Array.ConvertAll(cells, cell => cell < 0 ? double.NaN : Numbers[cell]),
        Texts = Texts is null ? null : Array.ConvertAll(cells, cell => cell < 0 ? null : Texts[cell]),
    };
}

/// <summary>What a panel keeps of its table beside the cells.</summary>
/// <param name="Columns">Every column's name, in the table's order.</param>
/// <param name="Unit">The name of the column of ids, which is made from them when it is asked for.</param>
/// <param name="Time">Likewise for the column of periods.</param>
internal sealed record PanelHeading(IReadOnlyList<string> Columns, string? Unit = null, string? Time = null)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The units before any were left out; null if none were.</summary>
    public IdList? SourceUnits { get; init; }

    /// <summary>What every fit to the panel must mention.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
