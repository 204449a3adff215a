namespace SpatialPanel;

/// <summary>How one unit's instruments do in the control function.</summary>
public sealed record InstrumentDiagnostics
{
    internal InstrumentDiagnostics()
    {
    }

    /// <summary>The F statistic of the excluded instruments in the first stage. Below 10 they count as weak.</summary>
    public double FirstStageF { get; internal init; }

    /// <summary>Its p-value.</summary>
    public double FirstStagePValue { get; internal init; }

    /// <summary>The share of W y, after the other regressors, that the instruments explain.</summary>
    public double PartialRSquared { get; internal init; }

    /// <summary>The least-squares t statistic of the control, which tests that W y is exogenous.</summary>
    public double ExogeneityT { get; internal init; }

    /// <summary>Its two-sided p-value.</summary>
    public double ExogeneityPValue { get; internal init; }

    /// <summary>Sargan's statistic for the validity of the instruments; null if there is only one.</summary>
    public double? Sargan { get; internal init; }

    /// <summary>Its p-value.</summary>
    public double? SarganPValue { get; internal init; }
}
