namespace SpatialPanel;

/// <summary>How traces and diagonals of functions of W are computed.</summary>
public enum Accuracy
{
    /// <summary>Exact wherever that is quick, always up to 500 units; probed otherwise.</summary>
    Auto,

    /// <summary>Exact to rounding, however long it takes.</summary>
    Exact,

    /// <summary>
    /// By colour probes: estimates within 0.02 standard errors, and standard errors within 1%, of the exact route.
    /// A fit that cannot reach this warns.
    /// </summary>
    Probed,
}
