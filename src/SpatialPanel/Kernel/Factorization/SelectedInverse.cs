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

    /// <summary>diag(M A⁻¹), for M inside the pattern.</summary>
    public double[] DiagonalOfProduct(CsrMatrix m) => m.Map((i, j, value) => value * this[j, i]).RowSums();

    /// <summary>tr(M A⁻¹), for M inside the pattern.</summary>
    public double TraceOfProduct(CsrMatrix m) => DiagonalOfProduct(m).Sum();
}
