using System.Collections.Immutable;

namespace SpatialPanel.Weights;

/// <summary>What a W remembers besides its entries: where it came from, and what its user has decided.</summary>
internal sealed record WeightsOrigin
{
    public static WeightsOrigin Named { get; } = new();

    public static WeightsOrigin Numbered { get; } = new() { HasIds = false };

    public string? File { get; init; }

    public WeightsFormat? Format { get; init; }

    public bool HasIds { get; init; } = true;

    /// <summary>The values may be distances, and the user has not yet said what to do with them.</summary>
    public bool LooksLikeDistances { get; init; }

    /// <summary>Pairs that a file of distances lists at distance zero, which the matrix cannot hold.</summary>
    public ImmutableArray<(int Row, int Column)> ZeroDistances { get; init; } = [];

    public ImmutableHashSet<string> KeptIslands { get; init; } = [];

    /// <summary>Stand-in ids of units that a file counts but does not name.</summary>
    public ImmutableHashSet<string> Unnamed { get; init; } = [];

    /// <summary>The links come from an edge list, which may give each pair once.</summary>
    public bool MayBeUndirected { get; init; }

    public ImmutableArray<string> Warnings { get; init; } = [];

    public WeightsOrigin Warn(string? warning) => warning is null ? this : this with { Warnings = Warnings.Add(warning) };
}
