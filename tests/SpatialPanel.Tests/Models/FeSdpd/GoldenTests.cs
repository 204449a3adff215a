using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.FeSdpd;

namespace SpatialPanel.Tests.Models.FeSdpd;

[Trait("Category", "Golden")]
public class GoldenTests
{
    private static readonly Dictionary<string, FeSdpdEstimator> Estimators = new()
    {
        ["conditional_qml"] = FeSdpdEstimator.Qml,
        ["m_homoskedastic"] = FeSdpdEstimator.Homoskedastic,
        ["robust_m_full_adjustment"] = FeSdpdEstimator.RobustFull,
        ["robust_m_diagonal_adjustment"] = FeSdpdEstimator.Robust,
    };

    private static readonly Dictionary<string, FeSdpdVariance> Variances = new()
    {
        ["inverse_hessian"] = FeSdpdVariance.Hessian,
        ["opmd_as_published_units_in_file_order"] = FeSdpdVariance.Opmd,
        ["published"] = FeSdpdVariance.Opmd,
        ["unit_h"] = FeSdpdVariance.OpmdUnit,
        ["order_averaged"] = FeSdpdVariance.OpmdAveraged,
        ["pairwise"] = FeSdpdVariance.Pairwise,
        ["plugin"] = FeSdpdVariance.Plugin,
    };

    public static TheoryData<string> Cases => Golden.Cases("fe-sdpd");

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void Every_fit_matches_the_dense_reference(string name)
    {
        Golden golden = Golden.Open("fe-sdpd", name);
        foreach (JsonNode expected in golden.Expected["fits"].AsArray())
        {
            using var scope = new FluentAssertions.Execution.AssertionScope(expected["spec"].ToJsonString());
            FeSdpdModel model = ModelOf(golden, expected["spec"]);
            FeSdpdResult fit = model.Fit(golden.Panel);
            var internals = new Internals(model, golden.Panel);
            Parameters estimate = internals.Point(parameter => fit.Coefficients[parameter].Estimate);
            foreach ((string key, JsonNode value) in expected.AsObject().Where(entry => entry.Key is not ("spec" or "tolerance") && entry.Value is not null))
            {
                Action check = key switch
                {
                    "estimates" => () => Golden.CheckEstimates(fit, value),
                    "std_errors" => () => Golden.CheckStdErrors(fit, value),
                    "log_likelihood" => () => fit.LogLikelihood.Should().BeApproximately((double)value, 1e-6),
                    "adjusted_log_likelihood" => () => internals.Likelihood.Adjusted(estimate).Should().BeApproximately((double)value, 1e-6),
                    "probe" => () => CheckProbe(internals, value),
                    "matrices_at_estimate" => () => CheckMatrices(internals, estimate, value),
                    "g_first_three_units" => () => CheckFirstTerms(internals, estimate, value, expected["matrices_at_estimate"]["order"]),
                    _ => () => Golden.CheckStdErrors((model with { Variance = Variances[key.Replace("std_errors_", "")] }).Fit(golden.Panel), value),
                };
                check();
            }
        }
    }

    private static FeSdpdModel ModelOf(Golden golden, JsonNode spec)
    {
        Golden.RequireKnownKeys(spec, "estimator", "submodel", "time_effects", "regressors", "weights", "durbin", "variance");
        JsonNode weights = spec["weights"], durbin = spec["durbin"];
        Golden.RequireKnownKeys(weights, "spatial_lag", "space_time_lag", "spatial_error");
        Golden.RequireKnownKeys(durbin ?? new JsonObject(), "weights", "regressors");
        string[] terms = [.. spec["regressors"].AsArray().Select(x => (string)x), .. durbin?["regressors"].AsArray().Select(x => $"W({x})") ?? []];
        return new FeSdpdModel($"y ~ {string.Join(" + ", terms.DefaultIfEmpty("1"))}")
        {
            SpatialLag = golden.Weights(weights["spatial_lag"]),
            SpaceTimeLag = golden.Weights(weights["space_time_lag"]),
            SpatialError = golden.Weights(weights["spatial_error"]),
            Durbin = golden.Weights(durbin?["weights"]),
            Effects = (bool)spec["time_effects"] ? Effects.TwoWay : Effects.Unit,
            Estimator = Estimators[(string)spec["estimator"]],
            Variance = Variances[(string)spec["variance"]],
        };
    }

    private static void CheckProbe(Internals internals, JsonNode probe)
    {
        Golden.RequireKnownKeys(probe, "point", "estimating_function", "log_likelihood", "adjusted_log_likelihood");
        Parameters at = internals.Point(name => (double)probe["point"][name]);
        void Check(double actual, JsonNode expected, string what) =>
            actual.Should().BeApproximately((double)expected, 1e-8 * Math.Max(1, Math.Abs((double)expected)), $"that is the probe's {what}");
        foreach ((string name, double value) in internals.Names.Zip(internals.Score(at)))
        {
            Check(value, probe["estimating_function"][name], name);
        }

        foreach ((string key, JsonNode value) in probe.AsObject().Where(entry => entry.Key.EndsWith("log_likelihood", StringComparison.Ordinal)))
        {
            Check(key == "log_likelihood" ? internals.Likelihood.Conditional(at) : internals.Likelihood.Adjusted(at), value, key);
        }
    }

    private static void CheckMatrices(Internals internals, Parameters at, JsonNode matrices)
    {
        int[] order = Order(internals, matrices["order"]);
        foreach ((string key, JsonNode expected) in matrices.AsObject().Where(entry => entry.Key != "order"))
        {
            Matrix<double> actual = key == "jacobian" ? internals.Jacobian(at) : internals.Middle(at, Variances[key.Replace("gamma_", "")]);
            SpatialPanel.Kernel.Dense.Select(actual, order, order).ShouldBeCloseTo(Rows(expected), 1e-7);
        }
    }

    private static void CheckFirstTerms(Internals internals, Parameters at, JsonNode expected, JsonNode order)
    {
        int[] units = [.. Enumerable.Range(0, 3).Select(rank => Array.IndexOf(internals.Problem.Data.Design.Sample.PanelUnit, rank))];
        SpatialPanel.Kernel.Dense.Select(internals.PublishedTerms(at), units, Order(internals, order)).ShouldBeCloseTo(Rows(expected), 1e-7);
    }

    private static int[] Order(Internals internals, JsonNode names) => [.. names.AsArray().Select(name => internals.Names.IndexOf((string)name))];

    private static Matrix<double> Rows(JsonNode rows) => Matrix<double>.Build.DenseOfRows(rows.AsArray().Select(row => row.AsArray().Select(value => (double)value)));
}
