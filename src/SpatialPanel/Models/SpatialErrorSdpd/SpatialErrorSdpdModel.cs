using SpatialPanel.Kernel;
using SpatialPanel.Models.SpatialErrorSdpd;

namespace SpatialPanel;

/// <summary>
/// The short dynamic panel with spatial errors of Su and Yang (2015), by quasi-maximum likelihood:
/// y_t = ρ y_t-1 + x_t β + z γ + μ + (I - λW)⁻¹ v_t, with random or fixed effects μ.
/// </summary>
public sealed record SpatialErrorSdpdModel : PanelModel<SpatialErrorSdpdResult>
{
    private const int MostDraws = 10_000_000;

    /// <summary>Creates the model. The time lag is implied, and time-invariant regressors are recognised as such.</summary>
    /// <param name="formula">The response and regressors, such as <c>log(y) ~ x + z</c>.</param>
    public SpatialErrorSdpdModel(string formula)
        : base(formula)
    {
    }

    /// <summary>The W of the error. Without it the errors are independent across units.</summary>
    public SpatialWeights? SpatialError { get; init; }

    /// <summary>The W of the formula's <c>W(x)</c> terms; by default the error's.</summary>
    public SpatialWeights? Durbin { get; init; }

    /// <summary><see cref="Effects.Random"/> (the default), or <see cref="Effects.Unit"/> for fixed effects.</summary>
    public Effects Effects { get; init; } = Effects.Random;

    /// <summary>What is assumed of the first observation; stationary by default.</summary>
    public InitialCondition Initial { get; init; } = InitialCondition.Stationary;

    /// <summary>The predictors of the first equation; all periods by default. An exogenous start has no such equation.</summary>
    public InitialPredictors Predictors { get; init; }

    /// <summary>Whether the time-invariant regressors are predictors too, as they are by default.</summary>
    public bool PredictorsIncludeTimeInvariant { get; init; } = true;

    /// <summary>How random effects are related across units; not at all by default.</summary>
    public EffectsProcess EffectsProcess { get; init; }

    /// <summary>The W of <see cref="EffectsProcess.OwnSpatial"/>; by default the error's.</summary>
    public SpatialWeights? EffectsWeights { get; init; }

    /// <summary>Adds each regressor's mean over time as <c>mean:x</c>, so that random effects may be correlated with it (Mundlak 1978).</summary>
    public bool AddUnitMeans { get; init; }

    /// <summary>The standard errors.</summary>
    public SpatialErrorSdpdVariance Variance { get; init; }

    /// <summary>The draws of <see cref="SpatialErrorSdpdVariance.Resampled"/>; by default the paper's 999 + n^0.75.</summary>
    public int? Draws { get; init; }

    internal bool IsFixed => Effects == Effects.Unit;

    /// <summary>Under random effects with m = 0, the first observation holds neither an effect nor a spatial error.</summary>
    internal bool HasPlainStart => !IsFixed && Initial.Periods == 0;

    internal SpatialErrorSdpdVariance ChosenVariance =>
        Variance != SpatialErrorSdpdVariance.Auto ? Variance : HasPlainStart ? SpatialErrorSdpdVariance.Bootstrap : SpatialErrorSdpdVariance.Whitened;

    /// <summary>
    /// Tests random against fixed effects, whichever this model has. It fits random effects with and without unit means,
    /// and fixed effects without the time-invariant regressors.
    /// </summary>
    /// <inheritdoc cref="PanelModel.Fit" path="/param"/>
    /// <inheritdoc cref="PanelModel.Fit" path="/exception"/>
    public SpatialErrorSdpdComparison CompareEffects(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        RequireCoherent();
        SpatialErrorSdpdModel random = this with { Effects = Effects.Random, AddUnitMeans = false };
        random.RequireCoherent();
        SpatialErrorSdpdModel differenced = random with
        {
            Effects = Effects.Unit,
            Initial = Initial.IsExogenous ? InitialCondition.StartedBefore(0) : Initial,
            EffectsProcess = EffectsProcess.Independent,
            EffectsWeights = null,
        };
        return new SpatialErrorSdpdComparison(random, differenced, model => new SpatialErrorSdpdEstimation(new Variables(model, panel, forComparison: true), options).Result());
    }

    private protected override SpatialErrorSdpdResult Estimate(PanelData panel, FitOptions options)
    {
        RequireCoherent();
        return new SpatialErrorSdpdEstimation(new Variables(this, panel, forComparison: false), options).Result();
    }

    private void RequireCoherent()
    {
        string? fault = UndefinedChoice() ?? (IsFixed ? FixedEffectsFault() : RandomEffectsFault()) ?? DrawsFault();
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    private string? UndefinedChoice() =>
        Effects is not (Effects.Random or Effects.Unit) ? $"This model has random or fixed unit effects, not '{Effects}'. For period effects, add C(period) to the formula."
        : Initial is null ? "The initial condition is null. Use InitialCondition.Stationary, Exogenous, Estimated or StartedBefore(m)."
        : Phrase.Undefined(Predictors, "a choice of predictors") ?? Phrase.Undefined(EffectsProcess, "a process for the effects") ?? Phrase.Undefined(Variance, "a variance");

    private string? FixedEffectsFault() =>
        Initial.IsExogenous ? "An exogenous first observation is an assumption of random effects. Under fixed effects, give m = 0 for a process that begins with the sample."
        : EffectsProcess != EffectsProcess.Independent || EffectsWeights is not null ? "Fixed effects are differenced away, so they have no spatial process. Leave it out, or use random effects."
        : AddUnitMeans ? "Fixed effects absorb the unit means. Leave them out, or use random effects."
        : Initial.IsEstimated && SpatialError is null ? "Under fixed effects, only a spatial error identifies m. Give m, or the weights of the spatial error."
        : null;

    private string? RandomEffectsFault() =>
        EffectsWeights is not null && EffectsProcess != EffectsProcess.OwnSpatial ? "Weights for the effects are used only when the effects have their own spatial process. Choose that process, or leave the weights out."
        : EffectsProcess != EffectsProcess.Independent && (EffectsWeights ?? SpatialError) is null ? "Spatially correlated effects need weights. Give those of the spatial error."
        : HasPlainStart && Variance == SpatialErrorSdpdVariance.Whitened ? "The whitened bootstrap is not defined for random effects with m = 0. Use an exogenous first observation, which makes the same assumption, or another variance."
        : null;

    private string? DrawsFault() =>
        Draws is null ? null
        : Variance != SpatialErrorSdpdVariance.Resampled ? "Only the resampled variance takes draws; the others are in closed form. Choose it, or leave the draws out."
        : Draws is < 50 or > MostDraws ? $"The number of draws must lie between 50 and {Phrase.Integer(MostDraws)}; it is {Draws}."
        : null;
}
