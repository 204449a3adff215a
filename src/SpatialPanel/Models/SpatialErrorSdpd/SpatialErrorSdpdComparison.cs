using System.Text.Json.Nodes;
using SpatialPanel.Models.SpatialErrorSdpd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>Random against fixed effects in a <see cref="SpatialErrorSdpdModel"/>. The two log-likelihoods describe different data; never compare them.</summary>
public sealed class SpatialErrorSdpdComparison : Reportable
{
    internal SpatialErrorSdpdComparison(SpatialErrorSdpdModel random, SpatialErrorSdpdModel differenced, Func<SpatialErrorSdpdModel, SpatialErrorSdpdResult> fit)
    {
        Random = fit(random);
        (Fixed, string? withoutFixed) = Attempt("fixed effects", () => fit(differenced));
        (WithUnitMeans, string? withoutMeans) = Attempt("unit means", () => fit(random with { AddUnitMeans = true }));
        Hausman = Fixed is null ? Invalid(EffectsContrasts.HausmanName, withoutFixed) : EffectsTests.Hausman(Random, Fixed);
        UnitMeansWald = WithUnitMeans?.Tests[0] ?? Invalid(EffectsContrasts.WaldName, withoutMeans);
        UnitMeansLikelihoodRatio = WithUnitMeans is null ? Invalid(EffectsTests.RatioName, withoutMeans) : EffectsTests.UnitMeansRatio(Random, WithUnitMeans);
    }

    /// <summary>The fit with random effects.</summary>
    public SpatialErrorSdpdResult Random { get; }

    /// <summary>The fit with fixed effects; null if there is none, and <see cref="Hausman"/> then says why. An exogenous start becomes m = 0.</summary>
    public SpatialErrorSdpdResult? Fixed { get; }

    /// <summary>The fit with random effects and unit means; null if there is none, and its tests then say why.</summary>
    public SpatialErrorSdpdResult? WithUnitMeans { get; }

    /// <summary>The contrast of the slopes. It needs normal errors, and with an exogenous start it tests that assumption too.</summary>
    public TestResult Hausman { get; }

    /// <summary>The Wald test of the unit means under the model's variance. By default it does not need normal errors.</summary>
    public TestResult UnitMeansWald { get; }

    /// <summary>The likelihood-ratio test of the unit means.</summary>
    public TestResult UnitMeansLikelihoodRatio { get; }

    private TestResult[] Tests => [Hausman, UnitMeansWald, UnitMeansLikelihoodRatio];

    private (string Name, SpatialErrorSdpdResult? Fit)[] Fits => [("random", Random), ("fixed", Fixed), ("unit_means", WithUnitMeans)];

    private string[] Warnings => [.. Fits.SelectMany(entry => (entry.Fit?.Warnings ?? []).Select(warning => $"{entry.Name}: {warning}"))];

    internal override Report Describe()
    {
        static Cell[] Cells(SpatialErrorSdpdResult? fit, string name) => fit?.Coefficients.Contains(name) == true
            ? [Cell.Number(fit.Coefficients[name].Estimate), Cell.Number(fit.Coefficients[name].StdError)]
            : [Cell.Number(null), Cell.Number(null)];
        IEnumerable<string> names = (WithUnitMeans ?? Random).MainCoefficients.Names.Union(Fixed?.MainCoefficients.Names ?? []);
        var estimates = new ReportTable(
            "",
            ["", "Random", "Std. error", "Fixed", "Std. error", "Unit means", "Std. error"],
            [.. names.Select(name => (Cell[])[name, .. Fits.SelectMany(entry => Cells(entry.Fit, name))])]);
        return new Report(
            "Random against fixed effects",
            [("Formula", Random.Model.Formula), ("Initial", Random.InitialInWords), ("Variance", Random.Parts.Variance.Words)],
            [estimates, ReportTable.OfTests("Tests", Tests)],
            Warnings);
    }

    internal override JsonObject ToJsonObject()
    {
        var fits = new JsonObject(Fits.Select(entry => KeyValuePair.Create(entry.Name, (JsonNode?)(entry.Fit is null ? null : Json.List(entry.Fit.Coefficients, Json.Of)))));
        return new JsonObject { ["effects_comparison"] = fits, ["tests"] = Json.List(Tests, Json.Of), ["warnings"] = Json.List(Warnings, warning => warning) };
    }

    private static TestResult Invalid(string name, string? reason) => TestResult.Invalid(name, EffectsContrasts.Hypothesis, reason!);

    private static (SpatialErrorSdpdResult? Fit, string? Failure) Attempt(string what, Func<SpatialErrorSdpdResult> fit)
    {
        try
        {
            return (fit(), null);
        }
        catch (SpatialPanelException error)
        {
            return (null, $"There is no fit with {what}. {error.Message}");
        }
    }
}
