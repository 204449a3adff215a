using System.Text.Json.Nodes;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Models.StaticSpd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>Random against fixed effects in a <see cref="StaticSpdModel"/>. The two log-likelihoods describe different data; never compare them.</summary>
public sealed class StaticSpdComparison : Reportable
{
    private const double Rounding = 1e-13;

    private readonly string[] contrasted;

    internal StaticSpdComparison(StaticSpdModel random, PanelDesign design, FitOptions options)
    {
        Random = StaticEstimator.Fit(random, design, options);
        PanelDesign within = design.Keeping(regressor => VariesOverTime(regressor.Values));
        string[] absorbed = [.. design.Regressors.Except(within.Regressors).Select(regressor => regressor.Name)];

        // Terms with one mean in all units, such as period dummies, would make the contrast's covariance singular.
        contrasted = [.. within.Regressors.Where(regressor => UnitMeansDiffer(regressor.Values)).Select(regressor => regressor.Name)];
        try
        {
            Fixed = StaticEstimator.Fit(
                random with { Effects = Effects.Unit }, within, options, absorbed.Length == 0 ? [] : [$"This fit leaves out what does not change over time: {Phrase.List(absorbed)}."]);
            Hausman = HausmanTest.Of(new(Random, Random.Parts.Covariance), new(Fixed, Fixed.Parts.Covariance), contrasted, "Add each regressor's unit means to the random-effects model as columns, and test them with a Wald test.");
        }
        catch (SpatialPanelException failure)
        {
            Hausman = TestResult.Invalid(HausmanTest.Name, HausmanTest.Hypothesis, $"There is no fit with fixed effects. {failure.Message}");
        }
    }

    /// <summary>The fit with random effects.</summary>
    public StaticSpdResult Random { get; }

    /// <summary>The fit with fixed unit effects, less any time-invariant regressor; null if there is none, and <see cref="Hausman"/> then says why.</summary>
    public StaticSpdResult? Fixed { get; }

    /// <summary>The contrast of the slopes of the regressors that vary both over time and between units. A small p-value favours fixed effects.</summary>
    public TestResult Hausman { get; }

    private string[] Warnings => [.. Random.Warnings.Select(warning => $"random: {warning}"), .. (Fixed?.Warnings ?? []).Select(warning => $"fixed: {warning}")];

    internal override Report Describe()
    {
        static Cell[] Cells(Coefficient? slope) => [Cell.Number(slope?.Estimate), Cell.Number(slope?.StdError)];
        var slopes = new ReportTable(
            "", ["", "Random", "Std. error", "Fixed", "Std. error"], [.. contrasted.Select(name => (Cell[])[name, .. Cells(Random.Coefficients[name]), .. Cells(Fixed?.Coefficients[name])])]);
        return new Report("Random against fixed effects", [("Formula", Random.Model.Formula)], [slopes, ReportTable.OfTests("Tests", [Hausman])], Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["effects_comparison"] = new JsonObject { ["random"] = Json.List(Random.Coefficients, Json.Of), ["fixed"] = Fixed is null ? null : Json.List(Fixed.Coefficients, Json.Of) },
        ["tests"] = new JsonArray(Json.Of(Hausman)),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static bool VariesOverTime(Block x)
    {
        double slack = Rounding * x.Data.Max(Math.Abs);
        return Enumerable.Range(0, x.Data.Length).Any(cell => Math.Abs(x.Data[cell] - x[cell / x.Columns, 0]) > slack);
    }

    private static bool UnitMeansDiffer(Block x)
    {
        double[] means = [.. x.Data.Chunk(x.Columns).Select(row => row.Average())];
        return means.Max() - means.Min() > Rounding * x.Data.Max(Math.Abs);
    }
}
