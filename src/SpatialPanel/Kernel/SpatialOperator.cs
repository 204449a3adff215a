namespace SpatialPanel.Kernel;

/// <summary>
/// A weights matrix as the estimators see it: in the kernel's unit order, with everything that depends on W alone
/// cached. Roles that share a matrix share one instance, so <c>==</c> tells whether they commute trivially.
/// </summary>
internal sealed class SpatialOperator
{
    // Sweeps of W over one vector that cost about as much as ordering and analysing it.
    private const double AnalysisCostInSweeps = 1_500;
    private const double MostSeriesSweeps = 150;

    public SpatialOperator(CsrMatrix matrix)
    {
        Matrix = matrix;
        Spectrum = new Spectrum(matrix, () => Graph);
    }

    public CsrMatrix Matrix { get; }

    public int Size => Matrix.Size;

    public Spectrum Spectrum { get; }

    /// <summary>For any table that depends on this matrix alone.</summary>
    public Cache Cache { get; } = new();

    public Graph Graph => Cache.Get(nameof(Graph), () => new Graph(Matrix));

    public bool RowsSumToOne => Cache.Get(nameof(RowsSumToOne), () => Array.TrueForAll(Matrix.RowSums(), sum => Math.Abs(sum - 1) < 1e-9));

    public double BasisRadius => Spectrum.RadiusBound > 0 ? Spectrum.RadiusBound : 1;

    /// <summary>The analysis of I - λW, or of I - diag(φ) W; null where the factors would be too large.</summary>
    public SparseAnalysis? Analysis => Cache.Get(nameof(Analysis), () => Graph.IsTooEntangled ? null : SparseAnalysis.TryCreate(FilterPattern));

    private CsrMatrix FilterPattern => Cache.Get(nameof(FilterPattern), () => SparseAlgebra.Add(0, CsrMatrix.Identity(Size), 1, Matrix));

    public PolynomialBasis Basis(int degree) => Cache.Get((nameof(Basis), degree), () => new PolynomialBasis(Spectrum.IsReal, BasisRadius, degree));

    /// <summary>W x, in a new block.</summary>
    public Block Times(Block x) => Matrix.Times(x);

    /// <summary>y = (I - λW) x; y cannot be x.</summary>
    public Block Filter(double lambda, Block x, Block y) => Matrix.Multiply(x, y, -lambda, 1, x);

    public Block Filter(double lambda, Block x) => Filter(lambda, x, Block.Uninitialized(x.Rows, x.Columns));

    /// <summary>y = (I - λW)' x; y cannot be x.</summary>
    public Block FilterTransposed(double lambda, Block x, Block y) => Matrix.Transpose.Multiply(x, y, -lambda, 1, x);

    /// <summary>I - λW, on the pattern of <see cref="Analysis"/>.</summary>
    public CsrMatrix FilterMatrix(double lambda) => FilterPattern.Map((i, j, value) => (i == j ? 1 : 0) - (lambda * value));

    /// <summary>I - diag(φ) W, on the pattern of <see cref="Analysis"/>.</summary>
    public CsrMatrix FilterMatrix(double[] phi) => FilterPattern.Map((i, j, value) => (i == j ? 1 : 0) - (phi[i] * value));

    /// <summary>The factors of I - λW.</summary>
    public SparseFactor Factor(double lambda) => Analysis?.Factor(FilterMatrix(lambda)) ?? throw new NoSolutionException(
        $"A spatial parameter of {Phrase.Number(lambda)} needs a sparse factorization here, and this W of {Phrase.Count(Size, "unit")} fills in too much for one. "
        + "Use automatic accuracy if you asked for exact; otherwise the parameter is at the edge of its range, so try a simpler model or sparser weights.");

    /// <summary>(I - λW)⁻¹ for an admissible λ, by the route that is quickest for about <paramref name="columns"/> right-hand sides in all.</summary>
    public IBlockSolver Inverse(double lambda, long columns, double tolerance = 1e-13)
    {
        if (lambda == 0 || Matrix.Count == 0)
        {
            return IdentitySolver.Instance;
        }

        if (Size >= 200 && Matrix.IsMostlyFull && 4 * columns >= Size && Analysis?.FactorEntries == Size * (Size - 1L) / 2)
        {
            return new FullInverse(Factor(lambda).Invert().Whole());
        }

        double strength = Math.Abs(lambda) * Spectrum.RadiusBound;
        double sweeps = SeriesSolver.SweepsFor(strength, Spectrum.IsReal, tolerance);
        double vectorSweeps = Math.Max(columns, 4) * Math.Min(sweeps, 4 * MostSeriesSweeps);
        if ((Size <= 2_000 || vectorSweeps > AnalysisCostInSweeps || strength >= 1) && Analysis is { } analysis)
        {
            double direct = analysis.MultiplyAdds + ((40.0 + (2 * columns)) * analysis.FactorEntries) + (12.0 * columns * Size);
            if (strength >= 1 || (direct < vectorSweeps * (Matrix.Count + (4.0 * Size)) && analysis.FactorEntries < 40_000_000))
            {
                return analysis.Factor(FilterMatrix(lambda));
            }
        }

        return sweeps <= MostSeriesSweeps
            ? new SeriesSolver(Matrix, lambda, strength, Spectrum.IsReal, (int)sweeps)
            : new KrylovSolver(FilterMatrix(lambda), tolerance);
    }
}
