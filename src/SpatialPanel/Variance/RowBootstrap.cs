using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>The bootstrap that draws n whole rows, with replacement, from a panel r centred in each column.</summary>
internal sealed class RowBootstrap(Block residuals)
{
    private readonly Block rows = residuals.Copy().RemoveColumnMeans();

    /// <summary>Resampled panels side by side; in panel k, unit i receives row source(k, i). Units are filled in order.</summary>
    public Block Draw(int count, Func<int, int, int> source)
    {
        Block panels = Block.Uninitialized(rows.Rows, count * rows.Columns);
        for (int unit = 0; unit < rows.Rows; unit++)
        {
            for (int k = 0; k < count; k++)
            {
                rows.Row(source(k, unit)).CopyTo(panels.Row(unit)[(k * rows.Columns)..]);
            }
        }

        return panels;
    }

    /// <summary>
    /// The covariance over infinitely many draws of the linear forms, then the quadratic ones. With V the covariance of
    /// the rows and g_ki the part of form k that involves unit i alone, entry (k, l) is
    /// Σ_i Cov(g_ki, g_li) + 2 tr(V Q_k V Q_l) - 2 Σ_i tr(V Q_k[i] V Q_l[i]).
    /// </summary>
    public Matrix<double> Covariance(LinearForms linear, QuadraticForms quadratic)
    {
        int n = rows.Rows, size = linear.Count + quadratic.Count;
        Block[] diagonals = quadratic.Diagonals;
        Block squares = Squares(quadratic.Times);
        Matrix<double> v = rows.Cross(rows) / n, fourth = squares.Cross(squares) / n, third = linear.Time.TransposeThisAndMultiply(rows.Cross(squares)) / n;
        Matrix<double> ownProducts = Dense.Symmetrized(diagonals[0].Cross(diagonals[^1]));
        double[][] left = [.. quadratic.Times.Select(e => (v * e).ToColumnMajorArray())], right = [.. quadratic.Times.Select(e => (e * v).ToColumnMajorArray())];
        int[] quadraticOwner = Array.ConvertAll(quadratic.Owner, k => linear.Count + k);

        Matrix<double> covariance = Matrix<double>.Build.Dense(size, size);
        void Add(int[] first, int[] second, Matrix<double> byTerm)
        {
            foreach ((int a, int b, double value) in byTerm.EnumerateIndexed())
            {
                covariance[first[a], second[b]] += value;
            }
        }

        Add(linear.Owner, linear.Owner, linear.Space.Cross(linear.Space).PointwiseMultiply(linear.Time.TransposeThisAndMultiply(v * linear.Time)));
        foreach (Block diagonal in diagonals)
        {
            Add(linear.Owner, quadraticOwner, 2.0 / diagonals.Length * linear.Space.Cross(diagonal).PointwiseMultiply(third));
        }

        Add(quadraticOwner, quadraticOwner, ownProducts.MapIndexed((a, b, own) => (own * fourth[a, b]) + (2 * Spans.Dot(left[a], right[b]) * (quadratic.Traces[a, b] - own)), Zeros.Include));
        return Dense.Symmetrized(covariance);
    }

    // r_i' E r_i for each row and each E, centred.
    private Block Squares(Matrix<double>[] times)
    {
        Block squares = Block.Uninitialized(rows.Rows, times.Length);
        using ScratchLease lease = Block.Rent(rows.Rows, rows.Columns, out Block product);
        for (int term = 0; term < times.Length; term++)
        {
            new Block(rows.Rows, 1, product.Clear().AddProduct(1, rows, Block.FromMatrix(times[term])).RowDots(rows)).CopyColumns(0, 1, squares, term);
        }

        return squares.RemoveColumnMeans();
    }
}
