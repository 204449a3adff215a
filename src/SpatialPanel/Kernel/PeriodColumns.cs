using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>Operations on blocks whose columns are periods. Those that return the block work in place.</summary>
internal static class PeriodColumns
{
    /// <summary>Applies each period's operator to its column, in a new block. Neighbouring periods with one operator go together.</summary>
    public static Block ByPeriod<T>(this Block block, Func<int, T> operatorOf, Func<T, Block, Block> apply)
        where T : class
    {
        List<Block> images = [];
        for (int first = 0, end; first < block.Columns; first = end)
        {
            T shared = operatorOf(first);
            for (end = first + 1; end < block.Columns && operatorOf(end) == shared;)
            {
                end++;
            }

            images.Add(apply(shared, block.Slice(first, end - first)));
        }

        return images.Count == 1 ? images[0] : Block.Join(images);
    }

    public static Block SubtractFromRows(this Block block, double[] values) =>
        block.EachRow(i => TensorPrimitives.Subtract(block.Row(i), values, block.Row(i)));

    public static Block RemoveColumnMeans(this Block block) => block.SubtractFromRows([.. block.ColumnSums().Select(sum => sum / block.Rows)]);

    /// <summary>Each row's mean, as a column.</summary>
    public static Block RowMeans(this Block block) => block.Times(Matrix<double>.Build.Dense(block.Columns, 1, 1.0 / block.Columns));

    /// <summary>Removes each row's mean from a range of columns.</summary>
    public static Block RemoveRowMeans(this Block block, int first, int count) => block.EachRow(i =>
    {
        Span<double> values = block.Row(i).Slice(first, count);
        TensorPrimitives.Subtract(values, Spans.Sum(values) / count, values);
    });

    /// <summary>block -= other diag(factor).</summary>
    public static Block SubtractScaledColumns(this Block block, Block other, Func<int, double> factor)
    {
        double[] negated = [.. Enumerable.Range(0, block.Columns).Select(column => -factor(column))];
        return block.EachRow(i => Spans.AddProducts(other.Row(i), negated, block.Row(i)));
    }

    /// <summary>The elementwise product, in a new block.</summary>
    public static Block Elementwise(this Block block, Block other)
    {
        Block product = Block.Uninitialized(block.Rows, block.Columns);
        TensorPrimitives.Multiply<double>(block.Data, other.Data, product.Data);
        return product;
    }

    private static Block EachRow(this Block block, Action<int> change)
    {
        Work.For(block.Rows, block.Columns + 8, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                change(i);
            }
        });
        return block;
    }
}
