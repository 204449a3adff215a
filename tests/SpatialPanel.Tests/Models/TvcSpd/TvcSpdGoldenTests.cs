using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Models.TvcSpd;
using SpatialPanel.Tests.Support;

namespace SpatialPanel.Tests.Models.TvcSpd;

[Trait("Category", "Golden")]
public class TvcSpdGoldenTests
{
    public static TheoryData<string> Cases => Golden.Cases("tvc-spd");

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void Every_fit_test_and_probe_matches(string name)
    {
        Golden golden = Golden.Open("tvc-spd", name);
        foreach (JsonNode expected in golden.Expected["fits"].AsArray())
        {
            JsonNode spec = expected["spec"];
            using var scope = new FluentAssertions.Execution.AssertionScope(spec.ToJsonString());
            Golden.RequireKnownKeys(
                expected, "spec", "estimates", "std_errors", "third_cumulant", "fourth_cumulant", "adjusted_log_likelihood", "sigma2_qml", "tolerance", "tests", "probe", "published", "inferior_local_maxima");
            PanelData panel = spec["periods"] is JsonArray window ? golden.Panel.SelectPeriods(window[0].ToString(), window[1].ToString()) : golden.Panel;
            TvcSpdModel model = ModelOf(golden, spec);
            ((string)spec["procedure"]).Should().BeOneOf("estimate", "test");
            HomogeneityTest test = (string)spec["procedure"] == "test" ? model.TestHomogeneity(panel, RestrictionsOf(spec["null"])) : null;
            CheckFit(test?.Restricted ?? model.Fit(panel), expected);
            foreach ((string kind, JsonNode values) in expected["tests"]?.AsObject() ?? [])
            {
                CheckTest(new[] { test.Robust, test.Naive }.Single(result => result.Name == kind), values, (double?)expected["tolerance"]?["statistics_relative"] ?? 1e-4);
            }

            if (expected["probe"] is { } probe)
            {
                CheckProbe(model, panel, probe);
            }
        }
    }

    private static TvcSpdModel ModelOf(Golden golden, JsonNode spec)
    {
        Golden.RequireKnownKeys(spec, "procedure", "estimator", "model", "effects", "lag_weights", "error_weights", "spatial_error_varies", "variance", "periods", "regimes", "null", "durbin");
        string kind = (string)spec["model"];
        kind.Should().BeOneOf("SL", "SE", "SLE");
        string[] regressors = [.. golden.Panel.Columns.Except(["unit", "time", "y"]), .. spec["durbin"]?.AsArray().Select(term => $"W({term})") ?? []];
        PanelWeights lag = spec["lag_weights"] is JsonArray files ? WeightsByPeriod(golden, spec, files) : golden.Weights(spec["lag_weights"]);
        return new TvcSpdModel($"y ~ {string.Join(" + ", regressors.DefaultIfEmpty("1"))}")
        {
            SpatialLag = kind == "SE" ? null : lag,
            SpatialError = kind == "SL" ? null : golden.Weights(spec["error_weights"]),
            Durbin = spec["durbin"] is null ? null : lag ?? golden.Weights(spec["error_weights"]),
            ErrorVaries = kind != "SL" && ((bool?)spec["spatial_error_varies"] ?? false),
            Restrictions = RestrictionsOf(spec["regimes"]),
            Effects = new Dictionary<string, Effects> { ["individual"] = Effects.Unit, ["two_way"] = Effects.TwoWay, ["time_dummies"] = Effects.TimeDummies }[(string)spec["effects"]],
            Estimator = new Dictionary<string, TvcSpdEstimator> { ["aqs"] = TvcSpdEstimator.Aqs, ["robust_aqs"] = TvcSpdEstimator.Robust }[(string)spec["estimator"]],
            Variance = new Dictionary<string, TvcSpdVariance>
            {
                ["expected_hessian"] = TvcSpdVariance.Expected,
                ["observed_hessian"] = TvcSpdVariance.Observed,
                ["expected_hessian_debiased"] = TvcSpdVariance.Debiased,
                ["opmd"] = TvcSpdVariance.Opmd,
                ["opmd_order_free"] = TvcSpdVariance.OpmdOrderFree,
            }[(string)spec["variance"] ?? "expected_hessian"],
        };
    }

    // The list covers the whole panel, or just the fitted window.
    private static PeriodWeights WeightsByPeriod(Golden golden, JsonNode spec, JsonArray files) => new(golden.Panel.Periods
        .SkipWhile(period => files.Count < golden.Panel.Periods.Count && period != spec["periods"][0].ToString())
        .Zip(files)
        .ToDictionary(pair => pair.First, pair => golden.Weights(pair.Second)));

