using System.CommandLine;

namespace SpatialPanel.Cli;

internal sealed class FeSdpdCommand() : ModelCommand(
    "fe-sdpd",
    "A spatial dynamic panel with fixed effects, few periods and unknown unit variances (Li and Yang 2020).",
    "--data munnell.csv --unit state --time year --periods 1981:1986 --formula \"log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp\" --spatial-lag us48.gal --space-time-lag us48.gal")
{
    private readonly Choice<FeSdpdEstimator> estimator = new(
        "--estimator",
        "The robust ones allow unequal unit variances; qml is biased in short panels.",
        ("robust", FeSdpdEstimator.Robust),
        ("robust-full", FeSdpdEstimator.RobustFull),
        ("homoskedastic", FeSdpdEstimator.Homoskedastic),
        ("qml", FeSdpdEstimator.Qml));

    private readonly Choice<FeSdpdVariance> variance = new(
        "--variance",
        "auto is hessian for qml; otherwise pairwise, or plugin with under 50 units and over 10 periods.",
        ("auto", FeSdpdVariance.Auto),
        ("pairwise", FeSdpdVariance.Pairwise),
        ("opmd", FeSdpdVariance.Opmd),
        ("opmd-unit", FeSdpdVariance.OpmdUnit),
        ("opmd-averaged", FeSdpdVariance.OpmdAveraged),
        ("plugin", FeSdpdVariance.Plugin),
        ("hessian", FeSdpdVariance.Hessian));

    private readonly Choice<Effects> effects = new("--effects", "The fixed effects.", ("unit", Effects.Unit), ("two-way", Effects.TwoWay));
    private readonly Option<bool> scoreInterval = new("--score-interval") { Description = "Add a confidence set for the time lag, which needs no root." };

    protected override IEnumerable<Option> OwnOptions => [Roles.SpatialLag, Roles.SpaceTimeLag, Roles.SpatialError, Roles.Durbin, estimator, variance, effects, scoreInterval];

    protected override PanelModel Build(ModelRun run) => new FeSdpdModel(run.Formula)
    {
        SpatialLag = run.Weights(Roles.SpatialLag),
        SpaceTimeLag = run.Weights(Roles.SpaceTimeLag),
        SpatialError = run.Weights(Roles.SpatialError),
        Durbin = run.Weights(Roles.Durbin),
        Estimator = estimator.In(run.Parsed),
        Variance = variance.In(run.Parsed),
        Effects = effects.In(run.Parsed),
    };

    protected override IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run)
    {
        if (!run.Parsed.GetValue(scoreInterval))
        {
            return base.Results(model, run);
        }

        ScoreInterval interval = ((FeSdpdModel)model).ScoreInterval(run.Panel, run.Options, run.Progress, run.Terminal.Cancellation);
        try
        {
            return [.. base.Results(model, run), interval];
        }
        catch (NoSolutionException) when (!interval.HasRoot)
        {
            // The interval's first warning says that there is no root.
            return [interval];
        }
    }
}
