using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

internal sealed class SpatialErrorSdpdCommand() : ModelCommand(
    "error-sdpd",
    "A short dynamic panel with spatial errors and random or fixed effects (Su and Yang 2015).",
    "--data munnell.csv --unit state --time year --periods 1981:1986 --formula \"log(gsp) ~ log(emp) + unemp\" --spatial-error us48.gal --predictors time-mean")
{
    private readonly Choice<Effects> effects = new("--effects", "The unit effects.", ("random", Effects.Random), ("fixed", Effects.Unit));

    private readonly Option<string> initial = new("--initial")
    {
        Description = "What is assumed of the first observation; M is the number of periods for which the process ran before it. Default: stationary.",
        HelpName = "stationary|exogenous|estimated|M",
    };

    private readonly Choice<InitialPredictors> predictors = new(
        "--predictors",
        "The regressors' part in the first equation.",
        ("all-periods", InitialPredictors.AllPeriods),
        ("first-two", InitialPredictors.FirstTwo),
        ("time-mean", InitialPredictors.TimeMean),
        ("intercept-only", InitialPredictors.InterceptOnly));

    private readonly Choice<EffectsProcess> process = new(
        "--effects-process",
        "How random effects are related across units.",
        ("independent", EffectsProcess.Independent),
        ("same-spatial", EffectsProcess.SameSpatial),
        ("own-spatial", EffectsProcess.OwnSpatial));

    private readonly Choice<SpatialErrorSdpdVariance> variance = new(
        "--variance",
        "The standard errors; auto is whitened, or bootstrap for random effects with M = 0.",
        ("auto", SpatialErrorSdpdVariance.Auto),
        ("whitened", SpatialErrorSdpdVariance.Whitened),
        ("bootstrap", SpatialErrorSdpdVariance.Bootstrap),
        ("resampled", SpatialErrorSdpdVariance.Resampled),
        ("hessian", SpatialErrorSdpdVariance.Hessian),
        ("bootstrap-score", SpatialErrorSdpdVariance.BootstrapScore));

    private readonly Option<bool> noInvariant = new("--no-invariant-predictors") { Description = "Keep the time-invariant regressors out of the first equation's predictors." };
    private readonly Option<string> effectsWeights = new("--effects-weights") { Description = "The W of own-spatial effects. Default: the spatial error's.", HelpName = "FILE" };
    private readonly Option<bool> unitMeans = new("--unit-means") { Description = "Add each regressor's mean over time, and test the means." };
    private readonly Option<int?> draws = new("--draws") { Description = "The draws of the resampled variance. Default: 999 + n^0.75.", HelpName = "N" };
    private readonly Option<bool> test = new("--test") { Description = "Test random against fixed effects: Hausman's contrast and the unit-means tests." };

    protected override IEnumerable<Option> OwnOptions =>
        [Roles.SpatialError, Roles.Durbin, effects, initial, predictors, noInvariant, process, effectsWeights, unitMeans, variance, draws, test];

    protected override PanelModel Build(ModelRun run) => new SpatialErrorSdpdModel(run.Formula)
    {
        SpatialError = run.Weights(Roles.SpatialError),
        Durbin = run.Weights(Roles.Durbin),
        Effects = effects.In(run.Parsed),
        Initial = ParseInitial(run.Parsed.GetValue(initial)),
        Predictors = predictors.In(run.Parsed),
        PredictorsIncludeTimeInvariant = !run.Parsed.GetValue(noInvariant),
        EffectsProcess = process.In(run.Parsed),
        EffectsWeights = run.Weights(effectsWeights),
        AddUnitMeans = run.Parsed.GetValue(unitMeans),
        Variance = variance.In(run.Parsed),
        Draws = run.Parsed.GetValue(draws),
    };

    protected override IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run) => run.Parsed.GetValue(test)
        ? [run.Fit(model), ((SpatialErrorSdpdModel)model).CompareEffects(run.Panel, run.Options, run.Progress, run.Terminal.Cancellation)]
        : [run.Fit(model)];

    private static InitialCondition ParseInitial(string? word) => word switch
    {
        null or "stationary" => InitialCondition.Stationary,
        "exogenous" => InitialCondition.Exogenous,
        "estimated" => InitialCondition.Estimated,
        _ => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double periods)
            ? InitialCondition.StartedBefore(periods)
            : throw new BadInputException($"--initial takes stationary, exogenous, estimated or a number of periods; not '{word}'."),
    };
}
