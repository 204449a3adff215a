using System.Text.Json;
using SpatialPanel.Data;

namespace SpatialPanel.IO.Maps;

/// <summary>Reads the polygons and points of a GeoJSON feature collection (RFC 7946).</summary>
internal static class GeoJsonMap
{
    private const long SizeLimit = 1_000_000_000;

    public static MapContent Read(string path, string? idField, string? encoding) => TextFile.ReadBytes(path, stream =>
    {
        if (stream.Length > SizeLimit)
        {
            throw MapContent.Error(path, $"the file is past the limit of {Phrase.Integer(SizeLimit)} bytes for GeoJSON. Save the map as a shapefile.");
        }

        try
        {
            string text = TextFile.Decode(stream, TextFile.Detect(stream, path, encoding)).ReadToEnd();
            using JsonDocument json = JsonDocument.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Collection(path, json.RootElement, idField);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            long? line = (error as JsonException)?.LineNumber + 1;
            throw new BadInputException($"{path}{(line is null ? "" : $", line {line}")}: this is not valid JSON; it may be cut short. Export the map again.", error) { File = path, Line = line };
        }
    });

    private static MapContent Collection(string path, JsonElement root, string? idField)
    {
        if (Member(root, "features") is not { ValueKind: JsonValueKind.Array } list)
        {
            throw MapContent.Error(path, "this is not a GeoJSON feature collection. Export the map as GeoJSON (not TopoJSON) or as a shapefile.");
        }

        JsonElement[] features = [.. list.EnumerateArray()];
        var content = new MapContent([.. features.Select((feature, index) => Shape(path, feature, index + 1))], idField is null ? null : Ids(path, features, idField), null);

        // The standard prescribes degrees, but older files name another system, and some just use one.
        string? system = Text(Member(Member(Member(root, "crs"), "properties"), "name"));
        bool inDegrees = system is null || system.EndsWith("CRS84", StringComparison.Ordinal) || system.EndsWith("CRS83", StringComparison.Ordinal) || system.Split(':')[^1] is ['4', _, _, _];
        return content with { IsGeographic = !content.FitsOnGlobe ? false : inDegrees ? true : null };
    }

    // A feature's own "id" member counts as a field.
    private static List<string?> Ids(string path, JsonElement[] features, string idField)
    {
        string[] properties = [.. features.Select(feature => Member(feature, "properties")).Where(all => all.ValueKind == JsonValueKind.Object).SelectMany(all => all.EnumerateObject(), (_, one) => one.Name).Distinct()];
        string field = MapContent.FindField(path, features.Any(feature => Text(Member(feature, "id")) is not null) ? [.. properties.Union(["id"])] : properties, idField);
        return [.. features.Select(feature => Text(Member(properties.Contains(field) ? Member(feature, "properties") : feature, field)))];
    }

    private static MapPoint[][] Shape(string path, JsonElement feature, int number)
    {
        try
        {
            return [.. Geometry(Member(feature, "geometry"))];
        }
        catch (Exception error) when (error is InvalidOperationException or IndexOutOfRangeException or FormatException)
        {
            throw MapContent.Error(path, $"the geometry of feature {number} is not a well-formed polygon or point. Repair or remove the feature.", error);
        }
    }

    private static IEnumerable<MapPoint[]> Geometry(JsonElement geometry)
    {
        JsonElement coordinates = Member(geometry, "coordinates");
        return Text(Member(geometry, "type")) switch
        {
            null => [],
            "Point" => [[Point(coordinates)]],
            "MultiPoint" => coordinates.EnumerateArray().Select(point => new[] { Point(point) }),
            "Polygon" => Polygon(coordinates),
            "MultiPolygon" => coordinates.EnumerateArray().SelectMany(Polygon),

            // Repairing a polygon can leave stray lines and points beside it.
            "GeometryCollection" => Member(geometry, "geometries").EnumerateArray().Where(part => Text(Member(part, "type")) is "Polygon" or "MultiPolygon").SelectMany(Geometry),
            _ => throw new FormatException(),
        };
    }

    private static IEnumerable<MapPoint[]> Polygon(JsonElement rings) =>
        rings.EnumerateArray().Where(ring => ring.GetArrayLength() > 0).Select((ring, index) => Rings.Oriented(Rings.Closed([.. ring.EnumerateArray().Select(Point)]), isHole: index > 0));

    private static MapPoint Point(JsonElement position) => new(position[0].GetDouble(), position[1].GetDouble());

    private static JsonElement Member(JsonElement parent, string name) => parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member) ? member : default;

    private static string? Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number => Weights.UnitNames.Unpadded(value.GetRawText()),
        _ => null,
    };
}
