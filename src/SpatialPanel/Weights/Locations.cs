using SpatialPanel.Weights;

namespace SpatialPanel;

/// <summary>A point for each unit, on a plane or on the globe: what distance weights are built from.</summary>
public sealed class Locations
{
    /// <summary>The mean radius of the Earth (IUGG), in kilometres.</summary>
    private const double EarthRadius = 6371.0088;

    private readonly Lazy<KdTree> tree;

    internal Locations(IdList ids, IReadOnlyList<double> x, IReadOnlyList<double> y, bool isGeographic, WeightsOrigin origin)
    {
        if (x?.Count != ids.Count || y?.Count != ids.Count)
        {
            throw new BadInputException($"There are {Phrase.Count(ids.Count, "id")}, but {x?.Count ?? 0} first and {y?.Count ?? 0} second coordinates. Give both for each unit.");
        }

        (Ids, X, Y, IsGeographic, Origin) = (ids, [.. x], [.. y], isGeographic, origin);
        Points = [.. Enumerable.Range(0, ids.Count).Select(Place)];
        tree = new Lazy<KdTree>(() => new KdTree(Points));
    }

    /// <summary>The unit ids.</summary>
    public IReadOnlyList<string> Units => Ids;

    /// <summary>The first coordinate of each unit: easting, or longitude in degrees.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The second coordinate of each unit: northing, or latitude in degrees.</summary>
    public IReadOnlyList<double> Y { get; }

    /// <summary>Whether distances are great circles in kilometres, rather than straight lines in the coordinates' own unit.</summary>
    public bool IsGeographic { get; }

    internal IdList Ids { get; }

    internal WeightsOrigin Origin { get; }

    /// <summary>Points in space whose straight distances, the chords, are in the order of the true ones.</summary>
    internal Point3[] Points { get; }

    internal KdTree Tree => tree.Value;

    /// <summary>Points on a plane, such as projected coordinates.</summary>
    /// <exception cref="BadInputException">An id is repeated or a coordinate is missing.</exception>
    public static Locations Planar(IReadOnlyList<string> ids, IReadOnlyList<double> x, IReadOnlyList<double> y) => new(UnitNames.Checked(ids), x, y, false, WeightsOrigin.Named);

    /// <summary>Points on the globe, in degrees. Distances are great circles in kilometres.</summary>
    /// <exception cref="BadInputException">An id is repeated, or a coordinate is missing or out of range.</exception>
    public static Locations Geographic(IReadOnlyList<string> ids, IReadOnlyList<double> longitude, IReadOnlyList<double> latitude) =>
        new(UnitNames.Checked(ids), longitude, latitude, true, WeightsOrigin.Named);

    /// <summary>The points of these units, in this order.</summary>
    /// <exception cref="BadInputException">A unit has no point.</exception>
    public Locations Subset(IEnumerable<string> ids)
    {
        IdList kept = UnitNames.Checked(ids);
        string[] absent = [.. kept.Where(id => Ids.IndexOf(id) < 0)];
        return absent.Length == 0
            ? new Locations(kept, [.. kept.Select(id => X[Ids.IndexOf(id)])], [.. kept.Select(id => Y[Ids.IndexOf(id)])], IsGeographic, Origin with { HasIds = true })
            : throw new BadInputException($"There is no location for {Phrase.Count(absent.Length, "unit")} ({Phrase.List(absent)}). Check that the ids agree.") { Unit = absent[0] };
    }

    internal double DistanceOf(double chord) => IsGeographic ? 2 * EarthRadius * Math.Asin(Math.Min(1, chord / 2)) : chord;

    internal double ChordOf(double distance) => IsGeographic ? 2 * Math.Sin(Math.Min(Math.PI / 2, distance / (2 * EarthRadius))) : distance;

    private Point3 Place(int unit)
    {
        (double x, double y) = (X[unit], Y[unit]);
        if (!(IsGeographic ? x is >= -180.001 and <= 360.001 && Math.Abs(y) <= 90 : Math.Abs(x) < 1e100 && Math.Abs(y) < 1e100))
        {
            string rule = IsGeographic ? "Longitude comes first, from -180 to 360, then latitude, from -90 to 90; use Planar for projected coordinates." : "Give every unit finite coordinates.";
            throw new BadInputException($"Unit {Ids[unit]} is at ({Phrase.Number(x, 10)}, {Phrase.Number(y, 10)}). {rule}") { Unit = Ids[unit] };
        }

        // Adding zero turns -0 into 0, so that equal places are equal keys.
        return IsGeographic
            ? new Point3((double.CosPi(y / 180) * double.CosPi(x / 180)) + 0.0, (double.CosPi(y / 180) * double.SinPi(x / 180)) + 0.0, double.SinPi(y / 180) + 0.0)
            : new Point3(x + 0.0, y + 0.0, 0);
    }
}
