namespace SpatialPanel;

/// <summary>
/// The average response of y to a lasting unit change in one regressor, through all its W() and lag() terms. With D the
/// matrix of responses of each unit's y to each unit's regressor, the three are averages of D over the units.
/// </summary>
public sealed record Impact
{
    internal Impact(string term, string? period, int? horizon, Coefficient direct, Coefficient indirect, Coefficient total) =>
        (Term, Period, Horizon, Direct, Indirect, Total) = (term, period, horizon, direct, indirect, total);

    /// <summary>The regressor as written, without W() or lag().</summary>
    public string Term { get; }

    /// <summary>The period whose coefficients and weights apply; null if they are the same in all.</summary>
    public string? Period { get; }

    /// <summary>The periods since the change: 0 is the short run, and null the long run. Responses are cumulative.</summary>
    public int? Horizon { get; internal init; }

    /// <summary>The mean of D's diagonal: a unit's response to its own regressor, feedback included.</summary>
    public Coefficient Direct { get; }

    /// <summary>Total minus direct: a unit's response to the same change in all other units.</summary>
    public Coefficient Indirect { get; }

    /// <summary>The mean of D's row sums: a unit's response to the same change everywhere.</summary>
    public Coefficient Total { get; }

    internal Coefficient[] Kinds => [Direct, Indirect, Total];

    /// <summary>Named like a coefficient: x, or x[1970].</summary>
    internal string Name => Period is null ? Term : $"{Term}[{Period}]";
}
