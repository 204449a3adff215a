namespace SpatialPanel;

/// <summary>How the uncertainty of multipliers is measured.</summary>
public enum MultiplierIntervals
{
    /// <summary>By the delta method, from the fit's covariance.</summary>
    Delta,

    /// <summary>Percentile intervals from the recursive bootstrap, which resamples whole periods of residuals and refits the model.</summary>
    Bootstrap,

    /// <summary>Not at all, which is quickest.</summary>
    None,
}

/// <summary>Which multipliers of a <see cref="StardlResult"/> to compute. The long run is always added where it exists.</summary>
public sealed record MultiplierOptions
{
    private const int LongestHorizon = 10_000;

    /// <summary>The horizons in periods, where 0 is the impact; 0 to 10 by default. They are kept in ascending order.</summary>
    public IReadOnlyList<int> Horizons { get; init => field = [.. (value ?? []).Distinct().Order()]; } = [.. Enumerable.Range(0, 11)];

    /// <summary>The kind of interval; the delta method by default.</summary>
    public MultiplierIntervals Intervals { get; init; }

    /// <summary>The number of bootstrap resamples; 999 by default.</summary>
    public int Draws { get; init; } = 999;

    /// <summary>For each resample, the fitted period whose residuals drive each period; by default they are drawn.</summary>
    internal IReadOnlyList<int[]>? ListedDraws { get; init; }

    /// <summary>The horizons and then null, which is the long run.</summary>
    internal int?[] Rows => [.. Horizons.Cast<int?>(), null];

    internal int LastHorizon => Horizons.Count > 0 ? Horizons[^1] : -1;

    internal void RequireValid(double confidenceLevel)
    {
        // With fewer draws a tail of the interval would hold none.
        double fewest = Math.Ceiling((2 / (1 - confidenceLevel)) - 1 - 1e-9);
        string? fault =
            Horizons.Any(horizon => horizon is < 0 or > LongestHorizon) ? $"Horizons must be from 0 to {LongestHorizon}; they run from {Horizons[0]} to {Horizons[^1]}."
            : Phrase.Undefined(Intervals, "a kind of interval") is { } undefined ? undefined
            : Intervals == MultiplierIntervals.Bootstrap && Draws < fewest ? $"A bootstrap interval at this level needs at least {Phrase.Number(fewest, 15)} draws, not {Draws}."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }
}
