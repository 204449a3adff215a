using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The tests of restrictions on the coefficients of a <see cref="TvcSpdModel"/>. Report <see cref="Robust"/>.</summary>
public sealed class HomogeneityTest : Reportable
{
    private readonly TvcSpdModel maintained;

    internal HomogeneityTest(TestResult robust, TestResult naive, TvcSpdResult restricted, TvcSpdModel maintained)
    {
        (Robust, Naive, Restricted, this.maintained) = (robust, naive, restricted, maintained);
        LargeT = robust is { InvalidReason: null, Statistic: double statistic, DegreesOfFreedom: int df }
            ? TestResult.StandardNormal("robust_large_t", robust.Hypothesis, (statistic - df) / Math.Sqrt(2.0 * df), twoSided: false)
            : TestResult.Invalid("robust_large_t", robust.Hypothesis, robust.InvalidReason!);
        Warnings = [.. restricted.Warnings.Select(warning => restricted.Parts.Warnings.Contains(warning) ? $"Under the null: {warning}" : warning)];
    }

    /// <summary>The test that allows for skewed and heavy-tailed errors and for the estimated effects. It assumes one error variance.</summary>
    public TestResult Robust { get; }

    /// <summary>The textbook score test. It rejects too often, and can be negative; it is here for comparison with published tables.</summary>
    public TestResult Naive { get; }

    /// <summary>The robust test for many periods: (statistic - df)/√(2 df), against the upper tail of the standard normal.</summary>
    public TestResult LargeT { get; }

    /// <summary>The fit under the null hypothesis.</summary>
    public TvcSpdResult Restricted { get; }

    /// <summary>What makes the tests doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private TestResult[] All => [Robust, LargeT, Naive];

    internal override Report Describe()
    {
        ReportTable tests = ReportTable.OfTests("", All);
        string error = maintained.SpatialError is null ? "" : maintained.ErrorVaries ? "; the spatial error may vary" : "; the spatial error is common";
        return new Report(
            "Homogeneity test (TVC-SPD)",
            [
                ("Formula", maintained.Formula),
                ("Sample", $"{Phrase.Count(Restricted.Units.Count, "unit")}, periods {Restricted.Periods[0]} to {Restricted.Periods[^1]}"),
                ("Effects", Restricted.Parts.Effects),
                ("Alternative", (maintained.Restrictions.Rules.Count == 0 ? "coefficients by period" : maintained.Restrictions.ToString()) + error),
            ],
            [tests with { Notes = [.. tests.Notes, "Report the robust test. The naive one rejects too often, and can be negative."] }],
            Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["tests"] = Json.List(All, Json.Of),
        ["restricted"] = Restricted.ToJsonObject(),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };
}
