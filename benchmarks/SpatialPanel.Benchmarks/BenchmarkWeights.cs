using SpatialPanel.Kernel;

namespace SpatialPanel.Benchmarks;

/// <summary>The kinds of W that the benchmarks use, row-standardised, with ids 1 to n.</summary>
internal static class BenchmarkWeights
{
    public static IReadOnlyList<string> Kinds { get; } = ["lattice", "nearest", "hubs", "groups", "dense"];

    /// <summary>A lattice has the square number of units nearest to <paramref name="units"/>.</summary>
    public static SpatialWeights Make(string kind, int units) => (kind switch
    {
        "lattice" => SpatialWeights.Lattice((int)Math.Round(Math.Sqrt(units)), (int)Math.Round(Math.Sqrt(units))),
        "nearest" => FromLinks(units, NearestNeighbours(units)),
        "hubs" => FromLinks(units, PreferentialAttachment(units)),
        "groups" => SpatialWeights.Groups([.. Enumerable.Repeat<int[]>([3, 5, 7, 9, 11, 15], Math.Max(1, units / 50)).SelectMany(sizes => sizes)]),
        "dense" => FromLinks(units, InverseDistances(units)),
        _ => throw new ArgumentException($"The kinds of W are {string.Join(", ", Kinds)}.", nameof(kind)),
    }).RowStandardize();

    /// <summary>The same weights without their cached tables.</summary>
    public static SpatialWeights Fresh(SpatialWeights w) =>
        new(new IdList([.. w.Units]), new CsrMatrix(w.Matrix.Starts, w.Matrix.Columns, w.Matrix.Values), w.Scaling);

    private static SpatialWeights FromLinks(int units, IEnumerable<(int, int, double)> links) => new(IdList.Numbered(units), CsrMatrix.FromEntries(units, links));

    private static (double X, double Y)[] Points(int units)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, units).Select(_ => (random.Uniform(), random.Uniform()))];
    }

    // Six nearest of uniform points, in random order; the search covers the nine surrounding cells of about eight points each.
    private static IEnumerable<(int, int, double)> NearestNeighbours(int units)
    {
        (double X, double Y)[] points = Points(units);
        int side = Math.Max(1, (int)Math.Sqrt(units / 8.0));
        ILookup<(int, int), int> cells = Enumerable.Range(0, units).ToLookup(i => ((int)(points[i].X * side), (int)(points[i].Y * side)));
        return Enumerable.Range(0, units).SelectMany(i => Enumerable.Range(0, 9)
            .SelectMany(k => cells[((int)(points[i].X * side) + (k / 3) - 1, (int)(points[i].Y * side) + (k % 3) - 1)])
            .Where(j => j != i)
            .OrderBy(j => double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y))
            .Take(6)
            .Select(j => (i, j, 1.0)));
    }

    // Barabási and Albert (1999): each new unit links both ways to three others, chosen in proportion to their degree.
    private static IEnumerable<(int, int, double)> PreferentialAttachment(int units)
    {
        var random = new RandomStream(1);
        List<int> ends = [0, 1, 2];
        for (int unit = 3; unit < units; unit++)
        {
            HashSet<int> chosen = [];
            while (chosen.Count < 3)
            {
                chosen.Add(ends[random.Index(ends.Count)]);
            }

            foreach (int other in chosen)
            {
                ends.AddRange([unit, other]);
                yield return (unit, other, 1);
                yield return (other, unit, 1);
            }
        }
    }

    private static IEnumerable<(int, int, double)> InverseDistances(int units)
    {
        (double X, double Y)[] points = Points(units);
        return from i in Enumerable.Range(0, units)
               from j in Enumerable.Range(0, units)
               where i != j
               select (i, j, 1 / double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y));
    }
}
