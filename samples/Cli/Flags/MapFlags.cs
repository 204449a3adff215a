using System.CommandLine;
using SpatialPanel.IO;

namespace SpatialPanel.Cli;

/// <summary>The flags that make weights from a map, by contiguity or by distance.</summary>
internal sealed class MapFlags
{
    private readonly Option<string> id = new("--id") { Description = "A map's field of unit ids.", HelpName = "FIELD" };
    private readonly Choice<Contiguity> contiguity = new("--contiguity", "Whether a map's neighbours share a point or an edge.", ("queen", Contiguity.Queen), ("rook", Contiguity.Rook));
    private readonly Option<double?> snap = FitFlags.Number("--snap", "Borders this close touch, in the map's coordinates.");
    private readonly Option<int?> nearest = new("--nearest") { Description = "Link each unit of a map to its K nearest.", HelpName = "K" };
    private readonly Option<bool> includeTies = new("--include-ties") { Description = "With --nearest, take all units tied for the last place." };
    private readonly Option<double?> band = FitFlags.Number("--band", "Link a map's units up to this distance (km on the globe).");
    private readonly Option<double?> inverseDistance = FitFlags.Number("--inverse-distance", "Weigh a map's units by 1 / distance^X, up to --band if given.");

    private readonly Choice<Func<UnitMap, Locations>> metric = new(
        "--metric", "How to measure distance on a map.", ("auto", map => map.Centroids()), ("planar", map => map.Centroids(geographic: false)), ("great-circle", map => map.Centroids(geographic: true)));

    public IEnumerable<Option> Options => [id, contiguity, snap, nearest, includeTies, band, inverseDistance, metric];

    /// <summary>Refuses flags that would have no effect on these files.</summary>
    public void Check(ParseResult parsed, IEnumerable<string> paths)
    {
        Option? Given(params IEnumerable<Option> options) => options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
        (Option? Flag, Option? Other) clash = Given(nearest) is null ? (Given(band, inverseDistance), Given(contiguity, snap)) : (nearest, Given(band, inverseDistance, contiguity, snap));
        string? fault = !paths.Any(UnitMap.IsMapFile) && Given(Options) is { } idle ? $"{idle.Name} applies to maps (.shp, .geojson, .json), and no weights file is one. Leave it out."
            : clash is ({ } flag, { } other) ? $"{flag.Name} and {other.Name} belong to different ways of choosing neighbours. Give only one."
            : Given(includeTies) is not null && Given(nearest) is null ? "--include-ties needs --nearest."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    public WeightsSource Read(string path, string? encoding, ParseResult parsed)
    {
        UnitMap map = UnitMap.Read(path, parsed.GetValue(id), encoding);
        Locations Centroids() => metric.In(parsed)(map);
        SpatialWeights w = (parsed.GetValue(nearest), parsed.GetValue(inverseDistance), parsed.GetValue(band)) switch
        {
            (int count, _, _) => SpatialWeights.Nearest(Centroids(), count, parsed.GetValue(includeTies)),
            (_, double power, var cutoff) => SpatialWeights.InverseDistance(Centroids(), power, cutoff ?? double.PositiveInfinity),
            (_, _, double distance) => SpatialWeights.DistanceBand(Centroids(), distance),
            _ => map.ToWeights(contiguity.In(parsed), parsed.GetValue(snap)),
        };
        return new WeightsSource(w, Centroids);
    }
}
