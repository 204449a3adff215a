using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>A flag for each role of a weights matrix. A command lists the ones that its model has.</summary>
internal sealed class RoleFlags
{
    public Option<string> SpatialLag { get; } = Role("--spatial-lag", "The W of the spatial lag.");

    public Option<string> SpaceTimeLag { get; } = Role("--space-time-lag", "The W of the space-time lag.");

    public Option<string> SpatialError { get; } = Role("--spatial-error", "The W of the spatial error.");

    public Option<string> Durbin { get; } = Role("--durbin", "The W of the regressors' spatial lags. Default: the spatial lag's.");

    /// <summary>The files that these flags name, with one for each period that has its own.</summary>
    public IReadOnlyList<string> Paths(ParseResult parsed, IReadOnlyList<string> periods) =>
    [
        .. new[] { SpatialLag, SpaceTimeLag, SpatialError, Durbin }
            .SelectMany(flag => parsed.GetResult(flag)?.Tokens ?? [])
            .SelectMany(path => periods.Select(period => path.Value.Replace(ModelRun.PeriodPlaceholder, period, StringComparison.Ordinal)))
            .Distinct()
            .Where(File.Exists),
    ];

    private static Option<string> Role(string name, string description) => new(name) { Description = description, HelpName = "FILE" };
}
