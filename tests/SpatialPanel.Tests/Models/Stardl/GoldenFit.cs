using System.Globalization;
using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Models.Stardl;

/// <summary>One fit of a golden case, with a check for each kind of output.</summary>
internal sealed class GoldenFit
{
    private readonly Golden golden;
    private readonly JsonNode spec;
    private readonly JsonNode tolerance;
    private readonly StardlModel model;
    private readonly Dictionary<StardlVariance, StardlResult> fits = [];
    private GoldenMultipliers delta;
    private GoldenMultipliers bootstrap;

    public GoldenFit(Golden golden, JsonNode expected)
    {
        (this.golden, spec, tolerance) = (golden, expected["spec"], expected["tolerance"]);
        Golden.RequireKnownKeys(
            spec, "estimator", "p", "q", "regressors", "durbin", "observed_factors", "weights_y", "weights_x", "horizons", "diffusion_matrices", "delta_variance",
            "instruments", "spatial_lag_bound", "bootstrap", "unobserved_factors", "x_var_order");
        model = new StardlModel($"y ~ {string.Join(" + ", Texts(spec["regressors"]).DefaultIfEmpty("1"))}")
        {
            SpatialLag = Weights(spec["weights_y"]),
            Durbin = Weights(spec["weights_x"]),
            DurbinTerms = (bool)spec["durbin"],
            TimeLags = (int)spec["p"],
            RegressorLags = (int)spec["q"],
            ObservedFactors = Texts(spec["observed_factors"]),
            Estimator = Enum.Parse<StardlEstimator>(((string)spec["estimator"]).Replace("_", ""), ignoreCase: true),
            SpatialLagBound = (double?)spec["spatial_lag_bound"],
            Factors = (int?)spec["unobserved_factors"],
            RegressorVarOrder = (int?)spec["x_var_order"] ?? 1,
            Instruments = spec["instruments"]?.AsArray().Select(Instrument).ToArray(),
        };
    }

    private StardlResult Fit => With((string)spec["delta_variance"] switch
    {
        null or "hessian" or "homoskedastic" => StardlVariance.Hessian,
        "sandwich" or "robust" => StardlVariance.Sandwich,
        string other => throw new InvalidOperationException($"Unknown variance {other}."),
    });

    private MultiplierOptions Horizons => new() { Horizons = [.. spec["horizons"].AsArray().Select(h => (int)h)] };

    /// <summary>The case's arrays are in the order of the numbered units.</summary>
    public static string[] Numbered(IEnumerable<string> ids) => [.. ids.OrderBy(id => int.Parse(id, CultureInfo.InvariantCulture))];

    public static JsonArray ByUnit<T>(IReadOnlyDictionary<string, T> values, Func<T, JsonNode> value) => [.. Numbered(values.Keys).Select(unit => value(values[unit]))];

    public static JsonObject Object(IEnumerable<string> keys, Func<string, JsonNode> value) => new(keys.Select(key => KeyValuePair.Create(key, value(key))));

    public void Check(string key, JsonNode expected)
    {
        switch (key)
        {
            case "spec" or "tolerance":
                break;
            case "estimates":
                Golden.CheckEstimates(Fit, expected, (double)tolerance["estimates"]);
                break;
            case "std_errors" or "std_errors_sandwich" or "std_errors_robust":
                Golden.CheckStdErrors(With(key == "std_errors" ? StardlVariance.Hessian : StardlVariance.Sandwich), expected, (double)tolerance["std_errors_relative"]);
                break;
            default:
                Compare(Output(key, expected), expected, key);
                break;
        }
    }

    private static string[] Texts(JsonNode list) => [.. list.AsArray().Select(item => (string)item)];

    private StardlResult With(StardlVariance variance) => fits.TryGetValue(variance, out StardlResult fit) ? fit : fits[variance] = (model with { Variance = variance }).Fit(golden.Panel);

    private SpatialWeights Weights(JsonNode name) => golden.Weights($"{(string)name}.mtx");

    private StardlInstrument Instrument(JsonNode node)
    {
        Golden.RequireKnownKeys(node, "variable", "weights", "sum_of_lags");
        return new StardlInstrument((string)node["variable"]) { Weights = [.. node["weights"].AsArray().Select(Weights)], Lags = [.. node["sum_of_lags"].AsArray().Select(lag => (int)lag)] };
    }

