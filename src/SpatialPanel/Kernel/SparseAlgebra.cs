namespace SpatialPanel.Kernel;

/// <summary>Operations that make a new sparse pattern. A pattern depends on the operands' patterns alone, never on their values.</summary>
internal static class SparseAlgebra
{
    public static CsrMatrix Assemble(int size, ReadOnlySpan<(int Row, int Column, double Value)> entries)
    {
        var starts = new int[size + 1];
        foreach ((int row, _, _) in entries)
        {
            starts[row + 1]++;
        }

        int[] next = Accumulate(starts);
        int[] columns = Memory.Uninitialized<int>(entries.Length);
        double[] values = Memory.Uninitialized<double>(entries.Length);
        foreach ((int row, int column, double value) in entries)
        {
            (columns[next[row]], values[next[row]]) = (column, value);
            next[row]++;
        }

        int count = 0;
        for (int i = 0; i < size; i++)
        {
            int first = starts[i];
            SortRow(columns.AsSpan(first..next[i]), values.AsSpan(first..next[i]));
            starts[i] = count;
            for (int k = first; k < next[i]; k++)
            {
                if (count > starts[i] && columns[count - 1] == columns[k])
                {
                    values[count - 1] += values[k];
                }
                else
                {
                    (columns[count], values[count]) = (columns[k], values[k]);
                    count++;
                }
            }
        }

        starts[size] = count;
        return Trimmed(starts, columns, values);
    }

    public static CsrMatrix Transpose(CsrMatrix a)
    {
        if (a.HasSymmetricPattern)
        {
            return a.WithValues(MirroredValues(a));
        }

        var starts = new int[a.Size + 1];
        foreach (int column in a.Columns)
        {
            starts[column + 1]++;
        }

        int[] next = Accumulate(starts);
        int[] columns = Memory.Uninitialized<int>(a.Count);
        double[] values = Memory.Uninitialized<double>(a.Count);
        for (int i = 0; i < a.Size; i++)
        {
            for (int k = a.Starts[i]; k < a.Starts[i + 1]; k++)
            {
                int at = next[a.Columns[k]]++;
                (columns[at], values[at]) = (i, a.Values[k]);
            }
        }

        return new CsrMatrix(starts, columns, values);
    }

