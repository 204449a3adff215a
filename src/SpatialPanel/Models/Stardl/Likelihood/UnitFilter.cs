using MathNet.Numerics.Integration;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// S = I - diag(φ) W at one point, with ln|S| and the diagonal of G = W S⁻¹. Both are exact where S can be factored;
/// otherwise they come from colour probes and iterative solves.
/// </summary>
internal sealed class UnitFilter
{
    private const int PathChecks = 16;

    private readonly SpatialOperator w;
    private readonly SparseAnalysis? analysis;
    private readonly SparseFactor? factor;
    private (Probes? Probes, double[]? Values) gains;

    public UnitFilter(SpatialOperator w, SparseAnalysis? analysis, double[] phi)
    {
        (this.w, this.analysis, Phi) = (w, analysis, phi);
        CsrMatrix s = w.FilterMatrix(phi);
        factor = analysis?.Factor(s);
        Solver = factor ?? (IBlockSolver)new KrylovSolver(s, 1e-8);
    }

    public double[] Phi { get; }

    public SpatialOperator W => w;

    public IBlockSolver Solver { get; }

    public bool IsFactored => factor is not null;

    private bool HasPositiveDeterminant => factor is null or { IsSingular: false } && (factor?.NegativePivots ?? 0) % 2 == 0;

    /// <summary>The filter at another point; null if the straight way there leaves the region where |S| is positive.</summary>
    public UnitFilter? MoveTo(double[] phi)
    {
        var there = new UnitFilter(w, analysis, phi);

        // Two changes of sign would cancel, so look along the way whenever the pivots' signs have changed.
        bool inside = there.HasPositiveDeterminant && (there.factor?.NegativePivots == factor?.NegativePivots || Enumerable.Range(1, PathChecks - 1)
            .All(k => new UnitFilter(w, analysis, [.. Phi.Zip(phi, (from, to) => from + ((to - from) * k / PathChecks))]).HasPositiveDeterminant));
        return inside ? there : null;
    }

    /// <summary>g_ii, which is minus the derivative of ln|S| in φ_i.</summary>
    public double[] Gains(Probes probes)
    {
        if (gains.Values is null || (factor is null && gains.Probes != probes))
        {
            gains = (probes, Array.TrueForAll(Phi, phi => phi == 0)
                ? new double[Phi.Length]
                : factor?.Invert().DiagonalOfProduct(w.Matrix) ?? ProbedGains(probes));
        }

        return gains.Values;
    }

    /// <summary>ln|S|; without a factorization, the integral of -φ'g along the ray from zero.</summary>
    public double LogDeterminant(Probes probes) =>
        factor?.LogAbsDeterminant ?? -GaussLegendreRule.Integrate(t => Spans.Dot(Phi, new UnitFilter(w, null, [.. Phi.Select(phi => t * phi)]).Gains(probes)), 0, 1, 8);

    /// <summary>ln|S| here less ln|S| at a nearby point; without a factorization, by the trapezoid rule.</summary>
    public double LogDeterminantAbove(UnitFilter other, Probes probes)
    {
        if (factor is not null)
        {
            return factor.LogAbsDeterminant - other.factor!.LogAbsDeterminant;
        }

        double[] here = Gains(probes), there = other.Gains(probes);
        return -0.5 * Enumerable.Range(0, Phi.Length).Sum(i => (here[i] + there[i]) * (Phi[i] - other.Phi[i]));
    }

    // G = W + WΦW + (WΦ)²G. The first two terms would bring most of the noise, and their diagonals are known.
    private double[] ProbedGains(Probes probes)
    {
        CsrMatrix weights = w.Matrix;
        double[] far = probes.Diagonal((z, image) =>
        {
            using ScratchLease lease = Block.Rent(z.Rows, z.Columns, out Block x);
            weights.Multiply(Solver.Solve(z, x), image).ScaleRows(Phi);
            weights.Multiply(weights.Multiply(image, x).ScaleRows(Phi), image);
        });
        return [.. weights.Map((i, j, weight) => weight * Phi[j] * weights[j, i]).RowSums().Zip(far, (near, rest) => near + rest)];
    }
}
