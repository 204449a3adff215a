using System.Numerics;

namespace SpatialPanel.Kernel;

/// <summary>log|I - λW| with tr G and tr G², G = W(I - λW)⁻¹: minus its first two derivatives.</summary>
internal readonly record struct LogDeterminant(double Value, double TraceG, double TraceGSquared);

/// <summary>Traces and diagonals of functions of one W, from tables that are made once and kept with it.</summary>
internal static class SpectralFunctions
{
    // Below this cost (about 150 units) the eigenvalues are quicker than moments, and serve every function.
    private const double CheapDecomposition = 3.5e6;

    // Past this many exact probes, one sparse factorization per λ is quicker than a table.
    private const int MostExactProbes = 600;

    /// <summary>The degree that resolves f to the accuracy of the probes, or null if no table can.</summary>
    public static int? DegreeFor(this SpatialOperator w, Func<Complex, Complex> f, Probes probes) =>
        PolynomialBasis.DegreeFor(w.Spectrum.IsReal, w.BasisRadius, f, probes.Tolerance);

    /// <summary>
    /// A rule for tr f(W): the eigenvalues where they are cheap, else moments up to <paramref name="degree"/>.
    /// With a null degree (no table resolves f) it is the eigenvalues if they can be had, else null.
    /// </summary>
    public static TraceRule? Traces(this SpatialOperator w, int? degree, Probes probes)
    {
        if (degree is not int resolved || (probes.IsExact && w.Spectrum.DecompositionCost <= CheapDecomposition))
        {
            return w.Cache.Get(typeof(TraceRule), () => w.Spectrum.Eigenvalues is { } values ? new TraceRule(values, [.. values.Select(_ => Complex.One)]) : null);
        }

        return w.Cache.Get((typeof(TraceRule), probes, resolved), () =>
        {
            PolynomialBasis basis = w.Basis(resolved);
            return new TraceRule(basis.Nodes, basis.Weights(Tabulate(w, probes, resolved, withDiagonals: false).Traces));
        });
    }

    /// <summary>The table for diag f(W), with a degree from <see cref="DegreeFor"/>. Keep it for as long as it is in use.</summary>
    public static DiagonalTable Diagonals(this SpatialOperator w, int degree, Probes probes)
    {
        Block all = Tabulate(w, probes, degree, withDiagonals: true).Diagonals!;
        return new DiagonalTable(w.Basis(degree), all.Columns == degree + 1 ? all : all.Slice(0, degree + 1));
    }

    /// <summary>For any admissible λ, by the quickest route that is as accurate as the probes.</summary>
    public static LogDeterminant LogDeterminant(this SpatialOperator w, double lambda, Probes probes)
    {
        if (w.Traces(ResolventDegree(w, lambda, probes), probes) is { } rule)
        {
            double value = 0, traceG = 0, traceGSquared = 0;
            for (int q = 0; q < rule.Nodes.Length; q++)
            {
                Complex filter = 1 - (lambda * rule.Nodes[q]), g = rule.Nodes[q] / filter;
                value += (rule.Weights[q] * Complex.Log(filter)).Real;
                traceG += (rule.Weights[q] * g).Real;
                traceGSquared += (rule.Weights[q] * g * g).Real;
            }

            return new LogDeterminant(value, traceG, traceGSquared);
        }

        double[] traces = FactoredDiagonals(w, lambda, out double logDeterminant).ColumnSums();
        return new LogDeterminant(logDeterminant, traces[0], traces[1]);
    }

    /// <summary>diag G and diag G² (its derivative in λ) as two columns, for any admissible λ.</summary>
    public static Block ResolventDiagonals(this SpatialOperator w, double lambda, Probes probes) =>
        w.Size > 100 && ResolventDegree(w, lambda, probes) is int degree
            ? w.Diagonals(degree, probes).Diagonals(z => z / (1 - (lambda * z)), z => z * z / ((1 - (lambda * z)) * (1 - (lambda * z))))
            : FactoredDiagonals(w, lambda, out _);

    private static int? ResolventDegree(SpatialOperator w, double lambda, Probes probes) =>
        probes.IsExact && probes.Count > MostExactProbes && !w.Matrix.IsMostlyFull
            ? null
            : PolynomialBasis.AtLeast(2 + SeriesSolver.SweepsFor(Math.Abs(lambda) * w.BasisRadius, w.Spectrum.IsReal, probes.Tolerance));

    // diag G by selected inversion; diag G² by a central difference on the scale of the nearest pole, which is 1 / max|diag G|.
    private static Block FactoredDiagonals(SpatialOperator w, double lambda, out double logDeterminant)
    {
        SparseFactor factor = w.Factor(lambda);
        logDeterminant = factor.LogAbsDeterminant;
        double[] g = factor.Invert().DiagonalOfProduct(w.Matrix);
        double edge = Math.Abs(1 - (Math.Abs(lambda) * w.BasisRadius));
        double step = 1e-5 * Math.Min(Math.Max(edge, 1e-2) / w.BasisRadius, 1 / g.Max(Math.Abs));
        double[] above = w.Factor(lambda + step).Invert().DiagonalOfProduct(w.Matrix), below = w.Factor(lambda - step).Invert().DiagonalOfProduct(w.Matrix);
        return Block.Create(w.Size, 2, (i, column) => column == 0 ? g[i] : (above[i] - below[i]) / (2 * step));
    }

    private static Tabulation Tabulate(SpatialOperator w, Probes probes, int degree, bool withDiagonals)
    {
        // Diagonals cost little beside the products, so a small W never pays for two tables.
        withDiagonals |= w.Size <= 20_000;

        // Only the longest table is kept: a shorter one is its first columns, to the last bit.
        Tabulation[] longest = w.Cache.Get((typeof(Tabulation), probes), () => new Tabulation[] { new([], null), new([], null) });
        lock (longest)
        {
            ref Tabulation kept = ref longest[withDiagonals || longest[1].Traces.Length > degree ? 1 : 0];
            if (kept.Traces.Length <= degree)
            {
                kept = new([], null);
                Block? diagonals = withDiagonals ? Block.Uninitialized(w.Size, degree + 1) : null;
                kept = new(Moments.Compute(w, probes, degree, diagonals), diagonals);
            }

            return kept;
        }
    }

    private sealed record Tabulation(double[] Traces, Block? Diagonals);
}
