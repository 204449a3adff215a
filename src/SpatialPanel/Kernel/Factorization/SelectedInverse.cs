namespace SpatialPanel.Kernel;

/// <summary>
/// Exact entries of A⁻¹ wherever A or A' has an entry. Store zeros in A to widen that pattern.
/// </summary>
internal sealed class SelectedInverse(SparseAnalysis analysis, Triangles inverse)
{
    public double this[int row, int column]
    {
        get
        {
            int a = analysis.Position[row], b = analysis.Position[column];
            if (a == b)
            {
                return inverse.Diagonal[a];
            }

            int place = analysis.Place(analysis.Structure.Columns, a, b);
            ArgumentOutOfRangeException.ThrowIfNegative(place, nameof(column));
            return a < b ? inverse.Upper[place] : inverse.Lower[place];
        }
    }

    public double[] Diagonal() => [.. analysis.Position.Select(step => inverse.Diagonal[step])];

    /// <summary>Every entry; the factors must be full.</summary>
    public Block Whole()
    {
        int[] order = analysis.Order;
        Block whole = Block.Uninitialized(order.Length, order.Length);
        for (int a = 0, at = 0; a < order.Length; a++)
        {
            whole[order[a], order[a]] = inverse.Diagonal[a];
            for (int b = a + 1; b < order.Length; b++, at++)
            {
                (whole[order[a], order[b]], whole[order[b], order[a]]) = (inverse.Upper[at], inverse.Lower[at]);
            }
        }

        return whole;
    }

    /// <summary>diag(M A⁻¹), for M inside the pattern.</summary>
    public double[] DiagonalOfProduct(CsrMatrix m) => m.Map((i, j, value) => value * this[j, i]).RowSums();

    /// <summary>tr(M A⁻¹), for M inside the pattern.</summary>
    public double TraceOfProduct(CsrMatrix m) => DiagonalOfProduct(m).Sum();
}
