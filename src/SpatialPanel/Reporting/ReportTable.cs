using System.Globalization;

namespace SpatialPanel.Reporting;

/// <summary>One cell: the text that a reader sees, and for a number its full value.</summary>
internal readonly record struct Cell(string Text, double? Value = null, bool IsNumeric = false)
{
    /// <summary>What CSV writes in place of the text, since its rows must stand alone.</summary>
    public string? DataText { get; init; }

    public static implicit operator Cell(string text) => new(text);

    /// <summary>Four decimals for ordinary sizes, and four significant digits for small or huge ones.</summary>
    public static Cell Number(double? value) => Formatted(value, Math.Abs(value ?? 0) switch
    {
        0 or (>= 0.01 and < 1e5) => "F4",
        >= 1e-3 and < 0.01 => "F6",
        _ => "0.000e+00",
    });

    public static Cell Fixed(double? value, int decimals) => Formatted(value, $"F{decimals}");

    public static Cell PValue(double? value) => value < 0.0001 ? new Cell("<0.0001", value, true) : Fixed(value, 4);

    private static Cell Formatted(double? value, string format) =>
        value is double number && double.IsFinite(number) ? new Cell(number.ToString(format, CultureInfo.InvariantCulture), number, true) : new Cell("-", null, true);
}

/// <summary>A table in no particular format. Models describe their output with these, and each format renders them.</summary>
internal sealed record ReportTable(string Title, IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    /// <summary>Sentences under the table.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether a column holds numbers, and so is aligned on the right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row[column].IsNumeric);

    public static ReportTable OfCoefficients(string title, IEnumerable<Coefficient> coefficients, double confidenceLevel)
    {
        string percent = Phrase.Number(100 * confidenceLevel) + "%";
        return new ReportTable(
            title,
            ["", "Estimate", "Std. error", "z", "p", $"Lower {percent}", $"Upper {percent}"],
            [.. coefficients.Select(c => new Cell[] { c.Name, Cell.Number(c.Estimate), Cell.Number(c.StdError), Cell.Fixed(c.Z, 2), Cell.PValue(c.PValue), Cell.Number(c.Lower), Cell.Number(c.Upper) })]);
    }

    /// <summary>A row for each unit, and a column for each of its values.</summary>
    public static ReportTable OfUnits(IEnumerable<string> headers, PanelValues values) =>
        new("", ["Unit", .. headers], [.. values.Units.Zip(values.Cells.Chunk(values.Periods.Count), (unit, row) => (Cell[])[unit, .. row.Select(value => Cell.Number(value))])]);

    public static ReportTable OfTests(string title, IReadOnlyList<TestResult> tests) => new(
        title,
        ["", "Null hypothesis", "Statistic", "df", "p"],
        [.. tests.Select(test => new Cell[] { test.Name, test.Hypothesis, Cell.Fixed(test.Statistic, 3), Cell.Fixed(test.DegreesOfFreedom, 0), Cell.PValue(test.PValue) })])
    {
        Notes = [.. tests.Where(test => test.InvalidReason is not null).Select(test => $"{test.Name} is invalid: {test.InvalidReason}")],
    };
}

/// <summary>A whole summary in no particular format.</summary>
internal sealed record Report(string Title, IReadOnlyList<(string Name, string Value)> Facts, IReadOnlyList<ReportTable> Tables, IReadOnlyList<string> Warnings);
