using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

/// <summary>The flags that say how every weights file of a fit is read, matched to the panel and scaled.</summary>
internal sealed class WeightsFlags
{
    private readonly WeightsSourceFlags source = new(WeightsScaling.Row);
    private readonly Option<bool> ignorePadding = new("--ignore-id-padding") { Description = "Take ids such as 01001 and 1001 to be the same." };
    private readonly Option<bool> addIslands = new("--add-islands") { Description = "Add the panel's units that W lacks, without neighbours." };
    private readonly Option<bool> subset = new("--subset-weights") { Description = "Leave out of W the units that the panel lacks." };
    private readonly Option<string> order = new("--weights-order") { Description = "For a W without ids: its rows are the panel's ids sorted, or as they first appear. Default: ids 1 to n." };
    private readonly Dictionary<string, WeightsSource> files = [];

    public WeightsFlags() => order.AcceptOnlyFromAmong("sorted", "appearance");

    public IEnumerable<Option> Options => [order, ignorePadding, subset, addIslands, .. source.Options];

    /// <summary>Checks the flags against the files that the roles name, and returns the panel without any islands that are to be dropped.</summary>
    public PanelData Prepare(ParseResult parsed, IReadOnlyList<string> paths, PanelData panel, TextWriter notes)
    {
        source.Check(parsed, parsed.Tokens.Select(token => token.Value));
        IReadOnlyList<string> before = panel.Units;

        // Dropping the islands of one matrix can leave new ones in another.
        while (source.DropsIslands(parsed) && paths.SelectMany(path => Stranded(Matched(path, parsed, panel).Weights)).Intersect(panel.Units).ToArray() is [_, ..] stranded)
        {
            panel = panel.DropUnits(stranded);
        }

        if (panel.Units.Count < before.Count)
        {
            notes.WriteLine($"Note: dropped {before.Count - panel.Units.Count} of {before.Count} units for having no neighbours: {string.Join(", ", before.Except(panel.Units))}.");
        }

        return panel;
    }

    /// <summary>Reads a file, matches it to the panel as the flags allow, and scales it.</summary>
    public SpatialWeights Read(string path, ParseResult parsed, PanelData panel) => source.Finish(Matched(path, parsed, panel), parsed);

    private static IEnumerable<string> Stranded(SpatialWeights w) => w.Units.Except(w.DropIslands().Units);

    private static IEnumerable<string> Sorted(IReadOnlyList<string> ids)
    {
        static decimal? Number(string id) => decimal.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) ? value : null;
        return ids.All(id => Number(id) is not null) ? ids.OrderBy(Number).ThenBy(id => id, StringComparer.Ordinal) : ids.Order(StringComparer.Ordinal);
    }

    // The ids 0 to n - 1 or 1 to n that a file gives its records, in ascending order; null if it has other ids.
    private static string[]? RecordNumbers(SpatialWeights w)
    {
        string[] numbers = [.. Enumerable.Range(w.Units.Contains("0") ? 0 : 1, w.Units.Count).Select(number => number.ToString(CultureInfo.InvariantCulture))];
        return numbers.Except(w.Units).Any() ? null : numbers;
    }

    private WeightsSource Matched(string path, ParseResult parsed, PanelData panel)
    {
        IReadOnlyList<string> all = panel.SourceUnits;
        WeightsSource named = files.TryGetValue(path, out WeightsSource? known) ? known : files[path] = Named(path, parsed, all);
        SpatialWeights w = named.Weights;
        if (!parsed.GetValue(subset) && all.Count == panel.Units.Count)
        {
            return named;
        }

        // Where the panel has units that W lacks, W stays whole, so that the fit can say how the two differ.
        IEnumerable<string> kept = parsed.GetValue(subset) ? w.Units.Intersect(panel.Units) : w.Units.Except(all.Except(panel.Units));
        return panel.Units.Except(w.Units).Any() ? named : named with { Weights = w.Subset(kept) };
    }

    private WeightsSource Named(string path, ParseResult parsed, IReadOnlyList<string> units)
    {
        WeightsSource read = source.Read(path, parsed);
        SpatialWeights w = parsed.GetValue(ignorePadding) ? read.Weights.MatchIdPadding(units) : read.Weights;
        if (parsed.GetValue(order) is { } rule && (!read.Weights.HasIds || units.Except(w.Units).Any()) && RecordNumbers(read.Weights) is { } records)
        {
            Dictionary<string, string> ids = records.Length == units.Count
                ? records.Zip(rule == "sorted" ? Sorted(units) : units).ToDictionary()
                : throw new BadInputException($"{path} has {records.Length} units and the panel {units.Count}, so --weights-order cannot pair them. Give W ids, or the panel the same units.") { File = path };
            w = read.Weights.WithIds(read.Weights.Units.Select(record => ids[record]));
        }

        IReadOnlyList<string> renamed = w.Units;
        Locations Renamed(Locations at) => at.IsGeographic ? Locations.Geographic(renamed, at.X, at.Y) : Locations.Planar(renamed, at.X, at.Y);
        return new WeightsSource(parsed.GetValue(addIslands) && w.HasIds ? w.AddIslands(units) : w, read.Centroids is { } centroids ? () => Renamed(centroids()) : null);
    }
}
