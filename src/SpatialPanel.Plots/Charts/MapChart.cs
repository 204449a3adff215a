using ScottPlot;
using SpatialPanel.IO;
using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>A choropleth map.</summary>
internal static class MapChart
{
    public static Sheet Of(UnitMap map, IEnumerable<KeyValuePair<string, double>> values, string name)
    {
        Dictionary<string, double> byUnit = Match(map, values);
        Patch[] patches = [.. map.Units.Select(unit => new Patch([.. map.RingsOf(unit).Select(ring => ring.Select(point => new Coordinates(point.X, point.Y)).ToArray())], byUnit.GetValueOrDefault(unit, double.NaN)))];
        patches = map.IsGeographic ? JoinAcrossDateLine(patches) : patches;
        (Extent xs, Extent ys) = (Span(patches, point => point.X), Span(patches, point => point.Y));
        double margin = Math.Max(xs.Length, ys.Length) is > 0 and double side ? 0.025 * side : 1;
        (xs, ys) = (new Extent(xs.Min - margin, xs.Max + margin), new Extent(ys.Min - margin, ys.Max + margin));
        double aspect = map.IsGeographic ? Math.Max(Math.Cos(double.DegreesToRadians(ys.Middle)), 0.2) : 1;
        Extent range = Extent.Of(byUnit.Values);
        var scale = new ColourScale(name, range, aroundZero: range.Min < 0 && range.Max > 0);
        int missing = patches.Count(patch => !double.IsFinite(patch.Value));
        return new Sheet(name, missing > 0 ? $"Grey: {Phrase.Count(missing, "unit")} without a value." : "", chart =>
        {
            chart.X = new Axis(map.IsGeographic ? "Longitude" : "Easting") { Range = xs };
            chart.Y = new Axis(map.IsGeographic ? "Latitude" : "Northing") { Range = ys };
            chart.Aspect = aspect;
            chart.Shapes(patches, scale, patches.Length <= 300 ? 0.6f : patches.Length <= 5_000 ? 0.15f : 0);
        })
        {
            PanelHeight = width => 52 + (float)Math.Clamp((width - 150) * ys.Length / (aspect * xs.Length), 60, width),
        };
    }

    private static Dictionary<string, double> Match(UnitMap map, IEnumerable<KeyValuePair<string, double>> values)
    {
        Dictionary<string, double> byUnit = [];
        foreach ((string unit, double value) in values)
        {
            if (!byUnit.TryAdd(unit, value))
            {
                throw new BadInputException($"Unit {unit} has two values. Give one for each unit, such as those of one period.") { Unit = unit };
            }
        }

        return byUnit.Keys.Except(map.Units).ToArray() is [string first, ..] strangers
            ? throw new BadInputException($"The map has no shape for {Phrase.List(strangers)}; its ids are {Phrase.List(map.Units)}. Read it with the field that holds the panel's ids, or leave those values out.") { Unit = first }
            : byUnit.Values.Any(double.IsFinite) ? byUnit
            : throw new BadInputException("No unit has a value that is a number, so there is nothing to map.");
    }

    private static Extent Span(Patch[] patches, Func<Coordinates, double> coordinate) => Extent.Of(patches.SelectMany(patch => patch.Rings).SelectMany(ring => ring).Select(coordinate));

    // A country that crosses 180 degrees would otherwise lie at both edges of an empty world.
    private static Patch[] JoinAcrossDateLine(Patch[] patches)
    {
        double length = Span(patches, point => point.X).Length;
        Patch[] shifted = length < 180 ? patches
            : [.. patches.Select(patch => patch with { Rings = [.. patch.Rings.Select(ring => ring[0].X > 0 ? Array.ConvertAll(ring, point => new Coordinates(point.X - 360, point.Y)) : ring)] })];
        return Span(shifted, point => point.X).Length < 0.6 * length ? shifted : patches;
    }
}
