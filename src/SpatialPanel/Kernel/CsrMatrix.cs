using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>An immutable square sparse matrix by rows, with ascending columns in each row. Stored zeros are part of the pattern.</summary>
internal sealed class CsrMatrix(int[] starts, int[] columns, double[] values)
{
    private CsrMatrix? transpose;
    private Block? dense;
    private volatile int symmetry;

    public int Size => Starts.Length - 1;

    public int Count => Starts[^1];

    /// <summary>Row i holds entries Starts[i] up to Starts[i + 1].</summary>
    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public CsrMatrix Transpose => transpose ??= SparseAlgebra.Transpose(this);

    /// <summary>Whether entry (j, i) is stored wherever (i, j) is; the transpose then shares this pattern's arrays.</summary>
    public bool HasSymmetricPattern => (symmetry != 0 ? symmetry : symmetry = SparseAlgebra.IsPatternSymmetric(this) ? 1 : -1) > 0;

    /// <summary>Whether so many entries are stored that the matrix is of order n² anyway.</summary>
    public bool IsMostlyFull => Count > 0.3 * Size * Size;

    public double this[int row, int column] => Find(row, column) is >= 0 and int at ? Values[at] : 0;

    public static CsrMatrix Diagonal(double[] diagonal) => new([.. Enumerable.Range(0, diagonal.Length + 1)], [.. Enumerable.Range(0, diagonal.Length)], diagonal);

    public static CsrMatrix Identity(int size) => Diagonal([.. Enumerable.Repeat(1.0, size)]);

    /// <summary>Entries in any order; those in the same place are added.</summary>
    public static CsrMatrix FromEntries(int size, IEnumerable<(int Row, int Column, double Value)> entries) => SparseAlgebra.Assemble(size, [.. entries]);

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row]..Starts[row + 1]);

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Starts[row]..Starts[row + 1]);

    /// <summary>The position of an entry in <see cref="Values"/>, or -1.</summary>
    public int Find(int row, int column) => ColumnsOf(row).BinarySearch(column) is >= 0 and int offset ? Starts[row] + offset : -1;

    /// <summary>Other values on the same pattern.</summary>
    public CsrMatrix WithValues(double[] replacement) => new(Starts, Columns, replacement) { symmetry = symmetry };

    /// <summary>The same pattern, with entry(row, column, value) in each place.</summary>
    public CsrMatrix Map(Func<int, int, double, double> entry)
    {
        double[] mapped = Memory.Uninitialized<double>(Count);
        Work.For(Size, 4 + (4L * Count / Math.Max(1, Size)), (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                for (int k = Starts[i]; k < Starts[i + 1]; k++)
                {
                    mapped[k] = entry(i, Columns[k], Values[k]);
                }
            }
        });
        return WithValues(mapped);
    }

    /// <summary>tr(this other).</summary>
    public double TraceOfProduct(CsrMatrix other)
    {
        double trace = 0;
        for (int i = 0; i < Size; i++)
        {
            for (int k = Starts[i]; k < Starts[i + 1]; k++)
            {
                trace += Values[k] * other[Columns[k], i];
            }
        }

        return trace;
    }

    public double[] RowSums(bool absolute = false)
    {
        var sums = new double[Size];
        Work.For(Size, 2 + (Count / Math.Max(1, Size)), (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                double sum = 0;
                foreach (double value in ValuesOf(i))
                {
                    sum += absolute ? Math.Abs(value) : value;
                }

                sums[i] = sum;
            }
        });
        return sums;
    }

    /// <summary>A x, in a new block.</summary>
    public Block Times(Block x) => Multiply(x, Block.Uninitialized(Size, x.Columns));

    public double[] Times(double[] x) => Times(new Block(Size, 1, x)).Data;

    /// <summary>y = alpha A x + beta z + gamma u in one pass. y may be z or u, but not x.</summary>
    /// <returns>y.</returns>
    public Block Multiply(Block x, Block y, double alpha = 1, double beta = 0, Block? z = null, double gamma = 0, Block? u = null)
    {
        int length = Size * x.Columns;
        if (x.Rows != Size || y.Data.Length != length || (z ?? y).Data.Length != length || (u ?? y).Data.Length != length || (length > 0 && x.Data == y.Data))
        {
            throw new ArgumentException("The blocks must have one shape, and the product cannot overwrite its input.");
        }

        if (Size >= 200 && x.Columns >= 4 && IsMostlyFull)
        {
            return MultiplyDense(x, y, alpha, beta, z, gamma, u);
        }

        Work.For(Size, (2 + (Count / Math.Max(1, Size))) * (1L + (x.Columns / 2)), (from, to) => RowSweep.Run(Starts, Columns, Values, from, to, 1, alpha, x, beta, z, gamma, u, y));
        return y;
    }

    public Matrix<double> ToDense() => ToBlock().ToMatrix();

    private Block ToBlock()
    {
        var block = new Block(Size, Size);
        for (int i = 0; i < Size; i++)
        {
            for (int k = Starts[i]; k < Starts[i + 1]; k++)
            {
                block[i, Columns[k]] = Values[k];
            }
        }

        return block;
    }

    // The tiled dense product is several times faster than a sweep over full rows.
    private Block MultiplyDense(Block x, Block y, double alpha, double beta, Block? z, double gamma, Block? u)
    {
        using ScratchLease lease = Block.Rent(Size, x.Columns, out Block sum);
        sum.Clear().AddProduct(alpha, dense ??= ToBlock(), x);
        if (z is not null)
        {
            sum.Add(beta, z);
        }

        return (u is null ? sum : sum.Add(gamma, u)).CopyTo(y);
    }
}
