using System.Numerics;

namespace SpatialPanel.Kernel;

/// <summary>tr f(W) = Re Σ_q weight_q f(node_q): the eigenvalues with unit weights, or a rule made from W's moments.</summary>
internal sealed record TraceRule(Complex[] Nodes, Complex[] Weights)
{
    public double Trace(Func<Complex, Complex> f)
    {
        double trace = 0;
        for (int q = 0; q < Nodes.Length; q++)
        {
            trace += (Weights[q] * f(Nodes[q])).Real;
        }

        return trace;
    }
}

/// <summary>diag p_j(W) for a polynomial basis, from which the diagonal of any smooth function of W follows by one small product.</summary>
/// <param name="Basis">The polynomials.</param>
/// <param name="Columns">diag p_j(W) in column j.</param>
internal sealed record DiagonalTable(PolynomialBasis Basis, Block Columns)
{
    /// <summary>diag f(W), a column for each function.</summary>
    public Block Diagonals(params Func<Complex, Complex>[] functions)
    {
        double[][] coefficients = [.. functions.Select(Basis.Coefficients)];
        return new Block(Columns.Rows, functions.Length).AddProduct(1, Columns, Block.Create(Basis.Degree + 1, functions.Length, (j, f) => coefficients[f][j]));
    }
}
