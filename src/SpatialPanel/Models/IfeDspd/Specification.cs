using SpatialPanel.Design;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>A lag term or an error term under the name of its coefficient. Null weights are the identity.</summary>
internal sealed record NamedTerm(string Name, int Lag, PanelWeights? Weights);

/// <summary>A model's properties, checked and turned into one list of lag terms and one of error terms.</summary>
internal sealed class Specification
{
    private const int LongestLag = 1_000;

    public Specification(IfeDspdModel model)
    {
        Model = model;
        if (Fault(model) is { } fault)
        {
            throw new BadInputException(fault);
        }

        IfeDspdLag[] spatial = [.. new IfeDspdLag[] { new(0, model.SpatialLag), new(1, model.SpaceTimeLag) }.Where(term => term.Weights is not null)];
        Lags = Name([.. Enumerable.Range(1, model.TimeLags).Select(lag => new IfeDspdLag(lag, null)), .. spatial, .. model.FurtherLags]);
        Errors = [.. model.FurtherErrors.Prepend(model.SpatialError).OfType<PanelWeights>().Select((w, k) => new NamedTerm(Numbered("spatial_error", k + 1), 0, w))];
        if (Lags.CountBy(term => term.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new BadInputException($"The term {twice} is given twice. Lower TimeLags, or take it out of FurtherLags.") { Column = twice };
        }
    }

    public IfeDspdModel Model { get; }

    public IReadOnlyList<NamedTerm> Lags { get; }

    public IReadOnlyList<NamedTerm> Errors { get; }

    public bool HasUnitEffects => Model.Effects is Effects.Unit or Effects.TwoWay;

    public bool HasTimeEffects => Model.Effects is Effects.Time or Effects.TwoWay;

    /// <summary>The columns of F that are known: 1_T for unit effects.</summary>
    public int KnownFactors => HasUnitEffects ? 1 : 0;

    /// <summary>The additive effects in words; null if there are none.</summary>
    public string? AdditiveEffects => Model.Effects switch
    {
        Effects.Unit => "unit effects",
        Effects.Time => "period effects",
        Effects.TwoWay => "unit and period effects",
        _ => null,
    };

    public PanelDesign DesignFor(PanelData panel)
    {
        PanelWeights? durbin = Model.Durbin ?? Model.SpatialLag;
        bool hasDurbin = Model.Durbin is not null || Model.Parsed.HasDurbinTerms;
        var sample = new Sample(panel, [.. Lags.Concat(Errors).Select(term => new WeightsRole(InWords(term.Name), term.Weights)), new WeightsRole("Durbin", hasDurbin ? durbin : null)]);
        return new PanelDesign(sample, Model.Parsed, new DesignNeeds
        {
            ResponseLags = Lags.Select(term => term.Lag).DefaultIfEmpty().Max(),
            FewestPeriods = KnownFactors + 1,
            EffectsHoldConstant = Model.Effects != Effects.None,
            Durbin = durbin,
        });
    }

    private static NamedTerm[] Name(IfeDspdLag[] terms)
    {
        static string Kind(IfeDspdLag term) => term.Weights is null ? "time_lag" : term.Lag == 0 ? "spatial_lag" : "space_time_lag";
        return [.. terms.Select((term, j) => new NamedTerm(
            Numbered(Kind(term), term.Weights is null ? term.Lag : terms.Take(j + 1).Count(other => Kind(other) == Kind(term))), term.Lag, term.Weights))];
    }

    private static string InWords(string name) => name.Replace("space_time", "space-time", StringComparison.Ordinal).Replace('_', ' ');

    private static string Numbered(string kind, int number) => number == 1 ? kind : $"{kind}{number}";

    private static string? Fault(IfeDspdModel model) =>
        model.Effects is not (Effects.None or Effects.Unit or Effects.Time or Effects.TwoWay) ? $"IFE-DSPD has no effects '{model.Effects}'. Use None, Unit, Time or TwoWay."
        : Phrase.Undefined(model.Estimator, "an estimator") ?? Phrase.Undefined(model.Variance, "a variance")
        ?? Phrase.Undefined(model.Penalty, "a penalty") ?? Phrase.Undefined(model.ErrorEquation, "an error equation") ?? (
            model.Factors < 0 || model.MostFactors < 0 ? "The number of factors cannot be negative. Give 0 or more."
            : model.TimeLags is < 0 or > LongestLag ? $"The number of time lags is {model.TimeLags}. Give one from 0 to {Phrase.Integer(LongestLag)}."
            : model.FurtherErrors.Contains(null) ? "FurtherErrors holds a null. Give a weights matrix for each term."
            : model.FurtherLags.Any(term => term is null or { Lag: < 0 or > LongestLag } or { Lag: 0, Weights: null })
                ? $"Each of FurtherLags needs a lag from 0 to {Phrase.Integer(LongestLag)}, and weights if its lag is 0."
            : model.Effects != Effects.None && model.Parsed is { Intercept: true, Regressors.Count: > 0 } ? "The additive effects absorb an intercept. Take '+ 1' out of the formula, or use no additive effects."
            : model.Variance != IfeDspdVariance.Auto && (model.Variance == IfeDspdVariance.Hessian) != (model.Estimator == IfeDspdEstimator.Qml)
                ? "The Hessian variance goes with QML, and QML with no other. Leave the variance on auto."
            : model.Variance == IfeDspdVariance.Cumulant && model.Estimator != IfeDspdEstimator.M
                ? "The cumulant variance assumes one error variance, which the robust estimators do not. Leave the variance on auto."
            : null);
}
