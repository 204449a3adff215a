namespace SpatialPanel.Simulation;

/// <summary>What one replication found, method by method.</summary>
internal sealed record Replication(int Number, IReadOnlyList<MethodOutcome> Outcomes);

/// <summary>A method's findings, or the message with which it failed.</summary>
internal sealed record MethodOutcome(string? Failure, IReadOnlyList<PooledEstimate> Estimates, IReadOnlyList<PooledEvent> Events)
{
    public static MethodOutcome Pool(IReadOnlyList<MonteCarloObservation> observations) => new(
        null,
        [.. observations.Where(o => o.Coefficient is not null).GroupBy(o => o.Name).Select(group => new PooledEstimate(
            group.Key,
            group.Average(o => o.Truth),
            group.Average(o => o.Coefficient!.Estimate - o.Truth),
            group.Average(o => Math.Pow(o.Coefficient!.Estimate - o.Truth, 2)),
            group.Average(o => o.Coefficient!.StdError),
            group.Average(o => o.Coefficient!.StdError is null ? (double?)null : o.Coefficient.Lower <= o.Truth && o.Truth <= o.Coefficient.Upper ? 1 : 0)))],
        [.. observations.Where(o => o.Coefficient is null).GroupBy(o => o.Name).Select(group => new PooledEvent(group.Key, group.Average(o => o.Happened ? 1.0 : 0)))]);
}

/// <summary>Means over the observations of one name; the last two are null where none has a standard error.</summary>
internal sealed record PooledEstimate(string Name, double Truth, double Error, double SquaredError, double? StdError, double? Covered);

internal sealed record PooledEvent(string Name, double Share);

/// <summary>What makes two sets of replications parts of one study. <paramref name="Fingerprint"/> stands for the simulator's design.</summary>
internal sealed record StudyIdentity(string Name, long Seed, double ConfidenceLevel, string Accuracy, IReadOnlyList<string> Methods, string Fingerprint)
{
    /// <summary>The first thing that differs, in words; null for the same study.</summary>
    public string? DifferenceFrom(StudyIdentity other) =>
        Name != other.Name ? $"name ('{Name}' against '{other.Name}')"
        : Seed != other.Seed ? $"seed ({Seed} against {other.Seed})"
        : ConfidenceLevel != other.ConfidenceLevel || Accuracy != other.Accuracy ? "fit options"
        : !Methods.SequenceEqual(other.Methods) ? "methods"
        : Fingerprint != other.Fingerprint ? "simulated design"
        : null;
}
