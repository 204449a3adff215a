using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>
/// Estimates of Var S for S = Σ_i b_i + Σ_{j&lt;i} s_ij, a sum of each unit's own terms b_i and of pair terms s_ij = s_ji.
/// Every block has a row for each unit and a column for each equation; s_i is Σ_{j≠i} s_ij.
/// </summary>
internal static class OuterProducts
{
    /// <summary>The outer product of martingale differences: Σ g_i g_i', g_i = b_i + Σ_{j&lt;i} s_ij. It depends on the order of the units.</summary>
    public static Matrix<double> Ordered(Block own, Block earlierPairs)
    {
        Block terms = own.Copy().Add(1, earlierPairs);
        return terms.Cross(terms);
    }

    /// <summary>Σ b_i b_i' + ½ Σ s_i s_i': the same expectation, with no triangular part.</summary>
    public static Matrix<double> OrderFree(Block own, Block allPairs) => own.Cross(own) + (allPairs.Cross(allPairs) / 2);

    /// <summary>The mean of <see cref="Ordered"/> over all orders; <paramref name="pairSquares"/> is Σ_{i≠j} s_ij s_ij'.</summary>
    public static Matrix<double> OrderAveraged(Block own, Block allPairs, Matrix<double> pairSquares) =>
        own.Cross(own) + Dense.Symmetrized(own.Cross(allPairs)) + (allPairs.Cross(allPairs) / 3) + (pairSquares / 6);

    /// <summary>
    /// Σ r_i r_i' + Σ_{i≠j} Q_ij Q_ji' for S = Σ r_i, where r_i has mean zero given the other units and Q_ij is its part that
    /// involves unit j. Unbiased and free of order, but not always positive definite.
    /// </summary>
    public static Matrix<double> Pairwise(Block unitTerms, Matrix<double> crossedPairs) => unitTerms.Cross(unitTerms) + Dense.Symmetrized(crossedPairs);
}
