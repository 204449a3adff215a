using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>The estimators of <see cref="FeSdpdModel"/>.</summary>
public enum FeSdpdEstimator
{
    /// <summary>The M-estimator with the diagonal adjustment, (3.19)-(3.21) of Li and Yang (2020). Consistent under unequal unit variances.</summary>
    Robust,

    /// <summary>The M-estimator with the full adjustment, their (3.12). Equally consistent, but less precise, above all in long panels.</summary>
    RobustFull,

    /// <summary>The M-estimator of Yang (2018), which needs equal variances.</summary>
    Homoskedastic,

    /// <summary>Quasi maximum likelihood given the first difference. Biased unless there are many periods.</summary>
    Qml,
}

/// <summary>The variances of <see cref="FeSdpdModel"/>. <see cref="Hessian"/> is for QML, and the others for the M-estimators.</summary>
public enum FeSdpdVariance
{
    /// <summary><see cref="Hessian"/> for QML; otherwise <see cref="Plugin"/> with fewer than 50 units and at least 10 periods after the first, else <see cref="Pairwise"/>.</summary>
    Auto,

    /// <summary>A sandwich that adds the covariance of each pair of units. It does not depend on their order, and needs many of them.</summary>
    Pairwise,

    /// <summary>The outer product of martingale differences as published. It depends on the order of the units, and understates the error of sigma2.</summary>
    Opmd,

    /// <summary>The same with every unit's relative variance set to one, which changes only the error of sigma2.</summary>
    OpmdUnit,

    /// <summary>The mean of <see cref="OpmdUnit"/> over all orders of the units.</summary>
    OpmdAveraged,

    /// <summary>The score's variance in closed form, with cumulants estimated over time. For long panels; needs at least 5 periods in all.</summary>
    Plugin,

    /// <summary>The inverse of the likelihood's negative Hessian.</summary>
    Hessian,
}

/// <summary>The choices as the command line and the summary name them.</summary>
internal static class FeSdpdLabels
{
    public static Label Model { get; } = new("fe-sdpd", "Fixed-effects spatial dynamic panel");

    public static Label Of(FeSdpdEstimator estimator) => estimator switch
    {
        FeSdpdEstimator.Robust => new("robust", "robust M-estimator, diagonal adjustment"),
        FeSdpdEstimator.RobustFull => new("robust-full", "robust M-estimator, full adjustment"),
        FeSdpdEstimator.Homoskedastic => new("homoskedastic", "homoskedastic M-estimator"),
        _ => new("qml", "conditional QML"),
    };

    public static Label Of(FeSdpdVariance variance) => variance switch
    {
        FeSdpdVariance.Pairwise => new("pairwise", "pairwise sandwich"),
        FeSdpdVariance.Opmd => new("opmd", "OPMD sandwich as published, units in the panel's order"),
        FeSdpdVariance.OpmdUnit => new("opmd-unit", "OPMD sandwich with unit relative variances, units in the panel's order"),
        FeSdpdVariance.OpmdAveraged => new("opmd-averaged", "OPMD sandwich averaged over the orders of the units"),
        FeSdpdVariance.Plugin => new("plugin", "plug-in sandwich"),
        _ => new("hessian", "inverse Hessian"),
    };
}
