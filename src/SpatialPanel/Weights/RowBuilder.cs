using System.Runtime.InteropServices;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Builds a binary matrix row by row, and stops as soon as it grows past the limits.</summary>
internal sealed class RowBuilder(int size, string advice, int expectedLinks = 0)
{
    private readonly int[] starts = new int[size + 1];
    private readonly List<int> columns = new(expectedLinks);
    private int rows;

    /// <summary>The next row's distinct columns, in any order.</summary>
    public void AddRow(ReadOnlySpan<int> neighbours)
    {
        if (columns.Count + neighbours.Length > columns.Capacity)
        {
            WeightsLimits.Require(size, (double)columns.Count + neighbours.Length, advice);
        }

        columns.AddRange(neighbours);
        CollectionsMarshal.AsSpan(columns)[starts[rows]..].Sort();
        starts[++rows] = columns.Count;
    }

    public CsrMatrix ToMatrix()
    {
        var ones = new double[columns.Count];
        Array.Fill(ones, 1);
        return new CsrMatrix(starts, [.. columns], ones);
    }
}
