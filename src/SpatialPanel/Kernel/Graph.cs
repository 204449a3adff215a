namespace SpatialPanel.Kernel;

/// <summary>Who is linked to whom in one or several matrices, in either direction.</summary>
internal sealed class Graph
{
    private readonly CsrMatrix links;
    private int[][]? components;

    public Graph(params IReadOnlyList<CsrMatrix> matrices)
    {
        CsrMatrix union = matrices.Skip(1).Aggregate(matrices[0], (a, b) => SparseAlgebra.Add(1, a, 1, b));
        links = union.Transpose.Columns == union.Columns ? union : SparseAlgebra.Add(1, union, 1, union.Transpose);
    }

    public int Size => links.Size;

    public int LinkCount => links.Count;

    /// <summary>The connected parts, each with its units in ascending order.</summary>
    public int[][] Components => components ??= FindComponents();

    public int LargestComponent => Components.Max(component => component.Length);

    public ReadOnlySpan<int> Neighbours(int unit) => links.ColumnsOf(unit);

    /// <summary>
    /// The units in breadth-first order from a far end of each component (Cuthill and McKee), which keeps neighbours
    /// close in memory. Every tie is broken by <paramref name="keys"/>, so the order does not depend on the numbering.
    /// </summary>
    public int[] LocalOrder(ulong[] keys)
    {
        var order = new int[Size];
        var visit = new byte[Size];
        int filled = 0;
        foreach (int root in Components.Select(component => component.MinBy(unit => keys[unit])).OrderBy(unit => keys[unit]))
        {
            int count = Search(root, order.AsSpan(filled), visit, 1, keys, out _);
            Search(order[filled + count - 1], order.AsSpan(filled), visit, 2, keys, out _);
            filled += count;
        }

        return order;
    }

    /// <summary>The most units at one distance from a component's first unit: about the size of a separator.</summary>
    public int Width()
    {
        var queue = new int[Size];
        var visit = new byte[Size];
        int widest = 0;
        foreach (int[] component in Components)
        {
            Search(component[0], queue, visit, 1, null, out int width);
            widest = Math.Max(widest, width);
        }

        return widest;
    }

    private int[][] FindComponents()
    {
        List<int[]> found = [];
        var queue = new int[Size];
        var visit = new byte[Size];
        for (int unit = 0; unit < Size; unit++)
        {
            if (visit[unit] == 0)
            {
                int count = Search(unit, queue, visit, 1, null, out _);
                int[] component = count == Size ? [.. Enumerable.Range(0, Size)] : queue[..count];
                if (count < Size)
                {
                    Array.Sort(component);
                }

                found.Add(component);
            }
        }

        return [.. found];
    }

    private int Search(int root, Span<int> queue, byte[] visit, byte mark, ulong[]? keys, out int width)
    {
        (queue[0], visit[root], width) = (root, mark, 1);
        Comparison<int>? byKey = keys is null ? null : (a, b) => keys[a].CompareTo(keys[b]);
        int count = 1;
        for (int head = 0, levelEnd = 1; head < count; head++)
        {
            if (head == levelEnd)
            {
                (width, levelEnd) = (Math.Max(width, count - head), count);
            }

            int first = count;
            foreach (int neighbour in Neighbours(queue[head]))
            {
                if (visit[neighbour] != mark)
                {
                    visit[neighbour] = mark;
                    queue[count++] = neighbour;
                }
            }

            if (byKey is not null && count - first > 1)
            {
                queue[first..count].Sort(byKey);
            }
        }

        return count;
    }
}
