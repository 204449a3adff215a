namespace SpatialPanel.IO.Maps;

/// <summary>The plane geometry of closed rings, by the shoelace formula.</summary>
internal static class Rings
{
    public static MapPoint[] Closed(MapPoint[] ring) => ring.Length > 1 && ring[0] == ring[^1] ? ring : [.. ring, ring[0]];

    /// <summary>Turns an outer ring anticlockwise and a hole clockwise, in place.</summary>
    public static MapPoint[] Oriented(MapPoint[] ring, bool isHole)
    {
        if (Area(ring) < 0 != isHole)
        {
            Array.Reverse(ring);
        }

        return ring;
    }

    /// <summary>Positive for an anticlockwise ring.</summary>
    public static double Area(MapPoint[] ring) => Moments(ring, ring[0]).Area;

    /// <summary>Whether a point is inside a ring: a ray from it crosses the ring an odd number of times.</summary>
    public static bool Contains(MapPoint[] ring, MapPoint p) =>
        ring.Zip(ring.Skip(1), (a, b) => a.Y > p.Y != b.Y > p.Y && p.X < a.X + ((p.Y - a.Y) / (b.Y - a.Y) * (b.X - a.X))).Count(crosses => crosses) % 2 == 1;

    /// <summary>The centre of the area; of the vertices, where there is no area.</summary>
    public static MapPoint Centroid(MapPoint[][] rings, bool onGlobe)
    {
        rings = onGlobe ? AcrossDateLine(rings) : rings;
        MapPoint origin = rings[0][0];
        (double area, double x, double y) = rings.Select(ring => Moments(ring, origin)).Aggregate((a, b) => (a.Area + b.Area, a.X + b.X, a.Y + b.Y));
        return area > 0
            ? new MapPoint(origin.X + (x / area), origin.Y + (y / area))
            : new MapPoint(rings.SelectMany(ring => ring).Average(point => point.X), rings.SelectMany(ring => ring).Average(point => point.Y));
    }

    // The parts of a unit on both sides of longitude 180 belong together.
    private static MapPoint[][] AcrossDateLine(MapPoint[][] rings) =>
        rings.Max(ring => ring[0].X) - rings.Min(ring => ring[0].X) > 270 && rings.All(ring => ring.Max(point => point.X) - ring.Min(point => point.X) < 180)
            ? Array.ConvertAll(rings, ring => ring[0].X < 0 ? Array.ConvertAll(ring, point => point with { X = point.X + 360 }) : ring)
            : rings;

    // About a near origin, since large projected coordinates would cancel.
    private static (double Area, double X, double Y) Moments(MapPoint[] ring, MapPoint origin)
    {
        (double area, double x, double y) = (0, 0, 0);
        for (int k = 1; k < ring.Length; k++)
        {
            (double x0, double y0, double x1, double y1) = (ring[k - 1].X - origin.X, ring[k - 1].Y - origin.Y, ring[k].X - origin.X, ring[k].Y - origin.Y);
            double cross = (x0 * y1) - (x1 * y0);
            (area, x, y) = (area + cross, x + ((x0 + x1) * cross), y + ((y0 + y1) * cross));
        }

        return (area / 2, x / 6, y / 6);
    }
}
