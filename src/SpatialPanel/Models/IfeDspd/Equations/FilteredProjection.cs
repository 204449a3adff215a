using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// 𝐌 = I - F†(F†'F†)⁻¹F†' with F† = B3 (F ⊗ I), equation (4.5). Applying it is one sparse solve of order n rank F.
/// Loadings for k vectors are an n x (rank k) block, factor after factor.
/// </summary>
internal sealed class FilteredProjection
{
    private readonly StackedSystem filter;
    private readonly Matrix<double> f;
    private readonly SparseFactor? normal;

    /// <param name="filter">B3.</param>
    /// <param name="f">F.</param>
    /// <param name="units">n.</param>
    /// <param name="analyse">The analysis of F†'F†, whose pattern is the same at every point.</param>
    public FilteredProjection(StackedSystem filter, Matrix<double> f, int units, Func<CsrMatrix, SparseAnalysis> analyse)
    {
        (this.filter, this.f) = (filter, f);
        if (Rank > 0)
        {
            CsrMatrix matrix = NormalMatrix(units);
            normal = analyse(matrix).Factor(matrix);
        }
    }

    private int Rank => f.ColumnCount;

    /// <summary>(F†'F†)⁻¹ F†' v.</summary>
    public Block Loadings(IReadOnlyList<Block?> v)
    {
        Block shape = v.OfType<Block>().First();
        Block[] sums = [.. Enumerable.Range(0, Rank).Select(_ => new Block(shape.Rows, shape.Columns))];
        for (int t = 0; t < v.Count && Rank > 0; t++)
        {
            Block? image = v[t] is { } block ? filter.Filter(t, block, transposed: true) : null;
            for (int c = 0; c < Rank && image is not null; c++)
            {
                sums[c].Add(f[t, c], image);
            }
        }

        Block loadings = Rank == 0 ? new Block(shape.Rows, 0) : Block.Join(sums), stacked = new(shape.Rows * Rank, shape.Columns, loadings.Data);
        normal?.Solve(stacked, stacked);
        return loadings;
    }

    /// <summary>𝐌 v.</summary>
    public Block[] Apply(IReadOnlyList<Block?> v) => Remove(v, Loadings(v));

    /// <summary>v - F† loadings.</summary>
    public Block[] Remove(IReadOnlyList<Block?> v, Block loadings)
    {
        (int n, int k) = (loadings.Rows, v.OfType<Block>().First().Columns);
        Block[] byFactor = [.. Enumerable.Range(0, Rank).Select(c => loadings.Slice(c * k, k))];
        return [.. v.Select((block, t) =>
        {
            Block fitted = filter.Filter(t, Enumerable.Range(0, Rank).Aggregate(new Block(n, k), (sum, c) => sum.Add(-f[t, c], byFactor[c])));
            return block is null ? fitted : fitted.Add(1, block);
        })];
    }

    // Σ_t B_t'B_t ⊗ f_t f_t', with unit i's factor c in row i rank + c.
    private CsrMatrix NormalMatrix(int units) => Enumerable.Range(0, f.RowCount).Select(t =>
    {
        CsrMatrix b = filter.FilterMatrix(t, units);
        return Kronecker(SparseAlgebra.Product(b.Transpose, b), f.Row(t));
    }).Aggregate((sum, next) => SparseAlgebra.Add(1, sum, 1, next));

    private CsrMatrix Kronecker(CsrMatrix a, Vector<double> factor)
    {
        int rank = Rank, at = 0;
        int[] starts = new int[(a.Size * rank) + 1], columns = new int[a.Count * rank * rank];
        var values = new double[columns.Length];
        for (int row = 0; row < a.Size * rank; starts[++row] = at)
        {
            (int i, int c) = Math.DivRem(row, rank);
            for (int k = a.Starts[i]; k < a.Starts[i + 1]; k++)
            {
                for (int d = 0; d < rank; d++, at++)
                {
                    (columns[at], values[at]) = ((a.Columns[k] * rank) + d, a.Values[k] * factor[c] * factor[d]);
                }
            }
        }

        return new CsrMatrix(starts, columns, values);
    }
}
