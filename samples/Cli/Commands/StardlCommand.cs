using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

internal sealed class StardlCommand() : ModelCommand(
    "stardl",
    "A long spatial panel in which each unit has its own distributed-lag equation (Shin and Thornton 2019), with multipliers and connectedness.",
    "--data cigarettes.csv --unit state --time year --formula \"diff(log(sales)) ~ diff(log(price/cpi))\" --spatial-lag us46.gal --lags 1,0 --no-durbin --multipliers --connectedness")
{
    private readonly Option<string> lags = new("--lags") { Description = "The time lags of the response and of the regressors. Default: 1,1.", HelpName = "P,Q" };
    private readonly Option<bool> noDurbin = new("--no-durbin") { Description = "No spatial lags of the regressors, but for the formula's own W(x) terms." };

    private readonly Choice<StardlEstimator> estimator = new(
        "--estimator",
        "cf is the control function; ipc and em add unobserved factors.",
        ("qml", StardlEstimator.Qml),
        ("cf", StardlEstimator.ControlFunction),
        ("ipc-qml", StardlEstimator.IpcQml),
        ("ipc-cf", StardlEstimator.IpcControlFunction),
        ("em-qml", StardlEstimator.EmQml),
        ("em-cf", StardlEstimator.EmControlFunction));

    private readonly Choice<StardlVariance> variance = new(
        "--variance", "For the control function, robust or homoskedastic.", ("sandwich", StardlVariance.Sandwich), ("hessian", StardlVariance.Hessian));

    private readonly Option<double?> bound = FitFlags.Number("--spatial-lag-bound", "Keep every QML spatial lag within this distance of zero, such as 0.995. Default: no bound.");
    private readonly Option<string[]> instruments = new("--instrument") { Description = "Replaces the default instruments: WW:y:1 is W W y at lag 1, and WQ:x:0+1 is W Q (x + its lag). May be repeated.", HelpName = "WEIGHTS:TERM:LAGS" };
    private readonly Option<string[]> observedFactors = new("--observed-factor") { Description = "A term that is the same for every unit. May be repeated.", HelpName = "TERM" };
    private readonly Option<int?> factors = new("--factors") { Description = "The number of unobserved factors of the ipc and em estimators. Default: 1.", HelpName = "R" };
    private readonly Option<int?> varOrder = new("--x-var-order") { Description = "The order of the regressors' VAR in the em estimators. Default: 1.", HelpName = "K" };
    private readonly Option<bool> compareOrders = new("--compare-orders") { Description = "Rank every order up to --lags by AIC and BIC on the same periods, then fit the one with the lowest BIC." };
    private readonly StardlOutputFlags outputs = new();

    protected override IEnumerable<Option> OwnOptions =>
        [Roles.SpatialLag, Roles.SpaceTimeLag, Roles.Durbin, lags, noDurbin, estimator, variance, bound, instruments, observedFactors, factors, varOrder, compareOrders, .. outputs.Options];

    /// <summary>Whole numbers from 0 between separators; null if the text is anything else.</summary>
    public static int[]? Counts(string text, char separator)
    {
        int[] counts = [.. text.Split(separator, StringSplitOptions.TrimEntries).Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : -1)];
        return counts.Contains(-1) ? null : counts;
    }

    protected override PanelModel Build(ModelRun run)
    {
        ParseResult parsed = run.Parsed;
        string orders = parsed.GetValue(lags) ?? "1,1";
        (int p, int q) = Counts(orders, ',') is [int first, int second] ? (first, second) : throw new BadInputException($"--lags takes two whole numbers from 0, such as 1,1; not '{orders}'.");
        return new StardlModel(run.Formula)
        {
            SpatialLag = run.Weights(Roles.SpatialLag),
            SpaceTimeLag = run.Weights(Roles.SpaceTimeLag),
            Durbin = run.Weights(Roles.Durbin),
            DurbinTerms = !parsed.GetValue(noDurbin),
            TimeLags = p,
            RegressorLags = q,
            Estimator = estimator.In(parsed),
            Variance = variance.In(parsed),
            SpatialLagBound = parsed.GetValue(bound),
            Instruments = parsed.GetValue(instruments) is [_, ..] listed ? [.. listed.Select(text => Instrument(text, run))] : null,
            ObservedFactors = parsed.GetValue(observedFactors) ?? [],
            Factors = parsed.GetValue(factors),
            RegressorVarOrder = parsed.GetValue(varOrder) ?? 1,
        };
    }

    protected override IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run)
    {
        var stardl = (StardlModel)model;
        MultiplierOptions what = outputs.Read(run.Parsed);
        if (!run.Parsed.GetValue(compareOrders))
        {
            return outputs.Results((StardlResult)run.Fit(model), what, run);
        }

        // The fit that follows the comparison is that of the lowest BIC, on all the periods that it can use.
        StardlOrders orders = stardl.CompareOrders(run.Panel, stardl.TimeLags, stardl.RegressorLags, run.Options, run.Progress, run.Terminal.Cancellation);
        return [orders, .. outputs.Results((StardlResult)run.Fit(orders.ByBic.Model), what, run)];
    }

    private StardlInstrument Instrument(string text, ModelRun run)
    {
        if (text.Split(':') is not [string letters, _, .., string last] parts || Counts(last, '+') is not { } sum || !letters.All(letter => letter is 'W' or 'Q'))
        {
            throw new BadInputException($"--instrument takes weights (any of W and Q), a term and its lags, such as WW:y:1 or WQ:x:0+1; not '{text}'.");
        }

        SpatialWeights w = run.Weights(Roles.SpatialLag) ?? throw new BadInputException("stardl needs --spatial-lag.");
        return new StardlInstrument(string.Join(':', parts[1..^1])) { Weights = [.. letters.Select(letter => letter == 'W' ? w : run.Weights(Roles.Durbin) ?? w)], Lags = sum };
    }
}
