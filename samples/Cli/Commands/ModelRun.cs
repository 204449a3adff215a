using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>One run of a model's command: its arguments, and the inputs that they name.</summary>
internal sealed record ModelRun(ParseResult Parsed, string Formula, PanelData Panel, WeightsFlags WeightsFlags, FitOptions Options, IProgress<FitProgress>? Progress, Terminal Terminal)
{
    public const string PeriodPlaceholder = "{period}";

    private readonly Dictionary<string, SpatialWeights> files = [];

    /// <summary>The regressors of the periods to forecast; null if there is no forecast.</summary>
    public PanelData? Future { get; init; }

    /// <summary>The matrix that a flag names; null without the flag.</summary>
    public SpatialWeights? Weights(Option<string> flag) => Parsed.GetValue(flag) is { } path ? Weights(path) : null;

    /// <summary>A file named in several roles is read once.</summary>
    public SpatialWeights Weights(string path) => files.TryGetValue(path, out SpatialWeights? known) ? known : files[path] = WeightsFlags.Read(path, Parsed, Panel);

    /// <summary>As <see cref="Weights(Option{string})"/>, but "{period}" in the path stands for each period's label.</summary>
    public PanelWeights? WeightsByPeriod(Option<string> flag) => Parsed.GetValue(flag) is { } path ? WeightsByPeriod(path, flag) : null;

    /// <summary>The same for one of the paths of a flag that may be repeated.</summary>
    public PanelWeights WeightsByPeriod(string path, Option flag)
    {
        if (!path.Contains(PeriodPlaceholder, StringComparison.Ordinal))
        {
            return Weights(path);
        }

        // Initial periods need no matrix; the fit names any other period that lacks one.
        string FileOf(string period) => path.Replace(PeriodPlaceholder, period, StringComparison.Ordinal);
        Dictionary<string, SpatialWeights> found = Panel.Periods.Union(Future?.Periods ?? []).Where(period => File.Exists(FileOf(period))).ToDictionary(period => period, period => Weights(FileOf(period)));
        return found.Count > 0 ? new PeriodWeights(found) : throw new BadInputException($"{flag.Name} matches no file, such as {FileOf(Panel.Periods[^1])}.");
    }

    public FitResult Fit(PanelModel model) => model.Fit(Panel, Options, Progress, Terminal.Cancellation);
}
