namespace SpatialPanel;

/// <summary>The regressors that stand in for the unobserved history of x in the first equation.</summary>
public enum InitialPredictors
{
    /// <summary>Each regressor in every period; under fixed effects, each of its differences.</summary>
    AllPeriods,

    /// <summary>Each regressor in the first two periods; under fixed effects, its first difference.</summary>
    FirstTwo,

    /// <summary>Each regressor's mean over time; under fixed effects, the mean of its differences.</summary>
    TimeMean,

    /// <summary>No time-varying regressor.</summary>
    InterceptOnly,
}

/// <summary>How random effects are related across units.</summary>
public enum EffectsProcess
{
    /// <summary>Not at all.</summary>
    Independent,

    /// <summary>By the error's spatial process, with the same weights and parameter.</summary>
    SameSpatial,

    /// <summary>By a spatial autoregression of their own, with the parameter <c>effects_spatial</c>.</summary>
    OwnSpatial,
}

/// <summary>The standard errors of a <see cref="SpatialErrorSdpdModel"/>.</summary>
public enum SpatialErrorSdpdVariance
{
    /// <summary><see cref="Whitened"/> where it is defined; <see cref="Bootstrap"/> for random effects with m = 0.</summary>
    Auto,

    /// <summary>The sandwich from a bootstrap of residuals that are uncorrelated across units and periods, in closed form.</summary>
    Whitened,

    /// <summary>Su and Yang's bootstrap sandwich (seHSb) in closed form. It overstates some errors when the spatial error is strong.</summary>
    Bootstrap,

    /// <summary>As <see cref="Bootstrap"/>, from seeded draws.</summary>
    Resampled,

    /// <summary>The inverse Hessian (seHS). For normal errors only.</summary>
    Hessian,

    /// <summary>The inverse of the score's variance under Su and Yang's bootstrap (seSCb). For normal errors only.</summary>
    BootstrapScore,
}