    // Going down the rows meets the entries of each column in order, so they must be the next ones of that column's own row.
    public static bool IsPatternSymmetric(CsrMatrix a)
    {
        int[] next = [.. a.Starts], starts = a.Starts, columns = a.Columns;
        for (int i = 0; i < a.Size; i++)
        {
            foreach (int j in a.ColumnsOf(i))
            {
                if (next[j] == starts[j + 1] || columns[next[j]++] != i)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>alpha A + beta B, on the union of the patterns.</summary>
    public static CsrMatrix Add(double alpha, CsrMatrix a, double beta, CsrMatrix b)
    {
        var starts = new int[a.Size + 1];
        int most = a.Columns == b.Columns ? a.Count : checked(a.Count + b.Count);
        int[] columns = Memory.Uninitialized<int>(most);
        double[] values = Memory.Uninitialized<double>(most);
        int count = 0;
        for (int i = 0; i < a.Size; i++)
        {
            int p = a.Starts[i], q = b.Starts[i], pEnd = a.Starts[i + 1], qEnd = b.Starts[i + 1];
            for (; p < pEnd || q < qEnd; count++)
            {
                int inA = p < pEnd ? a.Columns[p] : int.MaxValue, inB = q < qEnd ? b.Columns[q] : int.MaxValue;
                columns[count] = Math.Min(inA, inB);
                values[count] = (inA <= inB ? alpha * a.Values[p++] : 0) + (inB <= inA ? beta * b.Values[q++] : 0);
            }

            starts[i + 1] = count;
        }

        return Trimmed(starts, columns, values);
    }

    /// <summary>An upper bound on the entries of A B, to be checked before forming it: hubs make such products dense.</summary>
    public static long ProductBound(CsrMatrix a, CsrMatrix b) =>
        Math.Min((long)a.Size * a.Size, a.Columns.Sum(j => (long)b.Starts[j + 1] - b.Starts[j]));

    public static CsrMatrix Product(CsrMatrix a, CsrMatrix b)
    {
        var starts = new int[a.Size + 1];
        List<int> columns = [];
        List<double> values = [];
        var sums = new double[a.Size];
        var seenInRow = new int[a.Size];
        for (int i = 0; i < a.Size; i++)
        {
            for (int p = a.Starts[i]; p < a.Starts[i + 1]; p++)
            {
                for (int q = b.Starts[a.Columns[p]]; q < b.Starts[a.Columns[p] + 1]; q++)
                {
                    int j = b.Columns[q];
                    if (seenInRow[j] != i + 1)
                    {
                        (seenInRow[j], sums[j]) = (i + 1, 0);
                        columns.Add(j);
                    }

                    sums[j] += a.Values[p] * b.Values[q];
                }
            }

            columns.Sort(starts[i], columns.Count - starts[i], null);
            for (int k = starts[i]; k < columns.Count; k++)
            {
                values.Add(sums[columns[k]]);
            }

            starts[i + 1] = columns.Count;
        }

        return new CsrMatrix(starts, [.. columns], [.. values]);
    }

    /// <summary>The matrix whose unit i is unit <c>units[i]</c> of <paramref name="a"/>: a reordering, a subset or both.</summary>
    public static CsrMatrix Select(CsrMatrix a, int[] units)
    {
        var position = new int[a.Size];
        Array.Fill(position, -1);
        var starts = new int[units.Length + 1];
        for (int i = 0; i < units.Length; i++)
        {
            position[units[i]] = i;
        }

        for (int i = 0; i < units.Length; i++)
        {
            ReadOnlySpan<int> row = a.ColumnsOf(units[i]);
            int kept = row.Length;
            for (int k = 0; units.Length < a.Size && k < row.Length; k++)
            {
                kept -= position[row[k]] < 0 ? 1 : 0;
            }

            starts[i + 1] = starts[i] + kept;
        }

        int[] columns = Memory.Uninitialized<int>(starts[^1]);
        double[] values = Memory.Uninitialized<double>(starts[^1]);
        Work.For(units.Length, 10L * a.Count / Math.Max(1, a.Size), (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                int at = starts[i];
                for (int k = a.Starts[units[i]]; k < a.Starts[units[i] + 1]; k++)
                {
                    if (position[a.Columns[k]] is >= 0 and int column)
                    {
                        (columns[at], values[at]) = (column, a.Values[k]);
                        at++;
                    }
                }

                SortRow(columns.AsSpan(starts[i]..at), values.AsSpan(starts[i]..at));
            }
        });
        return new CsrMatrix(starts, columns, values);
    }

    public static bool AreEqual(CsrMatrix a, CsrMatrix b) =>
        a.Starts.AsSpan().SequenceEqual(b.Starts) && a.Columns.AsSpan().SequenceEqual(b.Columns) && a.Values.AsSpan().SequenceEqual(b.Values);

    private static double[] MirroredValues(CsrMatrix a)
    {
        int[] next = [.. a.Starts], columns = a.Columns;
        double[] mirrored = Memory.Uninitialized<double>(a.Count), values = a.Values;
        for (int k = 0; k < mirrored.Length; k++)
        {
            mirrored[next[columns[k]]++] = values[k];
        }

        return mirrored;
    }

    // Most rows are so short that the general sort's set-up would cost more than the sorting.
    private static void SortRow(Span<int> columns, Span<double> values)
    {
        if (columns.Length > 16)
        {
            columns.Sort(values);
            return;
        }

        for (int k = 1; k < columns.Length; k++)
        {
            (int column, double value, int at) = (columns[k], values[k], k);
            for (; at > 0 && columns[at - 1] > column; at--)
            {
                (columns[at], values[at]) = (columns[at - 1], values[at - 1]);
            }

            (columns[at], values[at]) = (column, value);
        }
    }

    /// <summary>Turns row counts into row starts, and returns a copy to fill the rows with.</summary>
    private static int[] Accumulate(int[] starts)
    {
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        return [.. starts];
    }

    private static CsrMatrix Trimmed(int[] starts, int[] columns, double[] values)
    {
        Array.Resize(ref columns, starts[^1]);
        Array.Resize(ref values, starts[^1]);
        return new CsrMatrix(starts, columns, values);
    }
}