    private static TvcSpdRestrictions RestrictionsOf(JsonNode regimes) =>
        (regimes?.AsObject() ?? []).Aggregate(TvcSpdRestrictions.None, (rules, entry) => rules.ByRegime(entry.Value.AsArray().Select(label => label.ToString()), entry.Key));

    private static void CheckFit(TvcSpdResult fit, JsonNode expected)
    {
        double tolerance = (double?)expected["tolerance"]?["estimates"] ?? 1e-6;
        Golden.CheckEstimates(fit, expected["estimates"], tolerance);
        Golden.CheckStdErrors(fit, expected["std_errors"], (double?)expected["tolerance"]?["std_errors_relative"] ?? 1e-4);
        CheckScalar(fit.ThirdCumulant, expected, "third_cumulant", 1e-5);
        CheckScalar(fit.FourthCumulant, expected, "fourth_cumulant", 1e-5);
        CheckScalar(fit.LogLikelihood, expected, "adjusted_log_likelihood", 1e-8);
        CheckScalar(fit.Sigma2Qml, expected, "sigma2_qml", 1e-6);
        foreach (JsonNode inferior in expected["inferior_local_maxima"]?.AsArray() ?? [])
        {
            fit.Convergence.OtherSolutions.Should().Contain(other => Math.Abs(other.Objective.Value - (double)inferior["adjusted_log_likelihood"]) < 1e-5
                && other.Parameters.All(parameter => Math.Abs(parameter.Value - (double)inferior["estimates"][parameter.Key]) < 10 * tolerance));
        }
    }

    private static void CheckScalar(double? actual, JsonNode expected, string key, double tolerance)
    {
        if ((double?)expected[key] is double value)
        {
            actual.Should().BeApproximately(value, tolerance * Math.Abs(value), $"that is {key}");
        }
    }

    private static void CheckTest(TestResult test, JsonNode expected, double tolerance)
    {
        Golden.RequireKnownKeys(expected, "statistic", "df", "p_value");
        CheckScalar(test.Statistic, expected, "statistic", tolerance);
        test.DegreesOfFreedom.Should().Be((int)expected["df"]);
        test.PValue.Should().BeApproximately((double)expected["p_value"], 1e-4);
    }

    private static void CheckProbe(TvcSpdModel model, PanelData panel, JsonNode probe)
    {
        Golden.RequireKnownKeys(
            probe, "order", "point", "score", "observed_hessian", "expected_hessian", "score_variance", "third_cumulant", "fourth_cumulant", "adjusted_log_likelihood", "tolerance_relative_to_largest_entry");
        var problem = new TvcSpdProblem(model, panel, new FitOptions());
        var data = new AqsData(problem.Design, problem.With(problem.Regimes), centreDummies: false);
        Restriction restriction = data.Restriction;
        int[] places = [.. probe["order"].AsArray().Select(name => restriction[restriction.Listed.Single(index => restriction.NameOf(index) == (string)name)])];
        Vector<double> theta = restriction.Expand(Vector<double>.Build.Dense(restriction.Count, j => (double)probe["point"][Array.IndexOf(places, j)]));
        TraceSource source = TraceSource.Near(data, [theta], Accuracy.Exact);
        EstimatingEquations at = data.Options.IsRobust ? new RobustEquations(data, theta, source) : AqsEquations.At(data, theta, source);

        double tolerance = (double)probe["tolerance_relative_to_largest_entry"];
        places.Select(j => restriction.Reduce(at.Score)[j]).ShouldBeCloseTo(probe["score"].AsArray().Select(value => (double)value), tolerance);
        foreach ((string key, Matrix<double> matrix) in new[] { ("observed_hessian", at.Observed), ("score_variance", at.ScoreVariance), ("expected_hessian", (at as AqsEquations)?.Expected) })
        {
            if (probe[key] is JsonArray rows)
            {
                Dense.Select(restriction.Reduce(matrix), places, places).ToRowMajorArray().ShouldBeCloseTo(rows.SelectMany(row => row.AsArray()).Select(value => (double)value), tolerance);
            }
        }

        CheckScalar((at as AqsEquations)?.Cumulants.Third, probe, "third_cumulant", tolerance);
        CheckScalar((at as AqsEquations)?.Cumulants.Fourth, probe, "fourth_cumulant", tolerance);
        CheckScalar(AdjustedLikelihood.ValueAt(data, theta, at.Residuals.Dot(at.Residuals), source), probe, "adjusted_log_likelihood", tolerance);
    }
}
