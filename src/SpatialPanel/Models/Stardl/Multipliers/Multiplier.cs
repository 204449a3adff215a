namespace SpatialPanel;

/// <summary>A function of the estimates, such as a multiplier or an index. What was not or cannot be computed is null.</summary>
public sealed record Multiplier
{
    internal Multiplier(double estimate, double? stdError, double? lower, double? upper) => (Estimate, StdError, Lower, Upper) = (estimate, stdError, lower, upper);

    /// <summary>The point estimate.</summary>
    public double Estimate { get; }

    /// <summary>The delta-method standard error, or the standard deviation of the bootstrap draws.</summary>
    public double? StdError { get; }

    /// <summary>The lower end of the interval.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of the interval.</summary>
    public double? Upper { get; }
}

/// <summary>Something that is computed at several horizons and in the long run.</summary>
/// <typeparam name="T">What it is.</typeparam>
public sealed class ByHorizon<T>
    where T : class
{
    private readonly Lazy<T?>[] rows;

    /// <param name="horizons">In ascending order.</param>
    /// <param name="row">The value at a position among the horizons; the one after the last is the long run.</param>
    internal ByHorizon(IReadOnlyList<int> horizons, Func<int, T?> row) =>
        (Horizons, rows) = (horizons, [.. Enumerable.Range(0, horizons.Count + 1).Select(index => new Lazy<T?>(() => row(index)))]);

    /// <summary>The horizons in ascending order; 0 is the impact.</summary>
    public IReadOnlyList<int> Horizons { get; }

    /// <summary>The limit; null where it does not exist, for the reason given in the warnings.</summary>
    public T? LongRun => rows[^1].Value;

    /// <summary>Each horizon that has a value, and then the long run as null.</summary>
    internal IEnumerable<(int? Horizon, T Value)> Present =>
        rows.Select((row, index) => (Horizon: index < Horizons.Count ? Horizons[index] : (int?)null, row.Value)).Where(row => row.Value is not null)!;

    /// <summary>The cumulative value after that many periods.</summary>
    /// <exception cref="BadInputException">That horizon was not asked for.</exception>
    public T this[int horizon] => Enumerable.Range(0, Horizons.Count).FirstOrDefault(index => Horizons[index] == horizon, -1) is >= 0 and int found
        ? rows[found].Value!
        : throw new BadInputException($"Horizon {horizon} was not computed. Add it to the horizons, which are {Phrase.List(Horizons.Select(h => Phrase.Integer(h)), 12)}.");
}
