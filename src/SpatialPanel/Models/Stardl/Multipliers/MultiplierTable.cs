using System.Text.Json.Nodes;
using SpatialPanel.Kernel;
using SpatialPanel.Reporting;

namespace SpatialPanel.Models.Stardl;

/// <summary>Functions of the coefficients: a row for each horizon and one for the long run, a column for each function. NaN marks what does not exist.</summary>
internal interface IMultipliers
{
    int Count { get; }

    Block Values(StardlSystem system);

    /// <summary>By the delta method, at the point that gave <paramref name="values"/>.</summary>
    Block Variances(StardlSystem system, Block values, UnitCovariance covariance);
}

/// <summary>The values of <see cref="IMultipliers"/> with their uncertainty, and the pieces of reports on them.</summary>
/// <param name="Values">The estimates.</param>
/// <param name="Errors">Their standard errors.</param>
/// <param name="Lower">The lower ends of the intervals.</param>
/// <param name="Upper">The upper ends.</param>
/// <param name="Method">How the intervals were found, in words.</param>
/// <param name="Warnings">What is doubtful about them.</param>
internal sealed record MultiplierTable(Block Values, Block? Errors, Block? Lower, Block? Upper, string Method, IReadOnlyList<string> Warnings)
{
    public Multiplier? this[int row, int column] => double.IsFinite(Values[row, column])
        ? new Multiplier(Values[row, column], Finite(Errors?[row, column]), Finite(Lower?[row, column]), Finite(Upper?[row, column]))
        : null;

    public static MultiplierTable ByDelta(Block values, Block variances, double confidenceLevel)
    {
        // Rounding can take a variance that is zero, as that of an island's spill-in, just below it.
        Block errors = Block.Create(values.Rows, values.Columns, (row, column) => Math.Sqrt(Math.Max(0, variances[row, column])));
        double critical = Coefficient.CriticalValue(confidenceLevel);
        return new(values, errors, values.Copy().Add(-critical, errors), values.Copy().Add(critical, errors), $"{Phrase.Number(100 * confidenceLevel)}%, delta method", []);
    }

    public static Block Missing(int rows, int columns)
    {
        Block block = Block.Uninitialized(rows, columns);
        Array.Fill(block.Data, double.NaN);
        return block;
    }

    public static string HorizonInWords(int? horizon) => horizon is int periods ? Phrase.Integer(periods) : "long run";

    public static JsonNode HorizonInJson(int? horizon) => horizon is int periods ? periods : "long_run";

    public static Cell[] Cells(Multiplier? m) => [Cell.Number(m?.Estimate), Cell.Number(m?.StdError), Cell.Number(m?.Lower), Cell.Number(m?.Upper)];

    /// <summary>Adds the multiplier's numbers to an object, which it returns.</summary>
    public static JsonObject? ToJson(Multiplier? m, JsonObject? json = null)
    {
        if (m is not null)
        {
            json ??= [];
            (json["estimate"], json["std_error"], json["lower"], json["upper"]) = (m.Estimate, m.StdError, m.Lower, m.Upper);
        }

        return json;
    }

    private static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;
}