    private JsonNode Output(string key, JsonNode expected) => key switch
    {
        "sample" => new JsonObject { ["first_time"] = Number(Fit.Residuals.Periods[0]), ["last_time"] = Number(Fit.Residuals.Periods[^1]), ["periods"] = (double)Fit.Residuals.Periods.Count },
        "log_likelihood" => Fit.LogLikelihood,
        "units_at_bound" => new JsonArray([.. Numbered(Fit.UnitsAtBoundary).Select(Number)]),
        "stability" => new JsonObject { ["spatial_radius"] = Fit.Stability.SpatialRadius, ["time_radius"] = Fit.Stability.TimeRadius, ["unit_radius"] = ByUnit(Fit.Stability.UnitRadius, r => r) },
        "mean_group" => Object(Fit.MeanGroup.Keys, term => Fit.MeanGroup[term].ToJson([])),
        "diagnostics" => Object(expected.AsObject().Select(entry => entry.Key), name => ByUnit(Fit.InstrumentDiagnostics, d => Diagnostic(d, name))),
        "factors" => new JsonArray([.. Fit.Residuals.Periods.Select(period => new JsonArray([.. Fit.Factors.Select(factor => (JsonNode)factor.Values[period])]))]),
        "loadings" => Object(Fit.RegressorEquations.Keys.Prepend("y"), name => Units(unit => [.. Fit.Factors.Select(f => (JsonNode)(name == "y" ? f.Loadings : f.RegressorLoadings[name])[unit])])),
        "regressor_equations" => Object(Fit.RegressorEquations.Keys, x => new JsonObject(Fit.RegressorEquations[x].Coefficients
            .SelectMany(term => term.Value.Select(unit => KeyValuePair.Create($"{term.Key}[{unit.Key}]", (JsonNode)unit.Value))))),
        "regressor_noise_covariance" => Units(unit => [.. Fit.RegressorEquations.Values.Select(x => new JsonArray([.. x.NoiseCovariances.Values.Select(other => (JsonNode)other[unit])]))]),
        "multipliers" => (delta ??= new GoldenMultipliers(Fit, Horizons, null)).Like(expected, m => m.Estimate),
        "multiplier_std_errors" => (delta ??= new GoldenMultipliers(Fit, Horizons, null)).Like(expected, m => m.StdError),
        "bootstrap_lower" => (bootstrap ??= Bootstrap()).Like(expected, m => m.Lower),
        "bootstrap_upper" => (bootstrap ??= Bootstrap()).Like(expected, m => m.Upper),
        "probe" => GoldenProbe.Evaluate(model, golden.Panel, expected),
        _ => throw new InvalidOperationException($"The harness does not know the output {key}."),
    };

    private static JsonNode Number(string label) => double.Parse(label, CultureInfo.InvariantCulture);

    private JsonArray Units(Func<string, JsonArray> row) => [.. Numbered(Fit.Units).Select(row)];

    private static double? Diagnostic(InstrumentDiagnostics d, string name) => name switch
    {
        "first_stage_f" => d.FirstStageF,
        "first_stage_p" => d.FirstStagePValue,
        "partial_r2" => d.PartialRSquared,
        "endogeneity_t" => d.ExogeneityT,
        "endogeneity_p" => d.ExogeneityPValue,
        "sargan" => d.Sargan,
        "sargan_p" => d.SarganPValue,
        _ => throw new InvalidOperationException($"The harness does not know the diagnostic {name}."),
    };

    private GoldenMultipliers Bootstrap()
    {
        JsonNode how = spec["bootstrap"];
        Golden.RequireKnownKeys(how, "scheme", "draws", "interval", "level");
        ((string)how["scheme"], (string)how["interval"]).Should().Be(("recursive_residual_whole_periods", "percentile_linear_interpolation"));
        List<string> periods = [.. Fit.Residuals.Periods];
        int[][] draws = [.. File.ReadLines(Path.Combine(golden.Folder, (string)how["draws"])).Select(line => line.Split(',').Select(label => periods.IndexOf(label)).ToArray())];
        return new GoldenMultipliers(Fit, Horizons with { Intervals = MultiplierIntervals.Bootstrap, Draws = draws.Length, ListedDraws = draws }, new FitOptions { ConfidenceLevel = (double)how["level"] });
    }

    private void Compare(JsonNode actual, JsonNode expected, string path)
    {
        (actual is null).Should().Be(expected is null, $"{path} is there exactly when it is expected");
        if (expected is JsonObject members)
        {
            members.ToList().ForEach(member => Compare(actual[member.Key], member.Value, $"{path}.{member.Key}"));
        }
        else if (expected is JsonArray items)
        {
            actual.AsArray().Count.Should().Be(items.Count, $"that is the length of {path}");
            items.Index().ToList().ForEach(item => Compare(actual[item.Index], item.Item, $"{path}[{item.Index}]"));
        }
        else if (expected?.GetValueKind() == System.Text.Json.JsonValueKind.String)
        {
            ((string)actual).Should().Be((string)expected, $"that is {path}");
        }
        else if (expected is not null)
        {
            ((double)actual).Should().BeApproximately((double)expected, (double)tolerance["other_outputs_abs_plus_relative"] * (1 + Math.Abs((double)expected)), $"that is {path}");
        }
    }
}
