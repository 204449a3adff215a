using NetTopologySuite.Geometries;
using NetTopologySuite.Noding;
using SpatialPanel.Kernel;

namespace SpatialPanel.IO.Maps;

/// <summary>Measures the border of each pair of units, from the pairs of segments that a spatial index finds near each other.</summary>
internal sealed class Borders(double tolerance) : ISegmentIntersector
{
    // Segments at a wider angle than about 45 degrees meet at a corner; they do not run together.
    private const double LeastCosine = 0.7;

    private readonly Dictionary<(int, int), double> shared = [];

    public bool IsDone => false;

    public static CsrMatrix Links(IReadOnlyList<MapPoint[][]> shapes, Contiguity contiguity, double tolerance)
    {
        var borders = new Borders(tolerance);
        List<ISegmentString> rings = [.. shapes.SelectMany((shape, unit) => shape.Select(ring => new BasicSegmentString(Array.ConvertAll(ring, point => new Coordinate(point.X, point.Y)), unit)))];
        new MCIndexNoder(borders, tolerance).ComputeNodes(rings);

        // Two corners that overlap within the tolerance share up to that much along each of their two sides.
        IEnumerable<(int, int)> pairs = borders.shared.Where(pair => contiguity == Contiguity.Queen || pair.Value > 2 * tolerance).Select(pair => pair.Key);
        return CsrMatrix.FromEntries(shapes.Count, pairs.SelectMany(pair => new[] { (pair.Item1, pair.Item2, 1.0), (pair.Item2, pair.Item1, 1.0) }));
    }

    public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
    {
        (int one, int other) = ((int)e0.Context, (int)e1.Context);
        if (one != other && Contact(e0[segIndex0], e1[segIndex1]) is double length)
        {
            (int, int) pair = (Math.Min(one, other), Math.Max(one, other));
            shared[pair] = shared.GetValueOrDefault(pair) + length;
        }
    }

    /// <summary>The length over which two segments run together; null if they do not touch.</summary>
    private double? Contact(LineSegment a, LineSegment b)
    {
        Span<bool> near = [b.Distance(a.P0) <= tolerance, b.Distance(a.P1) <= tolerance, a.Distance(b.P0) <= tolerance, a.Distance(b.P1) <= tolerance];
        if (!near.Contains(true))
        {
            // Borders that cross enclose an overlap, which is more than a point.
            return a.Distance(b) == 0 ? double.PositiveInfinity : null;
        }

        double dot = ((a.P1.X - a.P0.X) * (b.P1.X - b.P0.X)) + ((a.P1.Y - a.P0.Y) * (b.P1.Y - b.P0.Y));
        return Math.Abs(dot) > LeastCosine * a.Length * b.Length ? Math.Min(Stretch(a, b, near[..2], near[2..]), Stretch(b, a, near[2..], near[..2])) : 0;
    }

    // The part of a between the ends, its own or b's, that are near the other segment.
    private static double Stretch(LineSegment a, LineSegment b, ReadOnlySpan<bool> own, ReadOnlySpan<bool> other)
    {
        (double from, double to) = (1, 0);
        for (int end = 0; end < 4; end++)
        {
            if (end < 2 ? own[end] : other[end - 2])
            {
                double along = end < 2 ? end : a.SegmentFraction(b.GetCoordinate(end - 2));
                (from, to) = (Math.Min(from, along), Math.Max(to, along));
            }
        }

        return (to - from) * a.Length;
    }
}
