using System.Buffers.Binary;

namespace SpatialPanel.IO.Maps;

/// <summary>
/// The shapes of a .shp file (ESRI 1998). NetTopologySuite's reader is not used for them: it trusts the counts in a
/// record, and drops a faulty ring or moves it to the origin, which would lose or invent neighbours.
/// </summary>
internal static class ShpRecords
{
    private const int FileCode = 9994;
    private const int HeaderLength = 100;

    // A record's type and bounding box come before its counts.
    private const int CountsAt = 36;

    public static List<MapPoint[][]> Read(string path, Stream stream)
    {
        var header = new byte[HeaderLength];
        stream.ReadExactly(header);
        long length = 2L * BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(24));
        if (BinaryPrimitives.ReadInt32BigEndian(header) != FileCode || length != stream.Length)
        {
            throw MapContent.Error(path, "this is not a whole shapefile: its header is wrong or it is cut short. Copy or export it again.");
        }

        List<MapPoint[][]> shapes = [];
        while (stream.Position < length)
        {
            stream.ReadExactly(header.AsSpan(0, 8));
            long size = 2L * BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4));
            var record = new byte[size <= Math.Min(length - stream.Position, Array.MaxLength) ? size : 0];
            stream.ReadExactly(record);
            shapes.Add(Shape(record) ?? throw MapContent.Error(path, $"feature {shapes.Count + 1} is not a well-formed polygon or point. Export the polygons or points again."));
        }

        return shapes;
    }

    // Types 11 to 28 add heights or measures after the points.
    private static MapPoint[][]? Shape(byte[] record) => Number(record, 0) switch
    {
        0 => [],
        1 or 11 or 21 => Points(record, 4, 1) is { } point ? [point] : null,
        8 or 18 or 28 => Points(record, CountsAt + 4, Number(record, CountsAt))?.Select(point => new[] { point }).ToArray(),
        5 or 15 or 25 => Polygon(record),
        _ => null,
    };

    private static MapPoint[][]? Polygon(byte[] record)
    {
        int parts = Number(record, CountsAt);
        if (parts < 0 || Points(record, CountsAt + 8 + (4L * parts), Number(record, CountsAt + 4)) is not { } points)
        {
            return null;
        }

        int[] starts = [.. Enumerable.Range(0, parts).Select(part => Number(record, CountsAt + 8 + (4 * part))), points.Length];
        if (starts[0] != 0 || starts.Zip(starts.Skip(1)).Any(part => part.First > part.Second))
        {
            return null;
        }

        // Holes run anticlockwise here; such a ring that no other surrounds is an outer ring wound the wrong way.
        MapPoint[][] rings = [.. starts.Zip(starts.Skip(1)).Where(part => part.First < part.Second).Select(part => Rings.Closed(points[part.First..part.Second]))];
        MapPoint[][] outer = [.. rings.Where(ring => Rings.Area(ring) <= 0)];
        return Array.ConvertAll(rings, ring => Rings.Oriented(ring, isHole: Rings.Area(ring) > 0 && outer.Any(shell => ring.Take(3).Any(point => Rings.Contains(shell, point)))));
    }

    private static int Number(byte[] record, int at) => at + 4 <= record.Length ? BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(at)) : -1;

    private static MapPoint[]? Points(byte[] record, long at, int count)
    {
        double Coordinate(int index) => BinaryPrimitives.ReadDoubleLittleEndian(record.AsSpan((int)at + (8 * index)));
        return count < 0 || at + (16L * count) > record.Length ? null : [.. Enumerable.Range(0, count).Select(k => new MapPoint(Coordinate(2 * k), Coordinate((2 * k) + 1)))];
    }
}
