using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Support;

internal static class RandomWeights
{
    /// <summary>Asymmetric links to near points with unequal weights, rows summing to one; the first units are islands.</summary>
    public static SpatialWeights Asymmetric(int units, long seed, int neighbours = 4, int islands = 0)
    {
        var random = new RandomStream(seed);
        (double X, double Y)[] points = [.. Enumerable.Range(0, units).Select(_ => (random.Uniform(), random.Uniform()))];
        var links = Enumerable.Range(islands, units - islands).SelectMany(i => Enumerable.Range(0, units)
            .Where(j => j != i)
            .OrderBy(j => double.Hypot(points[i].X - points[j].X, points[i].Y - points[j].Y))
            .Take(neighbours)
            .Select(j => (i, j, random.Uniform(0.5, 1.5))));
        return new SpatialWeights(IdList.Numbered(units), CsrMatrix.FromEntries(units, links)).RowStandardize();
    }

    public static SpatialOperator Operator(this SpatialWeights w) => w.Layout.Align(w);

    public static Block NormalBlock(int rows, int columns, long seed)
    {
        var random = new RandomStream(seed, 7);
        return Block.Create(rows, columns, (_, _) => random.Normal());
    }
}
