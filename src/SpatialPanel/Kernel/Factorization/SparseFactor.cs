using System.Numerics.Tensors;

namespace SpatialPanel.Kernel;

/// <summary>
/// A = L D U in a fixed order, without pivoting. That is stable for the matrices of spatial models: positive definite,
/// quasi-definite, or I - λW with λ admissible. Solves are refined where the factors show growth all the same.
/// </summary>
internal sealed class SparseFactor : IBlockSolver
{
    private const double GrowthNeedingRefinement = 1e3;

    private readonly SparseAnalysis analysis;
    private readonly CsrMatrix matrix;
    private readonly Triangles factors;
    private readonly bool needsRefinement;
    private CsrMatrix? lowerByRows;
    private CsrMatrix? upperByColumns;

    public SparseFactor(SparseAnalysis analysis, CsrMatrix matrix)
    {
        if (matrix.Columns != analysis.Pattern.Columns && !(matrix.Columns.AsSpan().SequenceEqual(analysis.Pattern.Columns) && matrix.Starts.AsSpan().SequenceEqual(analysis.Pattern.Starts)))
        {
            throw new ArgumentException("The matrix does not have the analysed pattern.", nameof(matrix));
        }

        Work.ThrowIfCancelled();
        (this.analysis, this.matrix, factors) = (analysis, matrix, new Triangles(analysis));
        int[] places = analysis.Structure.Places, position = analysis.Position;
        for (int i = 0; i < matrix.Size; i++)
        {
            for (int k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                int j = matrix.Columns[k];
                ref double entry = ref i == j ? ref factors.Diagonal[position[i]] : ref position[i] < position[j] ? ref factors.Upper[places[k]] : ref factors.Lower[places[k]];
                entry = matrix.Values[k];
            }
        }

        Multifrontal.Factor(analysis, factors);
        foreach (double pivot in factors.Diagonal)
        {
            LogAbsDeterminant += Math.Log(Math.Abs(pivot));
            NegativePivots += pivot < 0 ? 1 : 0;
        }

        needsRefinement = analysis.FactorEntries > 0 && Math.Abs(TensorPrimitives.MaxMagnitude(factors.Lower) * TensorPrimitives.MaxMagnitude(factors.Upper)) > GrowthNeedingRefinement;
    }

    public double LogAbsDeterminant { get; }

    /// <summary>Even when the determinant is positive; zero when a symmetric matrix is positive definite.</summary>
    public int NegativePivots { get; }

    public bool IsSingular => !double.IsFinite(LogAbsDeterminant);

    public Block Solve(Block b, Block x) => Refined(b, x, false);

    public Block SolveTransposed(Block b, Block x) => Refined(b, x, true);

    /// <summary>The inverse on the factor's pattern, at about twice the cost of the factorization.</summary>
    public SelectedInverse Invert() => new(analysis, Multifrontal.Invert(analysis, factors));

    private Block Refined(Block b, Block x, bool transposed)
    {
        if (!needsRefinement)
        {
            return Substitute(b, x, transposed);
        }

        Block wanted = b.Copy(), residual = Block.Uninitialized(b.Rows, b.Columns);
        Substitute(wanted, x, transposed);
        for (int pass = 0; pass < 2; pass++)
        {
            (transposed ? matrix.Transpose : matrix).Multiply(x, residual, -1, 1, wanted);
            x.Add(1, Substitute(residual, residual, transposed));
        }

        return x;
    }

    private Block Substitute(Block b, Block x, bool transposed)
    {
        int[] columns = analysis.Structure.Columns, order = analysis.Order;
        CsrMatrix forward = transposed
            ? upperByColumns ??= SparseAlgebra.Transpose(new CsrMatrix(analysis.Starts, columns, factors.Upper))
            : lowerByRows ??= SparseAlgebra.Transpose(new CsrMatrix(analysis.Starts, columns, factors.Lower));
        double[] backward = transposed ? factors.Lower : factors.Upper;

        // Substitution is sequential in the rows, so threads take panels of columns.
        int n = order.Length, panel = b.Columns >= 64 ? 32 : b.Columns >= 32 ? 16 : 8, panels = Math.Max(1, b.Columns / panel);
        Work.For(panels, (analysis.FactorEntries + (long)n) * panel, (from, to) =>
        {
            for (int p = from; p < to; p++)
            {
                int first = p * panel, width = p == panels - 1 ? b.Columns - first : panel;
                using ScratchLease lease = Block.Rent(n, width, out Block y);
                for (int step = 0; step < n; step++)
                {
                    b.Row(order[step]).Slice(first, width).CopyTo(y.Row(step));
                }

                RowSweep.Run(forward.Starts, forward.Columns, forward.Values, 0, n, 1, -1, y, 1, y, 0, null, y);
                for (int step = 0; step < n; step++)
                {
                    TensorPrimitives.Multiply(y.Row(step), 1 / factors.Diagonal[step], y.Row(step));
                }

                RowSweep.Run(analysis.Starts, columns, backward, n - 1, -1, -1, -1, y, 1, y, 0, null, y);
                for (int step = 0; step < n; step++)
                {
                    y.Row(step).CopyTo(x.Row(order[step])[first..]);
                }
            }
        });
        return x;
    }
}
