using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace SpatialPanel.Kernel;

/// <summary>
/// The ordering and factor pattern of a sparse matrix, made once and reused for every set of values on that pattern.
/// The pattern is symmetrised, so L' and U share one layout.
/// </summary>
internal sealed class SparseAnalysis
{
    private const int WidestFront = 48;

    private Layout? layout;
    private CsrMatrix? permuted;
    private readonly int[] parent;

    private SparseAnalysis(CsrMatrix pattern, CsrMatrix permuted, int[] order, int[] parent, int[] counts)
    {
        (Pattern, this.permuted, Order, this.parent) = (pattern, permuted, order, parent);
        Position = Inverse(order);
        Starts = new int[order.Length + 1];
        for (int j = 0; j < order.Length; j++)
        {
            Starts[j + 1] = Starts[j] + counts[j];
            MultiplyAdds += (double)counts[j] * counts[j];
        }
    }

    public CsrMatrix Pattern { get; }

    /// <summary>The unit eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The step at which each unit is eliminated.</summary>
    public int[] Position { get; }

    /// <summary>Row starts of the strict upper factor.</summary>
    public int[] Starts { get; }

    /// <summary>Entries of one triangular factor.</summary>
    public int FactorEntries => Starts[^1];

    /// <summary>The cost of one numeric factorization.</summary>
    public double MultiplyAdds { get; }

    /// <summary>The full pattern, built when a factorization first needs it.</summary>
    public Layout Structure
    {
        get
        {
            lock (parent)
            {
                layout ??= BuildLayout(permuted!);
                permuted = null;
                return layout;
            }
        }
    }

    /// <summary>Analyses the pattern, or returns null as soon as a factor would pass <paramref name="mostEntries"/>.</summary>
    public static SparseAnalysis? TryCreate(CsrMatrix pattern, long mostEntries = 250_000_000)
    {
        CsrMatrix symmetric = SparseAlgebra.Add(1, pattern, 1, pattern.Transpose);
        int n = pattern.Size;
        int[] order = symmetric.Count > 0.5 * n * n || symmetric.Count == 0
            ? [.. Enumerable.Range(0, n)]
            : AMD.Generate(new SparseMatrix(n, n, symmetric.Values, symmetric.Columns, symmetric.Starts), ColumnOrdering.MinimumDegreeAtPlusA)[..n];
        Work.ThrowIfCancelled();
        int[] minimumDegree = order;
        order = [.. PostOrder(EliminationTree(SparseAlgebra.Select(symmetric, order))).Select(step => minimumDegree[step])];
        CsrMatrix permuted = SparseAlgebra.Select(symmetric, order);
        int[] parent = EliminationTree(permuted);
        var counts = new int[n];
        return WalkFactor(permuted, parent, counts, null, mostEntries) ? new SparseAnalysis(pattern, permuted, order, parent, counts) : null;
    }

    /// <summary>Factors a matrix that has the analysed pattern.</summary>
    public SparseFactor Factor(CsrMatrix matrix) => new(this, matrix);

    private static int[] Inverse(int[] order)
    {
        var position = new int[order.Length];
        for (int step = 0; step < order.Length; step++)
        {
            position[order[step]] = step;
        }

        return position;
    }

    // Liu (1990): the parent of j is the first row below it with an entry in column j of L.
    private static int[] EliminationTree(CsrMatrix a)
    {
        var parent = new int[a.Size];
        var shortcut = new int[a.Size];
        for (int i = 0; i < a.Size; i++)
        {
            parent[i] = shortcut[i] = -1;
            foreach (int column in a.ColumnsOf(i))
            {
                for (int j = column, up; j >= 0 && j < i; j = up)
                {
                    (up, shortcut[j]) = (shortcut[j], i);
                    if (up < 0)
                    {
                        parent[j] = i;
                    }
                }
            }
        }

        return parent;
    }

    // Each subtree gets a run of places with its root last, so that updates can wait on a stack.
    private static int[] PostOrder(int[] parent)
    {
        int n = parent.Length;
        var size = new int[n];
        for (int j = 0; j < n; j++)
        {
            size[j]++;
            if (parent[j] >= 0)
            {
                size[parent[j]] += size[j];
            }
        }

        var order = new int[n];
        var free = new int[n];
        int freeForRoots = n;
        for (int j = n - 1; j >= 0; j--)
        {
            ref int end = ref parent[j] < 0 ? ref freeForRoots : ref free[parent[j]];
            free[j] = end - 1;
            order[end - 1] = j;
            end -= size[j];
        }

        return order;
    }

    // Row i of L is the union of the tree paths from row i's entries up to i.
    private static bool WalkFactor(CsrMatrix a, int[] parent, int[] next, int[]? columns, long mostEntries)
    {
        var seenInRow = new int[a.Size];
        long entries = 0;
        for (int i = 0; i < a.Size && entries <= mostEntries; i++)
        {
            foreach (int column in a.ColumnsOf(i))
            {
                for (int j = column; j < i && seenInRow[j] != i; j = parent[j], entries++)
                {
                    seenInRow[j] = i;
                    columns?[next[j]] = i;
                    next[j]++;
                }
            }
        }

        return entries <= mostEntries;
    }

    private Layout BuildLayout(CsrMatrix a)
    {
        int[] columns = Memory.Uninitialized<int>(FactorEntries);
        WalkFactor(a, parent, [.. Starts], columns, long.MaxValue);
        List<int> fronts = [0];
        for (int j = 1; j < Order.Length; j++)
        {
            bool continues = parent[j - 1] == j && Starts[j] - Starts[j - 1] == Starts[j + 1] - Starts[j] + 1;
            if (!continues || j - fronts[^1] == WidestFront)
            {
                fronts.Add(j);
            }
        }

        fronts.Add(Order.Length);
        var places = new int[Pattern.Count];
        for (int row = 0; row < Pattern.Size; row++)
        {
            for (int k = Pattern.Starts[row]; k < Pattern.Starts[row + 1]; k++)
            {
                places[k] = Place(columns, Position[row], Position[Pattern.Columns[k]]);
            }
        }

        return new Layout(columns, [.. fronts], places);
    }

    /// <summary>Where the pair of steps lies in a triangular factor; -1 on the diagonal or off the pattern.</summary>
    public int Place(int[] columns, int a, int b)
    {
        int first = Math.Min(a, b);
        return columns.AsSpan(Starts[first]..Starts[first + 1]).BinarySearch(Math.Max(a, b)) is >= 0 and int offset ? Starts[first] + offset : -1;
    }

    /// <param name="Columns">Columns of the strict upper factor, by rows.</param>
    /// <param name="Fronts">The first step of each run of steps that share a pattern, then the size.</param>
    /// <param name="Places">For each entry of the analysed matrix, its place in a factor.</param>
    internal sealed record Layout(int[] Columns, int[] Fronts, int[] Places);
}
