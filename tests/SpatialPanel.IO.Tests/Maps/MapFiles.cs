using System.Globalization;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace SpatialPanel.IO.Tests.Maps;

/// <summary>Writes small maps from well-known text, in either format.</summary>
internal static class MapFiles
{
    public static string Box(double left, double bottom, double right, double top) =>
        FormattableString.Invariant($"POLYGON (({left} {bottom}, {right} {bottom}, {right} {top}, {left} {top}, {left} {bottom}))");

    /// <summary>The units are a, b, c... in the field NAME.</summary>
    public static string Write(TemporaryFolder folder, string extension, params string[] shapes)
    {
        Feature[] features = [.. shapes.Select((shape, k) => new Feature(new NetTopologySuite.IO.WKTReader().Read(shape), new AttributesTable { { "NAME", ((char)('a' + k)).ToString() }, { "CODE", 1001.0 + k } }))];
        if (extension == ".shp")
        {
            Array.ForEach(features, feature => feature.Geometry.Normalize());
            Shapefile.WriteAllFeatures(features, Path.Combine(folder.Path, "map.shp"));
            return Path.Combine(folder.Path, "map.shp");
        }

        IEnumerable<string> members = features.Select(feature =>
            $$$"""{"type":"Feature","properties":{"NAME":"{{{feature.Attributes["NAME"]}}}","CODE":{{{feature.Attributes["CODE"]}}}.0},"geometry":{"type":"{{{feature.Geometry.GeometryType}}}","coordinates":{{{Positions(feature.Geometry)}}}}}""");
        return folder.Write("map" + extension, $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", members)}}]}""");
    }

    public static string Links(this SpatialWeights w) => string.Join(' ', w.Units.SelectMany(unit => w.NeighborsOf(unit).Keys.Where(other => string.CompareOrdinal(unit, other) < 0).Select(other => unit + other)));

    private static string Positions(Geometry shape) => shape switch
    {
        Point point => Position(point.Coordinate),
        LineString line => $"[{string.Join(',', line.Coordinates.Select(Position))}]",
        Polygon polygon => $"[{string.Join(',', polygon.Holes.Prepend(polygon.Shell).Select(Positions))}]",
        _ => $"[{string.Join(',', ((GeometryCollection)shape).Geometries.Select(Positions))}]",
    };

    private static string Position(Coordinate at) => string.Create(CultureInfo.InvariantCulture, $"[{at.X},{at.Y}]");
}
