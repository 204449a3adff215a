using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Rough traces that cost nothing in n once made, for finding the neighbourhood of each root. They come from one short rule
/// for each W, and a W2 that differs from W1 is replaced with the multiple of W1 that has the same tr(W1 W2).
/// </summary>
internal sealed class SearchTraces : ITraces
{
    private const int Degree = 48;
    private const int PlainColours = 8;
    private const double CheapDecomposition = 3.5e6;
    private const double Edge = 0.995;

    private readonly LagStructure structure;
    private readonly double second = 1;

    public SearchTraces(LagStructure structure)
    {
        this.structure = structure;
        if (!structure.HasOneLagMatrix)
        {
            CsrMatrix w1 = structure.W1!.Matrix;
            double own = w1.TraceOfProduct(w1), bound = structure.W2!.BasisRadius / structure.W1.BasisRadius;
            second = own > 0 ? Math.Clamp(w1.TraceOfProduct(structure.W2.Matrix) / own, -bound, bound) : 0;
        }
    }

    /// <summary>One batch of probes with random signs, whose colours ignore the graph.</summary>
    public static Probes PlainProbes(SpatialOperator w) =>
        w.Cache.Get(nameof(PlainProbes), () => new Probes([.. Enumerable.Range(0, w.Size).Select(i => i % PlainColours)], isExact: false));

    public bool Covers(Lags lags) => Covers(structure.W1, lags.Spatial) && Covers(structure.W3, lags.Error);

    public LogDeterminant LogDeterminant(SpatialOperator w, double lambda)
    {
        TraceRule rule = RuleOf(w);
        double value = 0, trace = 0;
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            Complex filter = 1 - (lambda * rule.Nodes[q]);
            value += (rule.Weights[q] * Complex.Log(filter)).Real;
            trace += (rule.Weights[q] * rule.Nodes[q] / filter).Real;
        }

        return new LogDeterminant(value, trace, double.NaN);
    }

    public double[] Responses(Lags lags) => ScalarResponses.Traces(structure, lags, (structure.W1 ?? structure.W2) is { } w ? RuleOf(w) : null, second);

    private static bool HasEigenvalues(SpatialOperator w) => w.Spectrum.DecompositionCost <= CheapDecomposition;

    private static bool Covers(SpatialOperator? w, double lambda) => w is null || Math.Abs(lambda) * w.BasisRadius < Edge || HasEigenvalues(w);

    // Groups repeat a few eigenvalues many times, so equal nodes are merged.
    private static TraceRule RuleOf(SpatialOperator w) => w.Cache.Get(typeof(SearchTraces), () =>
    {
        TraceRule rule = w.Traces(HasEigenvalues(w) ? null : Degree, PlainProbes(w))!;
        if (!HasEigenvalues(w) && !w.Spectrum.IsReal)
        {
            // Spread over the circle, tr I would be mistaken for a high power of W where λ is near its edge; it belongs at zero.
            rule = new TraceRule([.. rule.Nodes, 0], [.. rule.Weights.Select(weight => weight - ((double)w.Size / rule.Nodes.Length)), w.Size]);
        }

        var merged = rule.Nodes.Zip(rule.Weights).GroupBy(node => (Math.Round(node.First.Real / w.BasisRadius, 11), Math.Round(node.First.Imaginary / w.BasisRadius, 11))).ToArray();
        return new TraceRule([.. merged.Select(equal => equal.First().First)], [.. merged.Select(equal => equal.Aggregate(Complex.Zero, (sum, node) => sum + node.Second))]);
    });
}
