namespace SpatialPanel;

/// <summary>The estimators of a <see cref="TvcSpdModel"/>.</summary>
public enum TvcSpdEstimator
{
    /// <summary>The adjusted quasi score estimator, for errors of one variance. Its slopes and spatial parameters are those of QML.</summary>
    Aqs,

    /// <summary>Consistent when each unit has its own error variance. It needs a common spatial error, and time effects as dummies.</summary>
    Robust,
}

/// <summary>The variances of a <see cref="TvcSpdModel"/>. All allow for skewed and heavy-tailed errors.</summary>
public enum TvcSpdVariance
{
    /// <summary><see cref="Expected"/> for the AQS estimator, <see cref="OpmdOrderFree"/> for the robust one.</summary>
    Auto,

    /// <summary>AQS: the sandwich around the expected Hessian, as published.</summary>
    Expected,

    /// <summary>AQS: the sandwich around the observed Hessian.</summary>
    Observed,

    /// <summary>AQS: as <see cref="Expected"/>, less the noise of the estimated unit effects. It matters when the regressors explain little.</summary>
    Debiased,

    /// <summary>Robust: outer products of martingale differences, as published. It depends on the order of the units in the panel.</summary>
    Opmd,

    /// <summary>Robust: the same expectation as <see cref="Opmd"/>, for any order of the units and at any size.</summary>
    OpmdOrderFree,
}
