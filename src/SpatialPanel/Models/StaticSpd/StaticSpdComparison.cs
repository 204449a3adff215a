using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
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
        Random = StaticSpdEstimation.Fit(random, design, options);
        ILookup<bool, Regressor> varies = design.Regressors.ToLookup(regressor => VariesOverTime(regressor.Values));
        string[] leftOut = varies.Contains(false) ? [$"This fit leaves out what does not change over time: {Phrase.List(varies[false].Select(regressor => regressor.Name))}."] : [];

        // Terms with one mean in all units, such as period dummies, would make the contrast's covariance singular.
        Regressor[] tested = [.. varies[true].Where(regressor => UnitMeansDiffer(regressor.Values))];
        contrasted = [.. tested.Select(regressor => regressor.Name)];
        Hausman = Attempt(EffectsContrasts.HausmanName, "fixed effects", () =>
        {
            Fixed = StaticSpdEstimation.Fit(random with { Effects = Effects.Unit }, design.With(varies[true]), options, leftOut);
            return EffectsContrasts.Hausman(new(Random, Random.Parts.Covariance), new(Fixed, Fixed.Parts.Covariance), contrasted);
        });
        Regressor[] means = [.. tested.Select(UnitMeans)];
        UnitMeansWald = means.Length == 0 ? Hausman with { Name = EffectsContrasts.WaldName } : Attempt(EffectsContrasts.WaldName, "unit means", () =>
            EffectsContrasts.UnitMeansWald(StaticSpdEstimation.Fit(random, design.With([.. design.Regressors, .. means]), options).Parts, [.. means.Select(mean => mean.Name)]));
    }

    /// <summary>The fit with random effects.</summary>
    public StaticSpdResult Random { get; }

    /// <summary>The fit with fixed unit effects, less any time-invariant regressor; null if there is none, and <see cref="Hausman"/> then says why.</summary>
    public StaticSpdResult? Fixed { get; private set; }

    /// <summary>The contrast of the slopes of the regressors that vary both over time and between units. A small p-value favours fixed effects.</summary>
    public TestResult Hausman { get; }

    /// <summary>The Wald test of those regressors' unit means, added to the random-effects fit. It has the same null hypothesis, and no difference of covariances that can fail.</summary>
    public TestResult UnitMeansWald { get; }

    private string[] Warnings => [.. Random.Warnings.Select(warning => $"random: {warning}"), .. (Fixed?.Warnings ?? []).Select(warning => $"fixed: {warning}")];

    internal override Report Describe()
    {
        static Cell[] Cells(Coefficient? slope) => [Cell.Number(slope?.Estimate), Cell.Number(slope?.StdError)];
        var slopes = new ReportTable(
            "", ["", "Random", "Std. error", "Fixed", "Std. error"], [.. contrasted.Select(name => (Cell[])[name, .. Cells(Random.Coefficients[name]), .. Cells(Fixed?.Coefficients[name])])]);
        return new Report("Random against fixed effects", [("Formula", Random.Model.Formula)], [slopes, ReportTable.OfTests("Tests", [Hausman, UnitMeansWald])], Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["effects_comparison"] = new JsonObject { ["random"] = Json.List(Random.Coefficients, Json.Of), ["fixed"] = Fixed is null ? null : Json.List(Fixed.Coefficients, Json.Of) },
        ["tests"] = new JsonArray(Json.Of(Hausman), Json.Of(UnitMeansWald)),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static TestResult Attempt(string name, string fitted, Func<TestResult> test)
    {
        try
        {
            return test();
        }
        catch (SpatialPanelException failure)
        {
            return TestResult.Invalid(name, EffectsContrasts.Hypothesis, $"There is no fit with {fitted}. {failure.Message}");
        }
    }

    private static Regressor UnitMeans(Regressor x) =>
        new(x.Term with { Name = $"mean({x.Name})" }, x.Values.Times(Matrix<double>.Build.Dense(x.Values.Columns, x.Values.Columns, 1.0 / x.Values.Columns)));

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
