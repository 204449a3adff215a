namespace SpatialPanel.Estimation;

/// <summary>How the covariance of an adjusted quasi score (AQS) estimate is formed.</summary>
internal enum AqsVariance
{
    /// <summary>I⁻¹ Σ I⁻ᵀ, with the expected Hessian I and the score's variance Σ at estimated cumulants.</summary>
    Expected,

    /// <summary>J⁻¹ Σ J⁻ᵀ, with the observed Hessian J.</summary>
    Observed,

    /// <summary>As <see cref="Expected"/>, less the noise that the estimated unit effects add to I and Σ.</summary>
    Debiased,

    /// <summary>I⁻¹: the variance of a likelihood, valid for normal errors and constant coefficients.</summary>
    Information,

    /// <summary>For the robust equations: outer products of martingale differences in the panel's order of units.</summary>
    Opmd,

    /// <summary>For the robust equations: the same expectation, free of any order.</summary>
    OpmdOrderFree,
}

/// <summary>
/// The fixed-effects model Y_t = λ_t W_t Y_t + X_t β_t + c + α_t 1 + U_t, U_t = ρ_t M U_t + V_t of Xu (2020), apart from its formula.
/// With no <see cref="Regimes"/> it is the static model of Lee and Yu (2010).
/// </summary>
internal sealed record AqsOptions
{
    /// <summary>W; it must be one of the sample's roles.</summary>
    public PanelWeights? SpatialLag { get; init; }

    /// <summary>M; it must be one of the sample's roles.</summary>
    public SpatialWeights? SpatialError { get; init; }

    /// <summary>Unit, TwoWay or TimeDummies.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    /// <summary>For each coefficient that changes, a label for each period: equal labels share a value. The others are constant.</summary>
    public IReadOnlyDictionary<string, int[]> Regimes { get; init; } = new Dictionary<string, int[]>();

    /// <summary>An OPMD variance selects the heteroskedasticity-robust equations too.</summary>
    public AqsVariance Variance { get; init; } = AqsVariance.Expected;

    public bool IsRobust => Variance is AqsVariance.Opmd or AqsVariance.OpmdOrderFree;
}
