namespace SpatialPanel;

/// <summary>The estimators of <see cref="StardlModel"/>.</summary>
public enum StardlEstimator
{
    /// <summary>Gaussian quasi maximum likelihood of the whole system.</summary>
    Qml,

    /// <summary>The control function, unit by unit; it equals two-stage least squares.</summary>
    ControlFunction,

    /// <summary>QML with unobserved factors from iterated principal components. It needs many units.</summary>
    IpcQml,

    /// <summary>The control function with unobserved factors from iterated principal components.</summary>
    IpcControlFunction,

    /// <summary>QML of the response and the regressors together, with unobserved factors in both, by the EM algorithm.</summary>
    EmQml,

    /// <summary>The control function, given the factors of <see cref="EmQml"/>.</summary>
    EmControlFunction,
}

/// <summary>The variances of <see cref="StardlModel"/>.</summary>
public enum StardlVariance
{
    /// <summary><see cref="Sandwich"/>, for every estimator.</summary>
    Auto,

    /// <summary>From each period's influence: valid without normality. For the control function, robust to heteroskedasticity over time.</summary>
    Sandwich,

    /// <summary>The inverse of minus the Hessian. For the control function, the variance of Shin and Thornton's Theorem 2.</summary>
    Hessian,
}
