namespace SpatialPanel;

/// <summary>The weights of one role in a model: one <see cref="SpatialWeights"/> for all periods, or <see cref="PeriodWeights"/>.</summary>
public abstract class PanelWeights
{
    private protected PanelWeights()
    {
    }

    /// <summary>Every matrix that may be used.</summary>
    internal abstract IReadOnlyList<SpatialWeights> Matrices { get; }

    /// <summary>The matrix in the equation for this period.</summary>
    internal abstract SpatialWeights In(string period);
}
