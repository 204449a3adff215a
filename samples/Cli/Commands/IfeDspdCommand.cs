using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

internal sealed class IfeDspdCommand() : ModelCommand(
    "ife-dspd",
    "A short dynamic spatial panel with interactive fixed effects (Li, Miao and Yang 2024). In a weights file's name, {period} stands for each period's label.",
    "--data munnell.csv --unit state --time year --periods 1981:1986 --formula \"log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp\" --spatial-lag us48.gal --space-time-lag us48.gal --factors 1")
{
    private readonly Option<string> factors = new("--factors") { Description = "The number of factors, from 0. Default: auto.", HelpName = "auto|R" };
    private readonly Option<int?> mostFactors = new("--most-factors") { Description = "The most factors that auto tries. Default: 4, or as many as the sample allows.", HelpName = "R" };
    private readonly Choice<IfeDspdPenalty> penalty = new("--penalty", "The penalty by which auto chooses.", ("root-n", IfeDspdPenalty.RootN), ("as-printed", IfeDspdPenalty.AsPrinted));

    private readonly Choice<IfeDspdEstimator> estimator = new(
        "--estimator",
        "The robust ones allow each unit its own error variance; qml is inconsistent for short panels.",
        ("m", IfeDspdEstimator.M),
        ("robust", IfeDspdEstimator.Robust),
        ("robust-full", IfeDspdEstimator.RobustFull),
        ("qml", IfeDspdEstimator.Qml));

    private readonly Choice<IfeDspdVariance> variance = new(
        "--variance", "The covariance estimator.", ("auto", IfeDspdVariance.Auto), ("robust", IfeDspdVariance.Robust), ("cumulant", IfeDspdVariance.Cumulant), ("hessian", IfeDspdVariance.Hessian));

    private readonly Choice<Effects> effects = new("--effects", "Additive effects beside the factors.", ("none", Effects.None), ("unit", Effects.Unit), ("time", Effects.Time), ("two-way", Effects.TwoWay));
    private readonly Option<int?> timeLags = new("--time-lags") { Description = "The number of time lags, from 0. Default: 1.", HelpName = "P" };
    private readonly Option<string[]> furtherLags = new("--further-lag") { Description = "One more spatial lag (0:FILE) or space-time lag (1:FILE, 2:FILE, ...). May be repeated.", HelpName = "LAG:FILE" };
    private readonly Option<string[]> furtherErrors = new("--further-error") { Description = "One more W of the spatial error. May be repeated.", HelpName = "FILE" };
    private readonly Option<bool> filterFactors = new("--filter-factors") { Description = "Pass the factors through the error filter. It matters when the error's W varies by period." };

    private readonly Choice<IfeDspdErrorEquation> errorEquation = new(
        "--error-equation", "The equation for a spatial error whose W varies by period.", ("score", IfeDspdErrorEquation.Score), ("as-printed", IfeDspdErrorEquation.AsPrinted));

    protected override IEnumerable<Option> OwnOptions =>
    [
        Roles.SpatialLag, Roles.SpaceTimeLag, Roles.SpatialError, Roles.Durbin, factors, estimator, effects, variance,
        mostFactors, penalty, timeLags, furtherLags, furtherErrors, filterFactors, errorEquation,
    ];

    protected override PanelModel Build(ModelRun run) => new IfeDspdModel(run.Formula)
    {
        Factors = Factors(run.Parsed),
        SpatialLag = run.WeightsByPeriod(Roles.SpatialLag),
        SpaceTimeLag = run.WeightsByPeriod(Roles.SpaceTimeLag),
        SpatialError = run.WeightsByPeriod(Roles.SpatialError),
        Durbin = run.WeightsByPeriod(Roles.Durbin),
        TimeLags = run.Parsed.GetValue(timeLags) ?? 1,
        FurtherLags = [.. (run.Parsed.GetValue(furtherLags) ?? []).Select(term => FurtherLag(term, run))],
        FurtherErrors = [.. (run.Parsed.GetValue(furtherErrors) ?? []).Select(path => run.WeightsByPeriod(path, furtherErrors))],
        MostFactors = run.Parsed.GetValue(mostFactors),
        Penalty = penalty.In(run.Parsed),
        Estimator = estimator.In(run.Parsed),
        Variance = variance.In(run.Parsed),
        Effects = effects.In(run.Parsed),
        FilterFactors = run.Parsed.GetValue(filterFactors),
        ErrorEquation = errorEquation.In(run.Parsed),
    };

    private static int? Count(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    private int? Factors(ParseResult parsed) => parsed.GetValue(factors) switch
    {
        null or "auto" => null,
        _ when (parsed.GetResult(mostFactors) ?? parsed.GetResult(penalty)) is { } unused => throw new BadInputException($"{unused.Option.Name} applies only to --factors auto. Drop one of the two."),
        string text => Count(text) ?? throw new BadInputException($"--factors takes auto or a whole number from 0; not '{text}'."),
    };

    private IfeDspdLag FurtherLag(string term, ModelRun run) => term.Split(':', 2) is [string lag, { Length: > 0 } path] && Count(lag) is int periods
        ? new IfeDspdLag(periods, run.WeightsByPeriod(path, furtherLags))
        : throw new BadInputException($"--further-lag takes a lag and a file, such as 0:trade.gal or 2:w.gal; not '{term}'.");
}
