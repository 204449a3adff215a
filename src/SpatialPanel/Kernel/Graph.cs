using System.Runtime.CompilerServices;

namespace SpatialPanel.Kernel;

/// <summary>Who is linked to whom in one or several matrices, in either direction.</summary>
internal sealed class Graph
{
    private readonly CsrMatrix links;
    private Survey? survey;

    public Graph(params IReadOnlyList<CsrMatrix> matrices)
    {
        CsrMatrix union = matrices.Skip(1).Aggregate(matrices[0], (a, b) => SparseAlgebra.Add(1, a, 1, b));
        links = union.HasSymmetricPattern ? union : SparseAlgebra.Add(1, union, 1, union.Transpose);
    }

    public int Size => links.Size;

    public int LinkCount => links.Count;

    /// <summary>The connected parts, each with its units in ascending order.</summary>
    public int[][] Components => (survey ??= Explore()).Components;

    public int LargestComponent => (survey ??= Explore()).Largest;

    /// <summary>A large graph without small separators, such as a random network, has dense factors, and even ordering it is slow.</summary>
    public bool IsTooEntangled => Size > 20_000 && Width() > 15_000;

    public ReadOnlySpan<int> Neighbours(int unit) => links.ColumnsOf(unit);

    /// <summary>The most units at one distance from a component's first unit: about the size of a separator.</summary>
    public int Width() => (survey ??= Explore()).Width;

    /// <summary>
    /// The units in breadth-first order from a far end of each component (Cuthill and McKee), which keeps neighbours
    /// close in memory. Every tie is broken by <paramref name="keys"/>, so the order does not depend on the numbering.
    /// </summary>
    public int[] LocalOrder(ulong[] keys)
    {
        var order = new int[Size];
        var visit = new byte[Size];
        int[] roots = [.. Enumerable.Range(0, Size)];
        for (int filled = 0, next = -1; filled < Size; next++)
        {
            // Components come in the order of their least keys. Most graphs have one, and need no sorting.
            int root = next < 0 ? Least(roots, keys) : roots[next];
            if (visit[root] == 0)
            {
                Span<int> part = order.AsSpan(filled);
                (int count, int lastLevel, _) = Search(root, part, visit, 1, null);
                Search(Least(part[lastLevel..count], keys), part, visit, 2, keys);
                filled += count;
            }

            if (next < 0 && filled < Size)
            {
                roots = Array.FindAll(roots, unit => visit[unit] == 0);
                Array.Sort(Array.ConvertAll(roots, unit => keys[unit]), roots);
            }
        }

        return order;
    }

    private static int Least(ReadOnlySpan<int> units, ulong[] keys)
    {
        int least = units[0];
        foreach (int unit in units)
        {
            least = keys[unit] < keys[least] ? unit : least;
        }

        return least;
    }

    private static void SortByKey(Span<int> units, ulong[] keys)
    {
        if (units.Length == 2)
        {
            (units[0], units[1]) = keys[units[0]] < keys[units[1]] ? (units[0], units[1]) : (units[1], units[0]);
            return;
        }

        Span<ulong> theirs = units.Length <= 64 ? stackalloc ulong[units.Length] : new ulong[units.Length];
        for (int k = 0; k < units.Length; k++)
        {
            theirs[k] = keys[units[k]];
        }

        theirs.Sort(units);
    }

    private Survey Explore()
    {
        List<int[]> found = [];
        var queue = new int[Size];
        var visit = new byte[Size];
        int widest = 0;
        for (int unit = 0; unit < Size; unit++)
        {
            if (visit[unit] == 0)
            {
                (int count, _, int width) = Search(unit, queue, visit, 1, null);
                Span<int> component = queue.AsSpan(0, count);
                bool isRun = System.Numerics.Tensors.TensorPrimitives.Max<int>(component) == unit + count - 1;
                found.Add(isRun ? [.. Enumerable.Range(unit, count)] : [.. component.ToArray().Order()]);
                widest = Math.Max(widest, width);
            }
        }

        return new Survey([.. found], found.Max(component => component.Length), widest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, int LastLevel, int Width) Search(int root, Span<int> queue, byte[] visit, byte mark, ulong[]? keys)
    {
        (queue[0], visit[root]) = (root, mark);
        int count = 1, lastLevel = 0, width = 1;
        for (int head = 0, levelEnd = 1; head < count; head++)
        {
            if (head == levelEnd)
            {
                (width, lastLevel, levelEnd) = (Math.Max(width, count - head), head, count);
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

            if (keys is not null && count - first > 1)
            {
                SortByKey(queue[first..count], keys);
            }
        }

        return (count, lastLevel, width);
    }

    private sealed record Survey(int[][] Components, int Largest, int Width);
}
