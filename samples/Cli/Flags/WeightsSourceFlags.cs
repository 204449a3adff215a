using System.CommandLine;
using SpatialPanel.IO;

namespace SpatialPanel.Cli;

/// <summary>Weights as a file gives them, and where its units lie if it is a map.</summary>
internal sealed record WeightsSource(SpatialWeights Weights, Func<Locations>? Centroids);

/// <summary>The flags that read, change and scale weights without regard to a panel.</summary>
internal sealed class WeightsSourceFlags(WeightsScaling defaultScaling)
{
    private readonly MapFlags map = new();
    private readonly Option<string> encoding = new("--weights-encoding") { Description = "The encoding of weights files, such as windows-1250. Default: detected.", HelpName = "NAME" };
    private readonly Option<bool> symmetrize = new("--symmetrize") { Description = "Make every link mutual." };
    private readonly Option<int?> order = new("--neighbor-order") { Description = "Link the units that are K steps apart.", HelpName = "K" };
    private readonly Option<bool> includeLower = new("--include-lower") { Description = "With --neighbor-order, link those at fewer steps too." };
    private readonly Choice<Func<SpatialWeights, SpatialWeights>> diagonal = new("--diagonal", "What a fit does with a diagonal in W.", ("refuse", w => w), ("drop", w => w.DropDiagonal()));
    private readonly Choice<Islands> islands = new("--islands", "What to do with units that have no neighbours.", ("warn", Islands.Warn), ("keep", Islands.Keep), ("drop", Islands.Drop), ("nearest", Islands.Nearest));

    private readonly Choice<WeightsScaling> standardize = new(
        "--standardize", "How to scale every W.", [.. new[] { defaultScaling, WeightsScaling.Row, WeightsScaling.Spectral, WeightsScaling.None }.Distinct().Select(scaling => (scaling.ToString().ToLowerInvariant(), scaling))]);

    private readonly Choice<WeightsFormat> format = new(
        "--weights-format",
        "The format of weights files.",
        ("auto", WeightsFormat.Auto), ("gal", WeightsFormat.Gal), ("gwt", WeightsFormat.Gwt), ("kwt", WeightsFormat.Kwt), ("mtx", WeightsFormat.MatrixMarket), ("dense", WeightsFormat.Dense),
        ("edges", WeightsFormat.EdgeList), ("stata-full", WeightsFormat.StataFull), ("stata-list", WeightsFormat.StataList), ("swm", WeightsFormat.Swm));

    private readonly Choice<Func<SpatialWeights, SpatialWeights>> distances = new(
        "--distances",
        "What a fit does with values that are distances.",
        ("refuse", w => w), ("inverse", w => w.InvertDistances()), ("inverse-square", w => w.InvertDistances(2)), ("binary", w => w.Binarize()), ("keep", w => w.KeepValues()));

    private enum Islands
    {
        Warn,
        Keep,
        Drop,
        Nearest,
    }

    public IEnumerable<Option> Options => [standardize, format, encoding, distances, diagonal, symmetrize, order, includeLower, islands, .. map.Options];

    public bool DropsIslands(ParseResult parsed) => islands.In(parsed) == Islands.Drop;

    /// <summary>Refuses flags that contradict each other or would have no effect on these files.</summary>
    public void Check(ParseResult parsed, IEnumerable<string> paths)
    {
        map.Check(parsed, paths);
        if (parsed.GetValue(includeLower) && parsed.GetValue(order) is null)
        {
            throw new BadInputException("--include-lower needs --neighbor-order.");
        }
    }

    public WeightsSource Read(string path, ParseResult parsed)
    {
        WeightsSource source = UnitMap.IsMapFile(path)
            ? map.Read(path, parsed.GetValue(encoding), parsed)
            : new WeightsSource(SpatialWeights.Read(path, format.In(parsed), parsed.GetValue(encoding)), null);
        SpatialWeights w = distances.In(parsed)(diagonal.In(parsed)(source.Weights));
        w = parsed.GetValue(symmetrize) ? w.Symmetrize() : w;
        return source with { Weights = parsed.GetValue(order) is int steps ? w.HigherOrder(steps, parsed.GetValue(includeLower)) : w };
    }

    /// <summary>Settles the islands and scales, once the units are final.</summary>
    public SpatialWeights Finish(WeightsSource source, ParseResult parsed)
    {
        SpatialWeights w = source.Weights;
        w = islands.In(parsed) switch
        {
            Islands.Keep => w.KeepIslands(),
            Islands.Drop => w.DropIslands(),
            Islands.Nearest when w.Islands.Count > 0 => w.LinkIslands(source.Centroids?.Invoke() ?? throw new BadInputException("--islands nearest needs to know where the units are. Give a map as the weights file, or use --islands keep|drop.")),
            _ => w,
        };
        return standardize.In(parsed) switch
        {
            WeightsScaling.Row => w.RowStandardize(),
            WeightsScaling.Spectral => w.SpectralStandardize(),
            _ => w,
        };
    }
}
