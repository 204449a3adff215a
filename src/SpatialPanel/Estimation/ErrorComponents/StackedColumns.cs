using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>Stacked columns that are zero outside one plain or between coordinate, such as time-invariant regressors.</summary>
internal sealed record ColumnGroup(int Coordinate, Block Values);

/// <summary>The n-vectors that stacked columns have in some coordinates, each with its column and its place among those coordinates.</summary>
internal sealed record ColumnPieces(Block Values, int[] Column, int[] Slot);

/// <summary>
/// The stacked columns of a regression in the coordinates of a <see cref="ComponentLayout"/>: first the full n x S
/// panels, then the groups. Their within cross-products are quadratic in λ, and so are computed once.
/// </summary>
internal sealed class StackedColumns
{
    private readonly Matrix<double> squares, mixed, lagged;

    public StackedColumns(ComponentLayout layout, IReadOnlyList<Block> panels, IReadOnlyList<ColumnGroup> groups)
    {
        (Layout, Panels, Groups) = (layout, panels, groups);
        Count = panels.Count + groups.Sum(group => group.Values.Columns);
        Between = Pieces(layout.Plain, layout.Between);
        (squares, mixed, lagged) = (Square(panels.Count), Square(panels.Count), Square(panels.Count));
        using ScratchLease first = Block.Rent(layout.Units, panels.Count, out Block x), second = Block.Rent(layout.Units, panels.Count, out Block wx);
        for (int s = layout.Leading; s < layout.Periods; s++)
        {
            for (int c = 0; c < panels.Count; c++)
            {
                panels[c].CopyColumns(s, 1, x, c);
            }

            layout.W.Matrix.Multiply(x, wx);
            (squares, mixed, lagged) = (squares + x.Cross(x), mixed + (2 * Dense.Symmetrized(x.Cross(wx))), lagged + wx.Cross(wx));
        }

        if (layout.Plain > 0)
        {
            ColumnPieces plain = Pieces(0, 1);
            PlainGram = Square(Count);
            Scatter(plain.Values.Cross(plain.Values), plain, PlainGram);
        }
    }

    public ComponentLayout Layout { get; }

    public IReadOnlyList<Block> Panels { get; }

    public IReadOnlyList<ColumnGroup> Groups { get; }

    public int Count { get; }

    public ColumnPieces Between { get; }

    /// <summary>All columns' cross-products in the plain coordinate, if there is one.</summary>
    public Matrix<double>? PlainGram { get; }

    /// <summary>Adds the cross-products of pieces to those of their columns.</summary>
    public static void Scatter(Matrix<double> ofPieces, ColumnPieces pieces, Matrix<double> gram)
    {
        int[] column = pieces.Column;
        for (int q = 0; q < column.Length; q++)
        {
            for (int p = 0; p < column.Length; p++)
            {
                gram.At(column[p], column[q], gram.At(column[p], column[q]) + ofPieces.At(p, q));
            }
        }
    }

    /// <summary>The panels' within cross-products, weighted by C.</summary>
    public Matrix<double> Within(double lambda) =>
        Matrix<double>.Build.Dense(Panels.Count, Panels.Count, (p, q) => squares.At(p, q) - (lambda * (mixed.At(p, q) - (lambda * lagged.At(p, q)))));

    /// <summary>The derivative in λ of the within sum of squares of Σ weights_c column_c.</summary>
    public double WithinSlope(double lambda, double[] weights)
    {
        double slope = 0;
        for (int q = 0; q < Panels.Count; q++)
        {
            for (int p = 0; p < Panels.Count; p++)
            {
                slope += weights[p] * weights[q] * ((2 * lambda * lagged.At(p, q)) - mixed.At(p, q));
            }
        }

        return slope;
    }

    /// <summary>Σ weights_c column_c, as an n x S panel.</summary>
    public Block Combine(double[] weights)
    {
        var sum = new Block(Layout.Units, Layout.Periods);
        int at = 0;
        foreach (Block panel in Panels)
        {
            sum.Add(weights[at++], panel);
        }

        foreach ((int coordinate, Block values) in Groups)
        {
            sum.AddProduct(1, values, Block.Create(values.Columns, Layout.Periods, (k, s) => s == coordinate ? weights[at + k] : 0));
            at += values.Columns;
        }

        return sum;
    }

    private static Matrix<double> Square(int size) => Matrix<double>.Build.Dense(size, size);

    private ColumnPieces Pieces(int first, int count)
    {
        List<Block> blocks = [.. Panels.Select(panel => panel.Slice(first, count))];
        List<(int Column, int Slot)> places = [.. Enumerable.Range(0, Panels.Count * count).Select(k => (k / count, k % count))];
        int at = Panels.Count;
        foreach ((int coordinate, Block values) in Groups)
        {
            if (coordinate >= first && coordinate < first + count)
            {
                blocks.Add(values);
                places.AddRange(Enumerable.Range(at, values.Columns).Select(column => (column, coordinate - first)));
            }

            at += values.Columns;
        }

        return new ColumnPieces(Block.Join(blocks), [.. places.Select(place => place.Column)], [.. places.Select(place => place.Slot)]);
    }
}
