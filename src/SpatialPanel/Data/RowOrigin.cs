namespace SpatialPanel.Data;

/// <summary>Where each cell came from, for messages.</summary>
/// <param name="File">Null for data that were given in memory.</param>
/// <param name="Lines">Each cell's line or row, from 1; 0 where the unit has no row for the period.</param>
internal sealed record RowOrigin(string? File, int[] Lines)
{
    /// <summary>What the source calls a row.</summary>
    public string RowWord { get; init; } = File is null ? "row" : "line";

    public string Name => File ?? "The panel";

    public string Describe(int line) => File is null ? $"Row {line}" : $"{File}, {RowWord} {line}";

    public RowOrigin Select(int[] cells) => this with { Lines = Array.ConvertAll(cells, cell => cell < 0 ? 0 : Lines[cell]) };

    public BadInputException Error(int line, string fault, string? column = null, string? unit = null, string? period = null) =>
        new($"{Describe(line)}: {fault}") { File = File, Line = line, Column = column, Unit = unit, Period = period };

    /// <summary>The position of a column that must exist.</summary>
    public int Find(IReadOnlyList<string> names, string name) => Labels.Find(names, name) is >= 0 and int at
        ? at
        : throw new BadInputException($"{Name} has no column '{name}'. Its columns are {Phrase.List(names.Where(other => other.Length > 0).Select(other => Labels.Clip(other)), 20)}.") { File = File, Column = name };
}
