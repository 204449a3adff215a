using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Results;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>Sends a model to the estimator of its effects, and words the result.</summary>
internal static class StaticSpdEstimation
{
    public static StaticSpdResult Fit(StaticSpdModel model, PanelDesign design, FitOptions options, params IEnumerable<string> warnings)
    {
        var name = new Label("static", $"Static panel with {SpatialTerms(model)}");
        FitParts parts = model.Effects == Effects.Random ? new RandomEffectsFit(model, design, options).ToParts(name) : FixedEffects(model, design, options, name);
        return new StaticSpdResult(parts with { Warnings = [.. parts.Warnings, .. Objections.UnusedDurbin(model.Durbin, model.Parsed), .. AbsorbedIntercept(model, design), .. warnings] });
    }

    public static Label Describe(StaticSpdVariance variance) => variance switch
    {
        StaticSpdVariance.Information => new("information", "inverse information matrix (assumes normal errors)"),
        StaticSpdVariance.Expected => new("expected", "sandwich with the expected Hessian and estimated cumulants"),
        StaticSpdVariance.Gls => new("gls", "GLS for the slopes, inverse Hessian for the rest (assumes normal errors)"),
        _ => new("hessian", "inverse Hessian (assumes normal errors)"),
    };

    // With every coefficient constant, the adjusted quasi score is the score of Lee and Yu's transformed likelihood.
    private static FitParts FixedEffects(StaticSpdModel model, PanelDesign design, FitOptions options, Label name)
    {
        var engine = new AqsOptions
        {
            SpatialLag = model.SpatialLag,
            SpatialError = model.SpatialError,
            Effects = model.Effects,
            Variance = model.Variance == StaticSpdVariance.Expected ? AqsVariance.Expected : AqsVariance.Information,
        };
        var estimator = new Label("qml", "quasi-maximum likelihood after Lee and Yu's transformation");
        return AqsEstimator.Fit(design, engine, options).ToParts(model, options, name, estimator, Describe(model.ChosenVariance));
    }

    private static string SpatialTerms(StaticSpdModel model)
    {
        string?[] terms = [model.SpatialLag is null ? null : "a spatial lag", model.SpatialError is null ? null : "a spatial error", model.Parsed.HasDurbinTerms ? "Durbin terms" : null];
        return Phrase.List(terms.OfType<string>().DefaultIfEmpty("no spatial terms"));
    }

    private static IEnumerable<string> AbsorbedIntercept(StaticSpdModel model, PanelDesign design)
    {
        if (model.Effects != Effects.Random && design.Formula.Intercept == true && design.Regressors.Count > 0)
        {
            yield return "The fixed effects absorb the formula's intercept, so none is estimated. Random effects have one.";
        }
    }
}
