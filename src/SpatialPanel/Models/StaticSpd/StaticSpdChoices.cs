namespace SpatialPanel;

/// <summary>What the spatial error of a <see cref="StaticSpdModel"/> acts on, under random effects. B is I - ρM.</summary>
public enum StaticSpdErrorForm
{
    /// <summary>u_t = μ + B⁻¹v_t: the effects are independent across units (Baltagi, Song and Koh 2003).</summary>
    Baltagi,

    /// <summary>u_t = B⁻¹(μ + v_t): the effects spill over as the shocks do (Kapoor, Kelejian and Prucha 2007).</summary>
    Kkp,
}

/// <summary>The variance of a <see cref="StaticSpdModel"/>'s estimates. All assume one error variance for every unit and period.</summary>
public enum StaticSpdVariance
{
    /// <summary>Information under fixed effects. Under random effects, Hessian with a spatial lag and Gls without.</summary>
    Auto,

    /// <summary>Fixed effects only: the inverse of the information matrix under normal errors.</summary>
    Information,

    /// <summary>Fixed effects only: a sandwich around the expected Hessian, which allows skewed and heavy-tailed errors.</summary>
    Expected,

    /// <summary>Random effects only: the inverse of the observed Hessian in all parameters.</summary>
    Hessian,

    /// <summary>Random effects only: σ²(X'Ω⁻¹X)⁻¹ for the slopes, and the Hessian for the rest. With a spatial lag it is too small.</summary>
    Gls,
}
