namespace SpatialPanel.Kernel;

/// <summary>A matrix on a factor's pattern, in elimination order: the diagonal, the strict upper part by rows and the strict lower part by columns.</summary>
internal sealed class Triangles(SparseAnalysis analysis)
{
    public double[] Diagonal { get; } = new double[analysis.Order.Length];

    public double[] Upper { get; } = Memory.Zeroed<double>(analysis.FactorEntries);

    public double[] Lower { get; } = Memory.Zeroed<double>(analysis.FactorEntries);

    /// <summary>Copies the rows and columns of the front's pivots into its dense array.</summary>
    public void Load(Front front, Span<double> dense)
    {
        for (int p = 0, size = front.Size; p < front.Pivots; p++)
        {
            int at = analysis.Starts[front.First + p];
            dense[(p * size) + p] = Diagonal[front.First + p];
            for (int q = p + 1; q < size; q++, at++)
            {
                dense[(p * size) + q] = Upper[at];
                dense[(q * size) + p] = Lower[at];
            }
        }
    }

    public void Store(Front front, ReadOnlySpan<double> dense)
    {
        for (int p = 0, size = front.Size; p < front.Pivots; p++)
        {
            int at = analysis.Starts[front.First + p];
            Diagonal[front.First + p] = dense[(p * size) + p];
            for (int q = p + 1; q < size; q++, at++)
            {
                Upper[at] = dense[(p * size) + q];
                Lower[at] = dense[(q * size) + p];
            }
        }
    }
}

/// <summary>Consecutive pivots that share a pattern, and the later steps that they touch: one small dense problem.</summary>
internal readonly struct Front(int[] starts, SparseAnalysis.Layout layout, int index)
{
    public int First { get; } = layout.Fronts[index];

    public int Pivots { get; } = layout.Fronts[index + 1] - layout.Fronts[index];

    public int Size => starts[First + 1] - starts[First] + 1;

    public ReadOnlySpan<int> Border => layout.Columns.AsSpan(starts[First + Pivots - 1]..starts[First + Pivots]);

    /// <summary>Records where each of the front's steps lies in its dense array.</summary>
    public void Locate(int[] local)
    {
        local[First] = 0;
        for (int k = starts[First]; k < starts[First + 1]; k++)
        {
            local[layout.Columns[k]] = k - starts[First] + 1;
        }
    }
}
