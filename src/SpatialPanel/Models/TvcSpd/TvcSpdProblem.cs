using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Results;

namespace SpatialPanel.Models.TvcSpd;

/// <summary>A model met with its data: the choices checked, and the restrictions turned into a label for each coefficient and period.</summary>
internal sealed class TvcSpdProblem
{
    private static readonly Dictionary<TvcSpdVariance, (AqsVariance Form, Label Label)> Variances = new()
    {
        [TvcSpdVariance.Expected] = (AqsVariance.Expected, new("expected", "sandwich with the expected Hessian and estimated cumulants")),
        [TvcSpdVariance.Observed] = (AqsVariance.Observed, new("observed", "sandwich with the observed Hessian and estimated cumulants")),
        [TvcSpdVariance.Debiased] = (AqsVariance.Debiased, new("debiased", "sandwich with the debiased expected Hessian and estimated cumulants")),
        [TvcSpdVariance.Opmd] = (AqsVariance.Opmd, new("opmd", "OPMD, in the panel's order of the units")),
        [TvcSpdVariance.OpmdOrderFree] = (AqsVariance.OpmdOrderFree, new("opmd-order-free", "order-free OPMD")),
    };

    private readonly AqsOptions engine;
    private readonly Label variance;

    public TvcSpdProblem(TvcSpdModel model, PanelData panel, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(panel);
        (Model, Options) = (model, options);
        RequireValidChoices(model);
        TvcSpdVariance usual = model.Estimator == TvcSpdEstimator.Robust ? TvcSpdVariance.OpmdOrderFree : TvcSpdVariance.Expected;
        (AqsVariance form, variance) = Variances[model.Variance == TvcSpdVariance.Auto ? usual : model.Variance];
        engine = new AqsOptions { SpatialLag = model.SpatialLag, SpatialError = model.SpatialError, Effects = model.Effects, Variance = form };
        if (engine.IsRobust != (model.Estimator == TvcSpdEstimator.Robust))
        {
            throw new BadInputException($"The variance '{variance.Key}' belongs to the {(engine.IsRobust ? "robust" : "AQS")} estimator. The AQS estimator takes expected, observed or debiased; the robust one takes opmd or opmd-order-free.");
        }

        var sample = new Sample(panel, new("spatial lag", model.SpatialLag), new("spatial error", model.SpatialError), new("Durbin", model.Durbin));
        Design = new PanelDesign(sample, model.Parsed, AqsEstimator.Needs(model.Durbin ?? model.SpatialLag));
        Terms = [.. new ParameterLayout(Design, engine with { Effects = Effects.Unit }).Terms];
        Regimes = Resolve(model.Restrictions, Terms.ToDictionary(term => term, term => Design.Periods.Select((_, t) => MayVary(term) ? t : 0).ToArray()));
    }

    public TvcSpdModel Model { get; }

    public FitOptions Options { get; }

    public PanelDesign Design { get; }

    /// <summary>The coefficients that restrictions can name.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The model's own regimes.</summary>
    public IReadOnlyDictionary<string, int[]> Regimes { get; }

    public AqsOptions With(IReadOnlyDictionary<string, int[]> regimes) => engine with { Regimes = regimes };

    public AqsFit Fit(IReadOnlyDictionary<string, int[]> regimes) => AqsEstimator.Fit(Design, With(regimes), Options);

    /// <summary>The regimes after the rules have replaced those of the coefficients they name.</summary>
    public Dictionary<string, int[]> Resolve(TvcSpdRestrictions restrictions, IReadOnlyDictionary<string, int[]> before)
    {
        Dictionary<string, int[]> regimes = new(before);
        foreach (TvcSpdRestrictions.Rule rule in restrictions.Rules)
        {
            int[] labels = rule.Labels(Design.Periods);
            foreach (string term in rule.Names.DefaultIfEmpty(null).SelectMany(Expand))
            {
                regimes[term] = MayVary(term) || labels.Distinct().Count() == 1
                    ? labels
                    : throw new BadInputException($"{term} is common to all periods in this model, so it cannot be {rule.Words}. Let the spatial error vary.") { Column = term };
            }
        }

        return regimes;
    }

    /// <summary>The coefficients that a name stands for; null stands for all.</summary>
    public IEnumerable<string> Expand(string? name) =>
        Terms.FirstOrDefault(term => term == name) is { } exact ? [exact]
        : name is null or "all" ? Terms.Where(MayVary)
        : name is "slopes" ? Design.Regressors.Select(regressor => regressor.Name)
        : Terms.Where(term => IsWrittenAs(term, name)).ToArray() is [_, ..] found ? found
        : throw new BadInputException($"There is no coefficient '{name}' to restrict. There are {Phrase.List(Terms, 15)}; 'slopes' names every regressor, and 'all' everything.") { Column = name };

    public TvcSpdResult ToResult(AqsFit fit, TvcSpdModel model)
    {
        string kind = (model.SpatialLag, model.SpatialError) switch
        {
            (not null, not null) => "Spatial lag and error",
            (not null, null) => "Spatial lag",
            (null, not null) => "Spatial error",
            _ => "Spatial regressor",
        };
        Label estimator = engine.IsRobust ? new("robust", "adjusted quasi score, robust to heteroskedasticity across units") : new("aqs", "adjusted quasi score");
        FitParts parts = fit.ToParts(model, Options, new Label("tvc-spd", $"{kind} panel with time-varying coefficients (TVC-SPD)"), estimator, variance);
        return new TvcSpdResult(parts with { Warnings = [.. parts.Warnings, .. Warnings()] }, fit.Equations.Data.Layout.Terms, fit.Cumulants);
    }

    // As in the formula: with any spacing, W(x) for W:x, and C(x) for all of its dummies.
    private static bool IsWrittenAs(string term, string name)
    {
        (term, name) = (term.Replace(" ", "", StringComparison.Ordinal), name.Replace(" ", "", StringComparison.Ordinal));
        return term == name || term.StartsWith(name + "[", StringComparison.Ordinal) || (term is ['W', ':', .. string inner] && name == $"W({inner})");
    }

    private static void RequireValidChoices(TvcSpdModel model)
    {
        string? fault =
            model.Effects is not (Effects.Unit or Effects.TwoWay or Effects.TimeDummies) ? $"This model has no effects '{model.Effects}'. Use unit, two-way or time dummies."
            : (Phrase.Undefined(model.Estimator, "an estimator") ?? Phrase.Undefined(model.Variance, "a variance")) is { } undefined ? undefined
            : model.Restrictions is null ? "The restrictions are null. Use TvcSpdRestrictions.None."
            : (model.SpatialLag ?? model.SpatialError ?? model.Durbin) is null ? "The model has no weights. Give those of a spatial lag, of a spatial error, or both."
            : model.ErrorVaries && model.SpatialError is null ? "The spatial error cannot vary, since the model has none. Give its weights, or do not ask for it to vary."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    private bool MayVary(string term) => term != ParameterLayout.SpatialError || Model.ErrorVaries;

    private IEnumerable<string> Warnings()
    {
        foreach (string warning in Objections.UnusedDurbin(Model.Durbin, Model.Parsed))
        {
            yield return warning;
        }

        if (Design.HasIntercept && Design.Regressors.Count > 0 && Model.Effects == Effects.Unit)
        {
            yield return "The unit effects absorb the formula's intercept, so none is estimated. For an intercept that changes over time, use time dummies or two-way effects.";
        }
    }
}
