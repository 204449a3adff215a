using SpatialPanel.IO.Maps;
using SpatialPanel.Weights;

namespace SpatialPanel.IO;

/// <summary>A point in a map's own coordinates.</summary>
/// <param name="X">Easting or longitude.</param>
/// <param name="Y">Northing or latitude.</param>
public readonly record struct MapPoint(double X, double Y);

/// <summary>The polygons or points of a shapefile or GeoJSON file, by unit id.</summary>
public sealed class UnitMap
{
    private readonly string path;
    private readonly IdList ids;
    private readonly MapContent content;
    private readonly WeightsOrigin origin;

    private UnitMap(string path, string? idField, MapContent content)
    {
        (this.path, this.content) = (path, content);
        ids = content.CheckedIds(path, idField);
        origin = new WeightsOrigin { File = path, HasIds = idField is not null };
    }

    /// <summary>The unit ids, in the order of the file; 1 to n if no id field was named.</summary>
    public IReadOnlyList<string> Units => ids;

    /// <summary>Whether the file says that its coordinates are longitude and latitude.</summary>
    public bool IsGeographic => content.IsGeographic ?? false;

    /// <summary>Whether the name of a file is that of a map: .shp, .geojson or .json.</summary>
    public static bool IsMapFile(string path) => Path.GetExtension(path)?.ToLowerInvariant() is ".shp" or ".geojson" or ".json";

    /// <summary>Reads a shapefile (.shp, with the .dbf beside it) or a GeoJSON feature collection.</summary>
    /// <param name="path">The file.</param>
    /// <param name="idField">The attribute that holds the unit ids.</param>
    /// <param name="encoding">A name such as "windows-1250", where the file's text is read wrongly without it.</param>
    /// <exception cref="BadInputException">The file is missing or damaged, a shape is missing, or the ids are not distinct.</exception>
    public static UnitMap Read(string path, string? idField = null, string? encoding = null) => new(
        path,
        idField,
        string.Equals(Path.GetExtension(path), ".shp", StringComparison.OrdinalIgnoreCase) ? ShapefileMap.Read(path, idField, encoding) : GeoJsonMap.Read(path, idField, encoding));

    /// <summary>A unit's outline as closed rings: outer ones anticlockwise, holes clockwise. A point is a ring of one.</summary>
    /// <exception cref="BadInputException">There is no such unit.</exception>
    public IReadOnlyList<IReadOnlyList<MapPoint>> RingsOf(string unit) => ids.IndexOf(unit ?? "") is >= 0 and int at
        ? [.. content.Shapes[at].Select(ring => ring.AsReadOnly())]
        : throw new BadInputException($"{path} has no unit '{unit}'. It has {Phrase.List(ids)}.") { File = path, Unit = unit };

    /// <summary>Each unit's point, or the centre of its area, for weights by distance.</summary>
    /// <param name="geographic">Whether the coordinates are longitude and latitude; by default as the file says.</param>
    public Locations Centroids(bool? geographic = null)
    {
        bool onGlobe = geographic ?? IsGeographic;
        MapPoint[] centres = [.. content.Shapes.Select(shape => Rings.Centroid(shape, onGlobe))];
        string? doubt = (geographic ?? content.IsGeographic) is null && content.FitsOnGlobe
            ? "The map does not state its projection, so distances were measured on a plane. If it is in longitude and latitude, use Centroids(geographic: true) or --metric great-circle."
            : null;
        return new Locations(ids, [.. centres.Select(centre => centre.X)], [.. centres.Select(centre => centre.Y)], onGlobe, origin.Warn(doubt));
    }

    /// <summary>Binary, unscaled contiguity weights. Borders need not have the same vertices.</summary>
    /// <param name="contiguity">Whether a shared point is enough, or an edge is needed.</param>
    /// <param name="snap">Borders this close, in the map's coordinates, touch. By default a billionth of the map's extent.</param>
    /// <exception cref="BadInputException">The map has points, or the tolerance is negative or too wide for it.</exception>
    public SpatialWeights ToWeights(Contiguity contiguity = Contiguity.Queen, double? snap = null)
    {
        SpatialWeights.RequireDefined(contiguity);
        if (content.Shapes.FindIndex(shape => shape[0].Length == 1) is >= 0 and int point)
        {
            throw new BadInputException($"{path}: unit {ids[point]} is a point, which has no border. Build weights from the distances between Centroids(), or with --nearest, --band or --inverse-distance.") { File = path, Unit = ids[point] };
        }

        double extent = content.Extent, tolerance = snap ?? 1e-9 * extent;
        return tolerance >= 0 && tolerance <= extent / 10
            ? new SpatialWeights(ids, Borders.Links(content.Shapes, contiguity, tolerance), origin: origin)
            : throw new BadInputException($"{path}: the snap tolerance is in the map's own coordinates and must lie between 0 and {Phrase.Number(extent / 10)}, a tenth of its extent; it is {Phrase.Number(tolerance)}.") { File = path };
    }

    /// <inheritdoc/>
    public override string ToString() => $"A map of {Phrase.Count(ids.Count, "unit")} ({Phrase.List(ids)})";
}
