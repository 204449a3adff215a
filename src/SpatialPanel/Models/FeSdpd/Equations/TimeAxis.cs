using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Operations along each unit's row of periods. C is the covariance of first differences of white noise: 2 on the diagonal
/// and -1 beside it. Where a width is given, each period holds that many values side by side.
/// </summary>
internal static class TimeAxis
{
    /// <summary>x_t - x_{t-1} for the columns from <paramref name="first"/> on.</summary>
    public static Block Difference(Block levels, int first) =>
        levels.Slice(first, levels.Columns - first).Add(-1, levels.Slice(first - 1, levels.Columns - first));

    /// <summary>The levels, less their mean over time, that have these differences.</summary>
    public static Block Within(Block differences)
    {
        var levels = new Block(differences.Rows, differences.Columns + 1);
        Work.For(levels.Rows, 4L * levels.Columns, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                Span<double> row = levels.Row(i);
                double sum = 0;
                for (int t = 1; t < row.Length; t++)
                {
                    sum += row[t] = row[t - 1] + differences[i, t - 1];
                }

                System.Numerics.Tensors.TensorPrimitives.Subtract(row, sum / row.Length, row);
            }
        });
        return levels;
    }

    /// <summary>Helmert's transformation, in place: afterwards a'b is what a'C⁻¹b was.</summary>
    public static Block Whiten(Block x, int width = 1)
    {
        double[] scales = [.. Enumerable.Range(0, x.Columns).Select(at => Math.Sqrt(((at / width) + 1.0) / ((at / width) + 2)))];
        Work.For(x.Rows, 4L * x.Columns, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                Span<double> row = x.Row(i);
                for (int at = 0; at < row.Length; at++)
                {
                    row[at] = scales[at] * (at < width ? row[at] : row[at] + (scales[at - width] * row[at - width]));
                }
            }
        });
        return x;
    }

    /// <summary>x C⁻¹, in place, by a tridiagonal solve.</summary>
    public static Block Weigh(Block x)
    {
        double[] pivots = [.. Enumerable.Range(1, x.Columns).Select(t => t / (t + 1.0))];
        Work.For(x.Rows, 6L * x.Columns, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                Span<double> row = x.Row(i);
                double carried = 0;
                for (int t = 0; t < row.Length; t++)
                {
                    carried = row[t] = pivots[t] * (row[t] + carried);
                }

                for (int t = row.Length - 2; t >= 0; t--)
                {
                    row[t] += pivots[t] * row[t + 1];
                }
            }
        });
        return x;
    }

    /// <summary>x_s - 2x_{s-1} + x_{s-2} in one more column, x being zero before and after its own.</summary>
    public static Block SecondDifference(Block x) => Block.Create(x.Rows, x.Columns + 1, (i, s) => At(x, i, s) - (2 * At(x, i, s - 1)) + At(x, i, s - 2));

    /// <summary>The transpose of <see cref="SecondDifference"/>.</summary>
    public static Block SecondDifferenceTransposed(Block x) => Block.Create(x.Rows, x.Columns - 1, (i, s) => x[i, s] - (2 * x[i, s + 1]) + At(x, i, s + 2));

    private static double At(Block x, int row, int column) => (uint)column < (uint)x.Columns ? x[row, column] : 0;
}
