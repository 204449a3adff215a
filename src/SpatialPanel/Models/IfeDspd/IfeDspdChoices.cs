namespace SpatialPanel;

/// <summary>The estimators of <see cref="IfeDspdModel"/>.</summary>
public enum IfeDspdEstimator
{
    /// <summary>The paper's M-estimator: consistent for fixed T when the errors have one variance.</summary>
    M,

    /// <summary>Allows each unit its own error variance, by centring the equations unit by unit. Not in the paper.</summary>
    Robust,

    /// <summary>Allows each unit its own error variance, by the paper's equation (4.16). Less precise than <see cref="Robust"/>.</summary>
    RobustFull,

    /// <summary>Conditional quasi-maximum likelihood: inconsistent for short panels with factors or unit effects.</summary>
    Qml,
}

/// <summary>The covariance estimators of <see cref="IfeDspdModel"/>.</summary>
public enum IfeDspdVariance
{
    /// <summary><see cref="Hessian"/> for QML, <see cref="Cumulant"/> where the error filter varies and spares the factors, and otherwise <see cref="Robust"/>.</summary>
    Auto,

    /// <summary>Outer products of each unit's terms, with the paper's adjustment for their correlation.</summary>
    Robust,

    /// <summary>From the errors' third and fourth cumulants; for the M-estimator with identically distributed errors.</summary>
    Cumulant,

    /// <summary>The inverse observed information; for QML.</summary>
    Hessian,
}

/// <summary>The penalty per factor that is added to ln σ² when the number of factors is chosen.</summary>
public enum IfeDspdPenalty
{
    /// <summary>0.5 ln n / √n. This library's own.</summary>
    RootN,

    /// <summary>ln n / n, as in the paper. It nearly always chooses too many.</summary>
    AsPrinted,
}

/// <summary>The equation for a spatial error whose weights vary and whose filter spares the factors. Both are unbiased.</summary>
public enum IfeDspdErrorEquation
{
    /// <summary>The centred derivative of the likelihood.</summary>
    Score,

    /// <summary>The paper's equation (4.6).</summary>
    AsPrinted,
}

/// <summary>A further lag of the response: <paramref name="Weights"/> times its value <paramref name="Lag"/> periods before.</summary>
/// <param name="Lag">0 for a spatial lag, 1 or more for a space-time lag.</param>
/// <param name="Weights">The matrix, or one for each period; null for a plain time lag.</param>
public sealed record IfeDspdLag(int Lag, PanelWeights? Weights);
