using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>Many vectors at once: a row for each unit, stored by rows so that inner loops run across the vectors.</summary>
internal sealed class Block
{
    /// <summary>A block of zeros.</summary>
    public Block(int rows, int columns)
        : this(rows, columns, Memory.Zeroed<double>(checked(rows * columns)))
    {
    }

    /// <summary>A view of <paramref name="data"/>; the same array under another shape is a reshape.</summary>
    public Block(int rows, int columns, double[] data)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, rows * columns);
        (Rows, Columns, Data) = (rows, columns, data);
    }

    public int Rows { get; }

    public int Columns { get; }

    public double[] Data { get; }

    public ref double this[int row, int column] => ref Data[(row * Columns) + column];

    public static Block Uninitialized(int rows, int columns) => new(rows, columns, Memory.Uninitialized<double>(checked(rows * columns)));

    /// <summary>Scratch space with arbitrary contents: <c>using var _ = Block.Rent(n, k, out Block scratch);</c></summary>
    public static ScratchLease Rent(int rows, int columns, out Block block)
    {
        ScratchPool? pool = Work.Scratch;
        block = pool?.Take(checked(rows * columns)) is { } array ? new Block(rows, columns, array) : Uninitialized(rows, columns);
        return new ScratchLease(pool, block.Data);
    }

    /// <summary>Fills a block row by row, on one thread.</summary>
    public static Block Create(int rows, int columns, Func<int, int, double> entry)
    {
        Block block = Uninitialized(rows, columns);
        for (int i = 0, at = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                block.Data[at++] = entry(i, j);
            }
        }

        return block;
    }

    public static Block Ones(int rows, int columns) => Create(rows, columns, (_, _) => 1);

    public static Block FromMatrix(Matrix<double> matrix) => new(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());

    /// <summary>The blocks side by side.</summary>
    public static Block Join(params IReadOnlyList<Block> blocks)
    {
        Block joined = Uninitialized(blocks[0].Rows, blocks.Sum(block => block.Columns));
        int at = 0;
        foreach (Block block in blocks)
        {
            block.CopyColumns(0, block.Columns, joined, at);
            at += block.Columns;
        }

        return joined;
    }

    public Span<double> Row(int row) => Data.AsSpan(row * Columns, Columns);

    public double[] Column(int column) => Slice(column, 1).Data;

    /// <summary>A copy of <paramref name="count"/> columns from <paramref name="first"/> on.</summary>
    public Block Slice(int first, int count)
    {
        Block slice = Uninitialized(Rows, count);
        CopyColumns(first, count, slice, 0);
        return slice;
    }

    public void CopyColumns(int first, int count, Block destination, int at) => Work.For(Rows, count + 4, (from, to) =>
    {
        for (int i = from; i < to; i++)
        {
            Row(i).Slice(first, count).CopyTo(destination.Row(i)[at..]);
        }
    });

    public Block Copy() => CopyTo(Uninitialized(Rows, Columns));

    /// <returns>The destination.</returns>
    public Block CopyTo(Block destination)
    {
        if (destination.Data != Data)
        {
            Work.For(Data.Length, 1, (from, to) => Data.AsSpan(from..to).CopyTo(destination.Data.AsSpan(from..to)));
        }

        return destination;
    }

    /// <summary>Sets every entry to zero.</summary>
    public Block Clear()
    {
        Work.For(Data.Length, 1, (from, to) => Data.AsSpan(from..to).Clear());
        return this;
    }

    /// <summary>this *= factor.</summary>
    public Block Scale(double factor)
    {
        Work.For(Data.Length, 1, (from, to) => TensorPrimitives.Multiply(Data.AsSpan(from..to), factor, Data.AsSpan(from..to)));
        return this;
    }

    /// <summary>this = diag(factors) this.</summary>
    public Block ScaleRows(double[] factors)
    {
        Work.For(Rows, Columns + 4, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                TensorPrimitives.Multiply(Row(i), factors[i], Row(i));
            }
        });
        return this;
    }

    /// <summary>this += factor * other.</summary>
    public Block Add(double factor, Block other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Data.Length, Data.Length);
        Work.For(Data.Length, 1, (from, to) => TensorPrimitives.MultiplyAdd(other.Data.AsSpan(from..to), factor, Data.AsSpan(from..to), Data.AsSpan(from..to)));
        return this;
    }

    /// <summary>The sum of all elementwise products.</summary>
    public double Dot(Block other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Data.Length, Data.Length);
        return Work.Sum(Data.Length, 1, 1, (from, to, sum) => sum[0] = Spans.Dot(Data.AsSpan(from..to), other.Data.AsSpan(from..to)))[0];
    }

    /// <summary>The inner product of each column with the same column of <paramref name="other"/>.</summary>
    public double[] ColumnDots(Block other) => Work.Sum(Rows, Columns + 4, Columns, (from, to, sums) =>
    {
        for (int i = from; i < to; i++)
        {
            Spans.AddProducts(Row(i), other.Row(i), sums);
        }
    });

    /// <summary>The inner product of each row with the same row of <paramref name="other"/>.</summary>
    public double[] RowDots(Block other)
    {
        var dots = new double[Rows];
        Work.For(Rows, Columns + 4, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                dots[i] = Spans.Dot(Row(i), other.Row(i));
            }
        });
        return dots;
    }

    public double[] ColumnSums() => Work.Sum(Rows, Columns + 4, Columns, (from, to, sums) =>
    {
        for (int i = from; i < to; i++)
        {
            TensorPrimitives.Add(Row(i), sums, sums);
        }
    });

    /// <summary>this' other.</summary>
    public unsafe Matrix<double> Cross(Block other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Rows, Rows);

        // other' this by rows is this' other by columns, which is how Math.NET stores it.
        double[] product = Work.Sum(Rows, Columns * other.Columns / 4, Columns * other.Columns, (from, to, sums) =>
        {
            fixed (double* left = other.Data, right = Data, result = sums)
            {
                PanelProduct.Add(other.Columns, Columns, to - from, 1, left + ((long)from * other.Columns), 1, other.Columns, right + ((long)from * Columns), Columns, result, Columns);
            }
        });
        return Matrix<double>.Build.Dense(Columns, other.Columns, product);
    }

    /// <summary>this * small. For an n x T block this applies the Kronecker product small' ⊗ I.</summary>
    public Block Times(Matrix<double> small) => new Block(Rows, small.ColumnCount).AddProduct(1, this, FromMatrix(small));

    /// <summary>this += factor * left * right.</summary>
    public unsafe Block AddProduct(double factor, Block left, Block right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((left.Rows, left.Columns, right.Columns), (Rows, right.Rows, Columns));
        Work.For(Rows, left.Columns * (long)Columns / 4, (from, to) =>
        {
            fixed (double* a = left.Data, b = right.Data, c = Data)
            {
                PanelProduct.Add(to - from, Columns, left.Columns, factor, a + ((long)from * left.Columns), left.Columns, 1, b, Columns, c + ((long)from * Columns), Columns);
            }
        });
        return this;
    }

    public Matrix<double> ToMatrix() => Matrix<double>.Build.Dense(Rows, Columns, (i, j) => this[i, j]);
}
