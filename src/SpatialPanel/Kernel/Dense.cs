using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>Small dense systems in parameters of any units: each is rescaled first, so that a regressor times 1e9 does no harm.</summary>
internal static class Dense
{
    /// <summary>The inverse of a general matrix, or null if it is singular to working precision.</summary>
    public static Matrix<double>? TryInvert(Matrix<double> a)
    {
        if (!a.ForAll(double.IsFinite))
        {
            return null;
        }

        // Ruiz's equilibration, in powers of two so that it adds no rounding.
        int n = a.RowCount;
        Matrix<double> scaled = a.Clone();
        double[] rows = [.. Enumerable.Repeat(1.0, n)], columns = [.. rows];
        for (int pass = 0; pass < 10; pass++)
        {
            bool byDiagonal = pass == 0 && a.Diagonal().ForAll(value => value != 0);
            double[] r = [.. scaled.EnumerateRows().Select((row, i) => InverseRoot(byDiagonal ? Math.Abs(row[i]) : row.AbsoluteMaximum()))];
            double[] c = byDiagonal ? r : [.. scaled.EnumerateColumns().Select(column => InverseRoot(column.AbsoluteMaximum()))];
            if (r.Concat(c).All(factor => factor == 1))
            {
                break;
            }

            scaled.MapIndexedInplace((i, j, value) => value * r[i] * c[j]);
            for (int i = 0; i < n; i++)
            {
                (rows[i], columns[i]) = (rows[i] * r[i], columns[i] * c[i]);
            }
        }

        Matrix<double> inverse = scaled.LU().Inverse();
        return inverse.L1Norm() * scaled.L1Norm() < 1e14 ? inverse.MapIndexed((i, j, value) => value * columns[i] * rows[j]) : null;
    }

    /// <summary>The lower Cholesky factor of a symmetric matrix, or null if it is not positive definite.</summary>
    public static Matrix<double>? TryCholesky(Matrix<double> a)
    {
        if (!a.ForAll(double.IsFinite) || a.Diagonal().Exists(value => value <= 0))
        {
            return null;
        }

        try
        {
            return a.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            // Math.NET has no other way to say "not positive definite".
            return null;
        }
    }

    public static Matrix<double> Symmetrized(Matrix<double> a) => (a + a.Transpose()) / 2;

    /// <summary>map middle map', exactly symmetric: the covariance of map x, given that of x.</summary>
    public static Matrix<double> Around(Matrix<double> map, Matrix<double> middle) => Symmetrized((map * middle).TransposeAndMultiply(map));

    public static Matrix<double> Select(Matrix<double> a, IReadOnlyList<int> rows, IReadOnlyList<int> columns) =>
        Matrix<double>.Build.Dense(rows.Count, columns.Count, (i, j) => a[rows[i], columns[j]]);

    /// <summary>f(A) for a symmetric A, such as its square root.</summary>
    public static Matrix<double> SymmetricFunction(Matrix<double> a, Func<double, double> f)
    {
        var decomposition = Symmetrized(a).Evd(Symmetricity.Symmetric);
        Matrix<double> vectors = decomposition.EigenVectors;
        double[] values = [.. decomposition.EigenValues.Select(value => f(value.Real))];
        return vectors.MapIndexed((_, j, value) => value * values[j]).TransposeAndMultiply(vectors);
    }

    /// <summary>
    /// The first column that earlier ones explain, with the columns it depends on, from a matrix of cross-products.
    /// A column also counts as dependent when nothing is left of <paramref name="originalSquares"/>, its size before effects were removed.
    /// </summary>
    public static (int Column, int[] DependsOn)? FirstDependentColumn(Matrix<double> gram, IReadOnlyList<double>? originalSquares = null)
    {
        int n = gram.RowCount;
        var l = new Block(n, n);
        for (int j = 0; j < n; j++)
        {
            if (!(gram[j, j] > 1e-24 * (originalSquares?[j] ?? 0)))
            {
                return (j, []);
            }

            Span<double> row = l.Row(j);
            for (int k = 0; k < j; k++)
            {
                row[k] = ((gram[j, k] / Math.Sqrt(gram[j, j]) / Math.Sqrt(gram[k, k])) - Spans.Dot(row[..k], l.Row(k)[..k])) / l[k, k];
            }

            double unexplained = 1 - Spans.Dot(row[..j], row[..j]);
            if (unexplained < 1e-12)
            {
                for (int k = j - 1; k >= 0; k--)
                {
                    row[k] /= l[k, k];
                    Spans.AddScaled(-row[k], l.Row(k)[..k], row[..k]);
                }

                return (j, [.. Enumerable.Range(0, j).Where(k => Math.Abs(l[j, k]) > 1e-5)]);
            }

            row[j] = Math.Sqrt(unexplained);
        }

        return null;
    }

    private static double InverseRoot(double size) => size > 0 ? Math.ScaleB(1, -Math.ILogB(size) / 2) : 1;
}
