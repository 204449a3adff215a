namespace SpatialPanel.Kernel;

/// <summary>M = I - (a sum of terms, whatever their lags): S for the terms of lag 0, and the long run's matrix for all.</summary>
internal sealed class LagFilter(int size, IReadOnlyList<LagTerm> terms)
{
    private const int AlwaysFactored = 2_000;
    private const double MostSeriesSweeps = 150;

    private readonly SpatialOperator[] operators = terms.Operators();
    private readonly Cache cache = new();

    public CsrMatrix Matrix => cache.Get(nameof(Matrix), () => terms.ToMatrix(size).Map((i, j, value) => (i == j ? 1 : 0) - value));

    /// <summary>
    /// How slowly M⁻¹ decays along the graph, as <see cref="ProbePlan.Choose"/> wants it: a bound on the spectral radius
    /// of the off-diagonal part over the diagonal.
    /// </summary>
    public double Strength => AsResolvent is (SpatialOperator w, _, double lambda) ? Math.Abs(lambda) * w.Spectrum.RadiusBound : Math.Min(RowStrength, OffDiagonal.Spectrum.RadiusBound);

    // M = scale (I - λW), where the terms have common coefficients and one W.
    private (SpatialOperator W, double Scale, double Lambda)? AsResolvent
    {
        get
        {
            double scale = 1 - terms.Where(term => term.W is null).Sum(term => term[0]);
            return operators is [SpatialOperator w] && terms.All(term => term.IsCommon) && scale != 0
                ? (w, scale, terms.Where(term => term.W is not null).Sum(term => term[0]) / scale)
                : null;
        }
    }

    private double[] InverseDiagonal => cache.Get(nameof(InverseDiagonal), () => Enumerable.Range(0, size).Select(i => 1 / Matrix[i, i]).ToArray());

    // B in M = diag(M) (I - B).
    private SpatialOperator OffDiagonal => cache.Get(nameof(OffDiagonal), () =>
    {
        double[] inverse = InverseDiagonal;
        return new SpatialOperator(Matrix.Map((i, j, value) => i == j ? 0 : -value * inverse[i]));
    });

    private double RowStrength => InverseDiagonal.All(double.IsFinite) ? OffDiagonal.Matrix.RowSums(absolute: true).Max() : double.PositiveInfinity;

    /// <summary>M⁻¹, by the route that is quickest for about <paramref name="columns"/> right-hand sides in all.</summary>
    public IBlockSolver Inverse(long columns, double tolerance = 1e-13)
    {
        if (terms.Count == 0)
        {
            return IdentitySolver.Instance;
        }

        if (AsResolvent is (SpatialOperator w, double scale, double lambda) && w.Spectrum.Admits(lambda))
        {
            return new ScaledSolver(w.Inverse(lambda, columns, tolerance), [.. Enumerable.Repeat(1 / scale, size)]);
        }

        double sweeps = size > AlwaysFactored ? SeriesSolver.SweepsFor(RowStrength, false, tolerance) : double.PositiveInfinity;
        bool seriesIsQuick = sweeps <= 12 || (sweeps <= MostSeriesSweeps && sweeps * Math.Max(columns, 4) <= 2_500);
        return !seriesIsQuick && Factor([]) is { } factor ? factor
            : sweeps <= MostSeriesSweeps ? new ScaledSolver(new SeriesSolver(OffDiagonal.Matrix, 1, RowStrength, false, (int)sweeps), InverseDiagonal)
            : new KrylovSolver(Matrix, tolerance);
    }

    /// <summary>The factors of M, with room for the patterns of further matrices; null where they would be too large.</summary>
    public SparseFactor? Factor(IEnumerable<SpatialOperator> further)
    {
        SpatialOperator[] all = [.. operators.Union(further)];
        SparseAnalysis? Analyse() => SparseAnalysis.TryCreate(all.Select(w => new LagTerm(0, 0, w)).ToMatrix(size));
        SparseAnalysis? analysis = all switch
        {
            [] => Analyse(),
            [SpatialOperator only] => only.Analysis,
            _ => ProbePlan.CacheOf(all).Get(typeof(LagFilter), () => ProbePlan.JointGraph(all).IsTooEntangled ? null : Analyse()),
        };
        SparseFactor? factor = analysis is null ? null : cache.Get(analysis, () => analysis.Factor(SparseAlgebra.Add(0, analysis.Pattern, 1, Matrix)));
        return factor is not { IsSingular: true } ? factor : throw new NoSolutionException(
            "The fitted equations cannot be solved for the response: their spatial and time lags make a singular system. Try a simpler model, or other weights.");
    }

    // (diag(d) A)⁻¹, given A⁻¹ and 1 / d.
    private sealed class ScaledSolver(IBlockSolver inner, double[] inverseScales) : IBlockSolver
    {
        public Block Solve(Block b, Block x) => inner.Solve(b.CopyTo(x).ScaleRows(inverseScales), x);

        public Block SolveTransposed(Block b, Block x) => inner.SolveTransposed(b, x).ScaleRows(inverseScales);
    }
}
