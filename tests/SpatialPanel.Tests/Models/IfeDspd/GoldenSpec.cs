using System.Text.Json.Nodes;
using SpatialPanel.Models.IfeDspd;

namespace SpatialPanel.Tests.Models.IfeDspd;

/// <summary>A reference case's specification as a model, with the library's name for each of the case's coefficients.</summary>
internal sealed class GoldenSpec
{
    private readonly Dictionary<string, string> names = [];
    private readonly Golden golden;

    public GoldenSpec(Golden golden, JsonNode spec)
    {
        Golden.RequireKnownKeys(
            spec, "estimator", "factors", "unit_effects", "time_effects", "regressors", "intercept", "durbin", "initial_periods", "lag_terms", "error_terms",
            "factors_pass_through_error_filter", "variance", "spatial_error_equation");
        this.golden = golden;
        JsonObject lags = spec["lag_terms"].AsObject(), errors = spec["error_terms"].AsObject(), durbin = spec["durbin"].AsObject();
        string[] terms = [.. spec["regressors"].AsArray().Select(name => (string)name), .. durbin.Select(term => $"W({term.Key[2..]})"), .. (bool)spec["intercept"] ? ["1"] : Array.Empty<string>()];
        Model = new IfeDspdModel(terms.Length > 0 ? $"y ~ {string.Join(" + ", terms)}" : "y ~ 0")
        {
            TimeLags = 0,
            FurtherLags = [.. lags.Select(term => new IfeDspdLag((int)term.Value["time_lag_order"], Weights(term.Value["weights"])))],
            FurtherErrors = [.. errors.Select(term => Weights(term.Value["weights"]))],
            Durbin = Weights(durbin.Select(term => term.Value).DistinctBy(file => file.ToJsonString()).SingleOrDefault()),
            Factors = (int)spec["factors"],
            Effects = ((bool)spec["unit_effects"], (bool)spec["time_effects"]) switch { (true, true) => Effects.TwoWay, (true, _) => Effects.Unit, (_, true) => Effects.Time, _ => Effects.None },
            Estimator = Choose(spec["estimator"], ("m", IfeDspdEstimator.M), ("cqml", IfeDspdEstimator.Qml), ("m_heteroskedastic", IfeDspdEstimator.RobustFull), ("m_heteroskedastic_diagonal", IfeDspdEstimator.Robust)),
            Variance = Choose(spec["variance"], ("outer_product_with_adjustment", IfeDspdVariance.Robust), ("cumulant", IfeDspdVariance.Cumulant), ("inverse_observed_information", IfeDspdVariance.Hessian)),
            FilterFactors = (bool)spec["factors_pass_through_error_filter"],
            ErrorEquation = Choose(spec["spatial_error_equation"] ?? "score", ("score", IfeDspdErrorEquation.Score), ("as_printed", IfeDspdErrorEquation.AsPrinted)),
        };
        var specification = new Specification(Model);
        foreach ((string theirs, NamedTerm ours) in lags.Concat(errors).Select(term => term.Key).Zip(specification.Lags.Concat(specification.Errors)))
        {
            names[theirs] = ours.Name;
        }

        // A case may condition on more periods than its longest lag needs.
        int unused = (int)spec["initial_periods"] - specification.Lags.Select(term => term.Lag).DefaultIfEmpty().Max();
        Panel = golden.Panel.SelectPeriods(golden.Panel.Periods[unused], golden.Panel.Periods[^1]);
    }

    public IfeDspdModel Model { get; }

    public PanelData Panel { get; }

    public string Name(string theirs) => names.GetValueOrDefault(theirs, theirs);

    public JsonObject Renamed(JsonNode values) => new(values.AsObject().Select(entry => KeyValuePair.Create(Name(entry.Key), entry.Value?.DeepClone())));

    private static T Choose<T>(JsonNode word, params (string Word, T Value)[] choices) => choices.Single(choice => choice.Word == (string)word).Value;

    private PanelWeights Weights(JsonNode node) =>
        node is JsonObject byPeriod ? new PeriodWeights(byPeriod.ToDictionary(entry => entry.Key, entry => golden.Weights(entry.Value))) : golden.Weights(node);
}
