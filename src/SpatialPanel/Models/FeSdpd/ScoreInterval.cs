using System.Text.Json.Nodes;
using SpatialPanel.Kernel;
using SpatialPanel.Models.FeSdpd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>A stretch of time lags that the score test does not reject.</summary>
/// <param name="Lower">Its lowest value.</param>
/// <param name="Upper">Its highest value.</param>
/// <param name="IsOpenBelow">Whether it may go on below: the scan ends there, or the test cannot be computed.</param>
/// <param name="IsOpenAbove">Whether it may go on above.</param>
public readonly record struct ScorePiece(double Lower, double Upper, bool IsOpenBelow, bool IsOpenAbove);

/// <summary>The score test of one time lag.</summary>
/// <param name="TimeLag">The value tested.</param>
/// <param name="Statistic">Standard normal if that value is true; null where the test cannot be computed.</param>
public readonly record struct ScoreStatistic(double TimeLag, double? Statistic);

/// <summary>A confidence set for the time lag, from -1 to 1.5. It may be in several pieces, open-ended or empty.</summary>
public sealed class ScoreInterval : Reportable
{
    private readonly string formula;
    private readonly Label estimator;
    private readonly int units;
    private readonly IReadOnlyList<string> periods;
    private readonly (string Name, string Value)[] setting;
    private readonly string? noRoot;

    internal ScoreInterval(Problem problem, ProbePlan plan, IReadOnlyList<ScorePiece> pieces, IReadOnlyList<ScoreStatistic> statistics, string? noRoot)
    {
        (formula, estimator, units, periods) = (problem.Model.Formula, FeSdpdLabels.Of(problem.Model.Estimator), problem.Structure.Units, problem.Data.Design.Periods);
        (ConfidenceLevel, Pieces, Statistics, this.noRoot) = (problem.Options.ConfidenceLevel, pieces, statistics, noRoot);
        setting =
        [
            ("Effects", problem.Data.Dummies > 0 ? "unit and time" : "unit"),
            .. problem.Data.Design.Sample.Roles.GroupBy(role => role.Weights!).Select(roles => ("Weights", $"{string.Join(", ", roles.Select(role => role.Name))}: {roles.Key}")),
        ];
        Warnings = [.. Doubts(plan), .. noRoot is null ? [] : Caveats.OfDesign(problem).Concat(problem.Data.Design.Sample.Warnings)];
    }

    /// <summary>The coverage of the set.</summary>
    public double ConfidenceLevel { get; }

    /// <summary>The set, in ascending order; empty if every time lag is rejected.</summary>
    public IReadOnlyList<ScorePiece> Pieces { get; }

    /// <summary>The test on a grid of step 0.05 and at the ends of the pieces, in ascending order.</summary>
    public IReadOnlyList<ScoreStatistic> Statistics { get; }

    /// <summary>Whether the estimator has a stable root on these data, so that the model can also be fitted.</summary>
    public bool HasRoot => noRoot is null;

    /// <summary>What to know before using the set. If the estimator has no root, the first says so.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether a time lag lies in one of the pieces.</summary>
    public bool Contains(double timeLag) => Pieces.Any(piece => piece.Lower <= timeLag && timeLag <= piece.Upper);

    internal override Report Describe()
    {
        static string Note(ScorePiece piece) => piece.IsOpenBelow && piece.IsOpenAbove ? "open at both ends" : piece.IsOpenBelow ? "open below" : piece.IsOpenAbove ? "open above" : "";
        var table = new ReportTable("", ["", "Lower", "Upper", ""], [.. Pieces.Select(piece => new Cell[] { "time_lag", Cell.Fixed(piece.Lower, 4), Cell.Fixed(piece.Upper, 4), Note(piece) })]);
        (string, string)[] sample = [("Formula", formula), ("Sample", $"{Phrase.Count(units, "unit")}, {Phrase.Count(periods.Count, "period")} from {periods[0]} to {periods[^1]}"), .. setting];
        return new Report(
            $"{Phrase.Number(100 * ConfidenceLevel)}% score interval for the time lag",
            [.. noRoot is null ? [] : sample, ("Equations", estimator.Words), ("Variance", FeSdpdLabels.Of(FeSdpdVariance.Pairwise).Words)],
            Pieces.Count == 0 ? [] : [table],
            Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["model"] = FeSdpdLabels.Model.Key,
        ["formula"] = formula,
        ["estimator"] = estimator.Key,
        ["variance"] = FeSdpdLabels.Of(FeSdpdVariance.Pairwise).Key,
        ["units"] = units,
        ["periods"] = periods.Count,
        ["coefficients"] = new JsonArray(),
        ["log_likelihood"] = null,
        ["tests"] = new JsonArray(),
        ["impacts"] = new JsonArray(),
        ["score_interval"] = new JsonObject
        {
            ["parameter"] = "time_lag",
            ["level"] = ConfidenceLevel,
            ["pieces"] = Json.List(Pieces, piece => new JsonObject { ["lower"] = piece.Lower, ["upper"] = piece.Upper, ["open_below"] = piece.IsOpenBelow, ["open_above"] = piece.IsOpenAbove }),
            ["statistics"] = Json.List(Statistics, test => new JsonObject { ["time_lag"] = test.TimeLag, ["statistic"] = Json.Number(test.Statistic) }),
        },
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private IEnumerable<string> Doubts(ProbePlan plan)
    {
        double[] untested = [.. Statistics.Where(test => test.Statistic is null).Select(test => test.TimeLag)];
        string?[] doubts =
        [
            noRoot,
            Pieces.Count == 0 ? "The score interval is empty: the data reject this model at every time lag that could be tested. Try other effects, regressors or weights."
            : Pieces[0].Lower >= 1 ? "The score interval holds no time lag below 1. Try time effects, or the response in differences."
            : Pieces.Count > 1 ? "The score interval is in several pieces. The equations usually have a spurious second root at a high time lag, which has a piece of its own."
            : null,
            untested.Length == 0 ? null : $"The score test could not be computed at time_lag {Phrase.List(untested.Select(value => Phrase.Number(value, 3)))}, so those values are not ruled out.",
            plan.MeetsGoal ? null : $"Colour probes leave a numerical error of about {Phrase.Number(plan.Error, 2)} in the score statistic. Exact accuracy removes it, at a much higher cost.",
        ];
        return doubts.OfType<string>();
    }
}
