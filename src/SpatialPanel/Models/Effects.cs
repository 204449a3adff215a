namespace SpatialPanel;

/// <summary>The additive effects of a model. Each model says which it supports, and refuses the others.</summary>
public enum Effects
{
    /// <summary>No additive effects.</summary>
    None,

    /// <summary>A fixed effect for each unit.</summary>
    Unit,

    /// <summary>A fixed effect for each period.</summary>
    Time,

    /// <summary>Fixed effects for units and for periods.</summary>
    TwoWay,

    /// <summary>Fixed unit effects, with the period effects estimated as dummies rather than transformed away.</summary>
    TimeDummies,

    /// <summary>A random effect for each unit, uncorrelated with the regressors.</summary>
    Random,
}
