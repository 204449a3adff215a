using System.Text.Json.Nodes;
using SpatialPanel.Diagnostics;
using SpatialPanel.Kernel;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Moran's I in one period, with its moments over all permutations of the values (Cliff and Ord 1981).</summary>
public sealed record MoranStatistic
{
    internal MoranStatistic(double? i, double expected, double? stdError, TestResult test) => (I, Expected, StdError, Test) = (i, expected, stdError, test);

    /// <summary>(n / ΣW) z'Wz / z'z for the deviations z from the period's mean; null if the values do not vary.</summary>
    public double? I { get; }

    /// <summary>The mean without spatial correlation, -1 / (n - 1).</summary>
    public double Expected { get; }

    /// <summary>The standard deviation without spatial correlation.</summary>
    public double? StdError { get; }

    /// <summary>The two-sided normal test.</summary>
    public TestResult Test { get; }
}

/// <summary>Moran's I in each period, and the points of its scatter plot.</summary>
public sealed class MoranResult : Reportable
{
    internal MoranResult(AlignedValues data, PanelWeights weights)
    {
        int n = data.Sample.Units;
        if (n < 4)
        {
            throw new BadInputException($"Moran's I needs at least 4 units; there are {n}.");
        }

        List<Block> values = [], lags = [];
        List<MoranStatistic> statistics = [];
        foreach ((int t, string period) in data.Periods.Index())
        {
            SpatialOperator w = data.Sample.Align(weights, period);
            Block z = data.Values.Slice(t, 1);
            AlignedValues.Standardize(z.Data);
            values.Add(z.Scale(Math.Sqrt(n)));
            lags.Add(w.Times(z));
            statistics.Add(Measure(z, lags[^1], WeightSums.Of(w), period));
        }

        ByPeriod = new Keyed<MoranStatistic>(new IdList([.. data.Periods]), [.. statistics], "period");
        Standardized = data.Sample.ByUnitAndPeriod(Block.Join(values), data.Periods);
        SpatialLag = data.Sample.ByUnitAndPeriod(Block.Join(lags), data.Periods);
        Warnings = data.Sample.Warnings;
    }

    /// <summary>The statistics by period label, in order of time.</summary>
    public IReadOnlyDictionary<string, MoranStatistic> ByPeriod { get; }

    /// <summary>The values with mean 0 and variance 1 in each period: the horizontal axis of a Moran scatter plot.</summary>
    public PanelValues Standardized { get; }

    /// <summary>W times <see cref="Standardized"/>: the vertical axis. Where W's rows sum to one, the least-squares slope is I.</summary>
    public PanelValues SpatialLag { get; }

    /// <summary>What is doubtful about the weights.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe()
    {
        static Cell[] Row(string period, MoranStatistic m) =>
            [period, Cell.Fixed(m.I, 4), Cell.Fixed(m.Expected, 4), Cell.Fixed(m.StdError, 4), Cell.Fixed(m.Test.Statistic, 2), Cell.PValue(m.Test.PValue)];
        var table = new ReportTable("", ["Period", "I", "Expected", "Std. error", "z", "p"], [.. ByPeriod.Select(entry => Row(entry.Key, entry.Value))])
        {
            Notes = [.. ByPeriod.Values.Select(m => m.Test.InvalidReason).OfType<string>().Distinct()],
        };
        return new Report("Moran's I by period", [], [table], Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["moran"] = Json.List(ByPeriod, entry => new JsonObject
        {
            ["period"] = entry.Key,
            ["i"] = Json.Number(entry.Value.I),
            ["expected"] = entry.Value.Expected,
            ["std_error"] = Json.Number(entry.Value.StdError),
            ["z"] = Json.Number(entry.Value.Test.Statistic),
            ["p_value"] = Json.Number(entry.Value.Test.PValue),
            ["invalid_reason"] = entry.Value.Test.InvalidReason,
        }),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    // z has z'z = n, or is zero.
    private static MoranStatistic Measure(Block z, Block lag, WeightSums w, string period)
    {
        const string Hypothesis = "no spatial correlation";
        string name = $"moran[{period}]";
        double n = z.Rows, expected = -1 / (n - 1), kurtosis = z.Data.Sum(value => Math.Pow(value, 4)) / n;
        if (kurtosis == 0 || w.Total == 0)
        {
            string reason = kurtosis == 0 ? $"The values do not vary in period {period}." : "The weights sum to zero.";
            return new MoranStatistic(null, expected, null, TestResult.Invalid(name, Hypothesis, reason));
        }

        double i = z.Dot(lag) / w.Total, s1 = w.SymmetricSquares / w.Total / w.Total, s2 = w.MarginSquares / w.Total / w.Total;
        double square = ((n * ((((n * n) - (3 * n) + 3) * s1) - (n * s2) + 3)) - (kurtosis * ((((n * n) - n) * s1) - (2 * n * s2) + 6))) / ((n - 1) * (n - 2) * (n - 3));
        double variance = square - (expected * expected);
        return variance > 1e-10 * square
            ? new MoranStatistic(i, expected, Math.Sqrt(variance), TestResult.StandardNormal(name, Hypothesis, (i - expected) / Math.Sqrt(variance), twoSided: true))
            : new MoranStatistic(i, expected, null, TestResult.Invalid(name, Hypothesis, "With these weights, I is the same for every arrangement of the values."));
    }
}
