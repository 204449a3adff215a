using System.Runtime.InteropServices;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Finds each unit's neighbours by distance. A unit is excluded by its index, so one in the same place is still a neighbour.</summary>
internal sealed class NeighbourSearch(Locations locations)
{
    // Distances this close are equal: rounding must not decide a tie or the edge of a band.
    private const double Tolerance = 1e-9;

    private readonly List<int> found = [];

    /// <summary>The units whose last nearest neighbour was chosen by id.</summary>
    public List<string> Tied { get; } = [];

    public double Chord(int unit, int other) => Math.Sqrt(locations.Points[unit].SquaredDistance(locations.Points[other]));

    /// <summary>The binary matrix of each unit's neighbours.</summary>
    public CsrMatrix Links(Func<int, List<int>> neighbours, string advice)
    {
        int[] order = [.. locations.Tree.Units], rank = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
        {
            rank[order[k]] = k;
        }

        // A sample of rows shows a hopeless size before the memory is spent.
        int stride = 1 + (order.Length / 100);
        WeightsLimits.Require(order.Length, Math.Round(order.Where((_, k) => k % stride == 0).Average(unit => neighbours(unit).Count) * order.Length), advice);
        Tied.Clear();
        var rows = new RowBuilder(order.Length, advice);
        foreach (int unit in order)
        {
            Span<int> row = CollectionsMarshal.AsSpan(neighbours(unit));
            foreach (ref int other in row)
            {
                other = rank[other];
            }

            rows.AddRow(row);
        }

        return SparseAlgebra.Select(rows.ToMatrix(), rank);
    }

    /// <summary>The result is valid until the next search.</summary>
    public List<int> Within(int unit, double distance) => WithinChord(unit, locations.ChordOf(distance));

    /// <inheritdoc cref="Within"/>
    public List<int> Nearest(int unit, int count, bool includeTies)
    {
        Span<double> least = count < 256 ? stackalloc double[count + 1] : new double[count + 1];
        double last = Math.Sqrt(locations.Tree.Smallest(locations.Points[unit], least));
        if (WithinChord(unit, last).Count > count && !includeTies)
        {
            Tied.Add(locations.Ids[unit]);
            BreakTies(unit, count, last * (1 - Tolerance));
        }

        return found;
    }

    /// <summary>The groups of units that share a place, by id.</summary>
    public List<string[]> Duplicates() =>
    [
        .. Enumerable.Range(0, locations.Ids.Count)
            .Where(Shared().Contains)
            .GroupBy(unit => locations.Points[unit], unit => locations.Ids[unit])
            .Select(group => group.Order(StringComparer.Ordinal).ToArray())
            .OrderBy(group => group[0], StringComparer.Ordinal),
    ];

    private HashSet<int> Shared()
    {
        var first = new Dictionary<Point3, int>(locations.Ids.Count);
        HashSet<int> shared = [];
        for (int unit = 0; unit < locations.Ids.Count; unit++)
        {
            if (!first.TryAdd(locations.Points[unit], unit))
            {
                shared.UnionWith([unit, first[locations.Points[unit]]]);
            }
        }

        return shared;
    }

    private void BreakTies(int unit, int count, double clearlyNearer)
    {
        int[] chosen = [.. found.OrderBy(other => Chord(unit, other) >= clearlyNearer).ThenBy(other => locations.Ids[other], StringComparer.Ordinal).Take(count)];
        found.Clear();
        found.AddRange(chosen);
    }

    private List<int> WithinChord(int unit, double chord)
    {
        locations.Tree.Within(locations.Points[unit], chord * (1 + Tolerance), found);
        found.Remove(unit);
        return found;
    }
}
