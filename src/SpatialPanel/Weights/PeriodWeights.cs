namespace SpatialPanel;

/// <summary>A weights matrix for each period. The one labelled t is used in the equation for period t.</summary>
public sealed class PeriodWeights : PanelWeights
{
    /// <summary>Takes the matrices by period label.</summary>
    /// <exception cref="BadInputException">There are none.</exception>
    public PeriodWeights(IReadOnlyDictionary<string, SpatialWeights> byPeriod) =>
        ByPeriod = byPeriod.Count > 0 ? byPeriod.ToDictionary().AsReadOnly() : throw new BadInputException("Weights by period need at least one period.");

    /// <summary>The matrices by period label.</summary>
    public IReadOnlyDictionary<string, SpatialWeights> ByPeriod { get; }

    internal override IReadOnlyList<SpatialWeights> Matrices => [.. ByPeriod.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Value).Distinct()];

    /// <inheritdoc/>
    public override string ToString() => $"one for each of {Phrase.Count(ByPeriod.Count, "period")}, {string.Join(" or ", Matrices.Select(w => w.ScalingInWords).Distinct())}";

    internal override SpatialWeights In(string period) => ByPeriod.TryGetValue(period, out SpatialWeights? w)
        ? w
        : throw new BadInputException($"Period {period} has no weights matrix; there are matrices for {Phrase.List(ByPeriod.Keys, 10)}. Add one, or select other periods.") { Period = period };
}
