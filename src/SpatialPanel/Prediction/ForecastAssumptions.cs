namespace SpatialPanel;

/// <summary>What a fit cannot know of future periods. A forecast refuses to guess any of these, and refuses those that its model has no use for.</summary>
public sealed record ForecastAssumptions
{
    /// <summary>Each future period's effect, on the scale of the fit's <see cref="FitResult.TimeEffects"/>.</summary>
    public IReadOnlyDictionary<string, double>? TimeEffects { get; init; }

    /// <summary>Each future period's unobserved factors, in the order and on the scale of the fit's own.</summary>
    public IReadOnlyDictionary<string, double[]>? Factors { get; init; }

    /// <summary>The fitted period whose coefficients go on, for a model whose coefficients vary by period.</summary>
    public string? CoefficientsOf { get; init; }

    /// <summary>Values that replace estimates, by the coefficient's name, such as <c>spatial_lag[1986]</c>.</summary>
    public IReadOnlyDictionary<string, double>? Coefficients { get; init; }

    /// <summary>
    /// Keeps the last fitted period's time effect, factors and coefficients wherever none is given here.
    /// </summary>
    public bool HoldLast { get; init; }
}
