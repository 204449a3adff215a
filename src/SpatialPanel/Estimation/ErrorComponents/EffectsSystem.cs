using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The sparse matrix P = diag(C_k) + X ⊗ C of the components' normal equations, with C_k = I, or C_μ for the component
/// with its own process. A unit's components are adjacent. The pattern is analysed once, and kept with W.
/// </summary>
internal sealed class EffectsSystem
{
    private const long MostEntries = 120_000_000;

    private readonly int components;
    private readonly Entry[] entries;
    private readonly SparseAnalysis analysis;

    private EffectsSystem(int components, Entry[] entries, SparseAnalysis analysis) => (this.components, this.entries, this.analysis) = (components, entries, analysis);

    /// <summary>The doubles that a factorization and its selected inverse hold.</summary>
    public double Doubles => (8.0 * analysis.FactorEntries) + (10.0 * entries.Length);

    /// <summary>Null where the factors would be too large.</summary>
    public static EffectsSystem? For(ComponentLayout layout) =>
        layout.W.Cache.Get((typeof(EffectsSystem), layout.Components, layout.OwnW), () => Create(layout.W, layout.OwnW, layout.Components));

    public SparseFactor Factor(Matrix2 x, double lambda, double ownLambda)
    {
        var values = new double[entries.Length];
        for (int k = 0; k < values.Length; k++)
        {
            ref readonly Entry e = ref entries[k];
            values[k] = (x[e.Row % components, e.Column % components] * e.Error.At(lambda)) + e.Prior.At(ownLambda);
        }

        return analysis.Factor(analysis.Pattern.WithValues(values));
    }

    /// <summary>The derivatives of log|P| in X, λ and λ_μ.</summary>
    public (Matrix2 X, double Lambda, double OwnLambda) LogDeterminantSlopes(SparseFactor factor, Matrix2 x, double lambda, double ownLambda)
    {
        SelectedInverse inverse = factor.Invert();
        Span<double> byX = stackalloc double[4];
        double byLambda = 0, byOwnLambda = 0;
        foreach (ref readonly Entry e in entries.AsSpan())
        {
            (int k, int l, double value) = (e.Row % components, e.Column % components, inverse[e.Column, e.Row]);
            byX[(2 * k) + l] += value * e.Error.At(lambda);
            byLambda += value * x[k, l] * e.Error.Slope(lambda);
            byOwnLambda += value * e.Prior.Slope(ownLambda);
        }

        return (new Matrix2(byX[0], byX[1], byX[2], byX[3]), byLambda, byOwnLambda);
    }

    private static EffectsSystem? Create(SpatialOperator w, SpatialOperator? own, int q)
    {
        if (new[] { w, own }.OfType<SpatialOperator>().Any(each => q * q * SparseAlgebra.ProductBound(each.Matrix.Transpose, each.Matrix) > MostEntries || each.Analysis is null))
        {
            return null;
        }

        (CsrMatrix Sum, CsrMatrix Square) error = Powers(w.Matrix), prior = own is null ? error : Powers(own.Matrix);
        CsrMatrix links = new[] { error.Sum, error.Square, prior.Sum, prior.Square }.Aggregate(CsrMatrix.Identity(w.Size), (union, part) => SparseAlgebra.Add(1, union, 1, part));
        var entries = new Entry[q * q * links.Count];
        var starts = new int[(q * w.Size) + 1];
        for (int row = 0, at = 0; row < q * w.Size; starts[++row] = at)
        {
            (int i, int k) = Math.DivRem(row, q);
            foreach (int j in links.ColumnsOf(i))
            {
                var identity = new Quadratic(i == j ? 1 : 0, 0, 0);
                Quadratic ofError = identity with { Sum = error.Sum[i, j], Square = error.Square[i, j] };
                Quadratic ofPrior = own is not null && k == q - 1 ? identity with { Sum = prior.Sum[i, j], Square = prior.Square[i, j] } : identity;
                for (int l = 0; l < q; l++)
                {
                    entries[at++] = new Entry(row, (j * q) + l, ofError, k == l ? ofPrior : default);
                }
            }
        }

        var pattern = new CsrMatrix(starts, Array.ConvertAll(entries, e => e.Column), new double[entries.Length]);
        return SparseAnalysis.TryCreate(pattern) is { } analysis ? new EffectsSystem(q, entries, analysis) : null;
    }

    private static (CsrMatrix Sum, CsrMatrix Square) Powers(CsrMatrix w) => (SparseAlgebra.Add(1, w, 1, w.Transpose), SparseAlgebra.Product(w.Transpose, w));

    // An entry of I - λ(W + W') + λ²W'W.
    private readonly record struct Quadratic(double Identity, double Sum, double Square)
    {
        public double At(double lambda) => Identity - (lambda * (Sum - (lambda * Square)));

        public double Slope(double lambda) => (2 * lambda * Square) - Sum;
    }

    private readonly record struct Entry(int Row, int Column, Quadratic Error, Quadratic Prior);
}
