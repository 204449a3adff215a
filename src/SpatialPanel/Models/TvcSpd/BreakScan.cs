using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The robust tests for one candidate date of a <see cref="BreakScan"/>.</summary>
public sealed record BreakCandidate
{
    internal BreakCandidate(string period, TestResult noBreak, TestResult onlyBreak) => (Period, NoBreak, OnlyBreak) = (period, noBreak, onlyBreak);

    /// <summary>The first period of the new regime.</summary>
    public string Period { get; }

    /// <summary>The null of no change, against one change at this date. A small p-value speaks for a break.</summary>
    public TestResult NoBreak { get; }

    /// <summary>The null of a change at this date alone, against changes in every period. A large p-value says that this break is enough.</summary>
    public TestResult OnlyBreak { get; }
}

/// <summary>Tests of a single break at each date. Each p-value holds for a date chosen in advance: none is adjusted for the search.</summary>
public sealed class BreakScan : Reportable
{
    private const string Caution = "The p-values are not adjusted for the search over dates.";

    internal BreakScan(IReadOnlyList<string> coefficients, IReadOnlyList<BreakCandidate> candidates, IReadOnlyList<string> warnings)
    {
        (Coefficients, Candidates, Warnings) = ([.. coefficients], [.. candidates], warnings);
        Strongest = candidates.Where(candidate => candidate.NoBreak.PValue is not null).MaxBy(candidate => candidate.NoBreak.Statistic);
    }

    /// <summary>The coefficients that break together.</summary>
    public IReadOnlyList<string> Coefficients { get; }

    /// <summary>Every period after the first, in order of time.</summary>
    public IReadOnlyList<BreakCandidate> Candidates { get; }

    /// <summary>The date with the most evidence against no change; null if no test is valid.</summary>
    public BreakCandidate? Strongest { get; }

    /// <summary>The p-value of <see cref="Strongest"/> times the number of dates, at most one: a conservative allowance for the search.</summary>
    public double? BonferroniPValue => Strongest?.NoBreak.PValue is double p ? Math.Min(1, p * Candidates.Count) : null;

    /// <summary>What is doubtful about the fit without a break.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe()
    {
        static Cell[] Cells(TestResult test) => [Cell.Fixed(test.Statistic, 3), Cell.Fixed(test.DegreesOfFreedom, 0), Cell.PValue(test.PValue)];
        IEnumerable<TestResult> invalid = Candidates.SelectMany(candidate => (TestResult[])[candidate.NoBreak, candidate.OnlyBreak]).Where(test => test.InvalidReason is not null);
        string strongest = Strongest is null ? "" : $" The strongest is {Strongest.Period}; Bonferroni's bound on its p-value is {Cell.PValue(BonferroniPValue).Text}.";
        var table = new ReportTable(
            "",
            ["New regime from", "No break", "df", "p", "Only this break", "df", "p"],
            [.. Candidates.Select(candidate => (Cell[])[candidate.Period, .. Cells(candidate.NoBreak), .. Cells(candidate.OnlyBreak)])])
        {
            Notes =
            [
                "No break: a small p speaks for a change at this date. Only this break: a small p says that there are other changes too.",
                Caution + strongest,
                .. invalid.Select(test => $"The test of {test.Hypothesis} is invalid: {test.InvalidReason}"),
            ],
        };
        return new Report("Scan for one break (TVC-SPD, robust tests)", [("Coefficients", string.Join(", ", Coefficients))], [table], Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["break_scan"] = new JsonObject
        {
            ["coefficients"] = Json.List(Coefficients, name => name),
            ["candidates"] = Json.List(Candidates, candidate => new JsonObject { ["period"] = candidate.Period, ["no_break"] = Json.Of(candidate.NoBreak), ["only_break"] = Json.Of(candidate.OnlyBreak) }),
            ["strongest"] = Strongest?.Period,
            ["bonferroni_p_value"] = Json.Number(BonferroniPValue),
            ["note"] = Caution,
            ["warnings"] = Json.List(Warnings, warning => warning),
        },
    };
}
