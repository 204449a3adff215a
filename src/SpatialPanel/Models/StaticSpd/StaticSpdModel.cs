using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Models.StaticSpd;

namespace SpatialPanel;

/// <summary>
/// The static spatial panel y_t = λ W y_t + X_t β + μ + u_t, with u_t = ρ M u_t + v_t, by quasi-maximum likelihood: the baseline
/// beside a dynamic model. Fixed effects are transformed away as in Lee and Yu (2010); random effects have an intercept.
/// </summary>
public sealed record StaticSpdModel : PanelModel<StaticSpdResult>
{
    /// <summary>Creates the model from a formula such as <c>log(y) ~ x + W(x)</c>.</summary>
    /// <exception cref="BadInputException">The formula cannot be parsed.</exception>
    public StaticSpdModel(string formula)
        : base(formula)
    {
    }

    /// <summary>W. Null leaves the spatial lag out.</summary>
    public SpatialWeights? SpatialLag { get; init; }

    /// <summary>M. Null leaves the spatial error out.</summary>
    public SpatialWeights? SpatialError { get; init; }

    /// <summary>The weights of the <c>W(x)</c> terms; by default the spatial lag's.</summary>
    public PanelWeights? Durbin { get; init; }

    /// <summary>Unit (the default), TwoWay, which needs weights whose rows sum to one, TimeDummies or Random.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    /// <summary>Whether random effects share the spatial error; by default they do not. Fixed effects absorb the difference.</summary>
    public StaticSpdErrorForm ErrorForm { get; init; } = StaticSpdErrorForm.Baltagi;

    /// <summary>The variance; by default the usual one for the effects.</summary>
    public StaticSpdVariance Variance { get; init; } = StaticSpdVariance.Auto;

    internal StaticSpdVariance ChosenVariance =>
        Variance != StaticSpdVariance.Auto ? Variance
        : Effects != Effects.Random ? StaticSpdVariance.Information
        : SpatialLag is null ? StaticSpdVariance.Gls
        : StaticSpdVariance.Hessian;

    /// <summary>Fits random and fixed unit effects, each with its default variance, and tests the first by Hausman's contrast and by the regressors' unit means.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="options">How to compute and report.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The model has time effects or no intercept, or cannot be fitted with random effects.</exception>
    /// <exception cref="NoSolutionException">The model has no acceptable solution with random effects.</exception>
    public StaticSpdComparison CompareEffects(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        RequireCoherent();
        if (Effects is Effects.TwoWay or Effects.TimeDummies || Parsed.Intercept == false)
        {
            throw new BadInputException(Parsed.Intercept == false
                ? "Fixed effects hold a constant, so Hausman's test needs the intercept. Remove '- 1' from the formula."
                : "Hausman's test compares random with fixed unit effects. For time effects in both fits, use unit effects and add C() of the time column to the formula.");
        }

        StaticSpdModel random = this with { Effects = Effects.Random, Variance = StaticSpdVariance.Auto };
        return new StaticSpdComparison(random, random.DesignOn(panel), options);
    }

    private protected override StaticSpdResult Estimate(PanelData panel, FitOptions options)
    {
        RequireCoherent();
        return StaticSpdEstimation.Fit(this, DesignOn(panel), options);
    }

    private PanelDesign DesignOn(PanelData panel)
    {
        var sample = new Sample(panel, new("spatial lag", SpatialLag), new("spatial error", SpatialError), new("Durbin", Durbin));
        DesignNeeds needs = AqsEstimator.Needs(Durbin ?? SpatialLag);
        return new PanelDesign(sample, Parsed, Effects == Effects.Random ? needs with { ImpliesIntercept = true, EffectsHoldConstant = false } : needs);
    }

    private void RequireCoherent()
    {
        string? fault =
            Effects is not (Effects.Unit or Effects.TwoWay or Effects.TimeDummies or Effects.Random) ? $"This model has no effects '{Effects}'. Use unit, two-way, time dummies or random."
            : !Enum.IsDefined(ErrorForm) ? $"{ErrorForm} is not a form of the spatial error. Use Baltagi or Kkp."
            : !Enum.IsDefined(Variance) ? $"{Variance} is not a variance of this model. Use {Phrase.List(Enum.GetNames<StaticSpdVariance>())}."
            : ErrorForm == StaticSpdErrorForm.Kkp && SpatialError is null ? "The KKP form is a form of the spatial error, and the model has none. Give its weights, or leave the form out."
            : (ChosenVariance is StaticSpdVariance.Hessian or StaticSpdVariance.Gls) != (Effects == Effects.Random)
                ? $"The variance '{StaticSpdEstimation.Describe(Variance).Key}' does not go with these effects. Fixed effects take information or expected; random effects take hessian or gls."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }
}
