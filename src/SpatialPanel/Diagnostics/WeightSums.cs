using SpatialPanel.Kernel;

namespace SpatialPanel.Diagnostics;

/// <summary>The sums of W in the moments of quadratic forms e'We: Cliff and Ord's S0, S1 and S2.</summary>
/// <param name="Total">1'W1.</param>
/// <param name="SymmetricSquares">tr(W'W + WW).</param>
/// <param name="MarginSquares">|W1 + W'1|².</param>
internal sealed record WeightSums(double Total, double SymmetricSquares, double MarginSquares)
{
    public static WeightSums Of(SpatialOperator w) => w.Cache.Get(typeof(WeightSums), () =>
    {
        CsrMatrix both = SparseAlgebra.Add(1, w.Matrix, 1, w.Matrix.Transpose);
        double[] margins = both.RowSums();
        return new WeightSums(margins.Sum() / 2, Spans.Dot(both.Values, both.Values) / 2, Spans.Dot(margins, margins));
    });
}
