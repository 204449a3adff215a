using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Models.SpatialErrorSdpd;
using SpatialPanel.Results;

namespace SpatialPanel.Tests.Models.SpatialErrorSdpd;

[Trait("Category", "Golden")]
public class GoldenTests
{
    private const string Folder = "spatial-error-dpd";

    public static TheoryData<string> Cases => Golden.Cases(Folder);

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void Fits_probes_and_tests_match(string name)
    {
        Golden golden = Golden.Open(Folder, name);
        JsonArray fits = golden.Expected["fits"].AsArray();
        foreach (JsonNode expected in fits)
        {
            SpatialErrorSdpdModel model = ModelOf(golden, expected["spec"]);
            CheckFit(golden, model, expected);
            if (expected["probe"] is { } probe)
            {
                CheckProbe(golden.Panel, model, probe);
            }
        }

        if (golden.Expected["tests"] is { } tests)
        {
            CheckTests(golden, ModelOf(golden, fits[(int?)tests["hausman"]?["random_fit"] ?? 0]["spec"]), tests);
        }
    }

    private static SpatialErrorSdpdModel ModelOf(Golden golden, JsonNode spec)
    {
        Golden.RequireKnownKeys(
            spec, "effects", "initial", "weights", "regressors", "time_invariant", "intercept", "effects_process", "effects_weights", "m",
            "initial_predictors", "initial_includes_time_invariant", "add_unit_means", "variance");
        static T Choice<T>(JsonNode word, string absent)
            where T : struct => Enum.Parse<T>(((string)word ?? absent).Replace("_", "", StringComparison.Ordinal).Replace("iid", "independent", StringComparison.Ordinal), ignoreCase: true);
        string[] terms = [.. spec["regressors"].AsArray().Concat(spec["time_invariant"]?.AsArray() ?? []).Select(term => (string)term)];
        return new SpatialErrorSdpdModel($"y ~ {string.Join(" + ", terms.DefaultIfEmpty("1"))}{((bool?)spec["intercept"] == false ? " - 1" : "")}".Replace("~ 1 - 1", "~ -1", StringComparison.Ordinal))
        {
            SpatialError = golden.Weights(spec["weights"]),
            Effects = (string)spec["effects"] == "fixed" ? Effects.Unit : Effects.Random,
            Initial = (string)spec["initial"] == "exogenous" ? InitialCondition.Exogenous : spec["m"].ToString() switch
            {
                "infinity" => InitialCondition.Stationary,
                "estimated" => InitialCondition.Estimated,
                _ => InitialCondition.StartedBefore((double)spec["m"]),
            },
            Predictors = Choice<InitialPredictors>(spec["initial_predictors"], "all_periods"),
            PredictorsIncludeTimeInvariant = (bool?)spec["initial_includes_time_invariant"] ?? true,
            EffectsProcess = Choice<EffectsProcess>(spec["effects_process"], "iid"),
            EffectsWeights = golden.Weights(spec["effects_weights"]),
            AddUnitMeans = (bool?)spec["add_unit_means"] ?? false,
            Variance = Choice<SpatialErrorSdpdVariance>(spec["variance"], "hessian"),
        };
    }

    private static void CheckFit(Golden golden, SpatialErrorSdpdModel model, JsonNode expected)
    {
        var estimator = new SpatialErrorSdpdEstimation(new Variables(model, golden.Panel, forComparison: false), new FitOptions());
        SpatialErrorSdpdResult fit = estimator.Result();
        Golden.CheckEstimates(fit, expected["estimates"]);
        Golden.CheckStdErrors(fit, expected["std_errors"]);
        fit.LogLikelihood.Should().BeApproximately((double)expected["log_likelihood"], 1e-7);
        fit.Observations.Should().Be((long)expected["observations"]);
        fit.AtBoundary.Should().BeEquivalentTo(expected["at_boundary"].AsArray().Select(name => (string)name));
        var derived = new Dictionary<string, double?> { ["sigma2_mu"] = fit.EffectsVariance, ["sigma2_zeta"] = fit.InitialVariance, ["m"] = fit.ImpliedStart };
        foreach ((string name, double? value) in Golden.Numbers(expected["derived"]))
        {
            derived[name].Should().BeApproximately(value, 1e-4 * Math.Abs(value ?? 0));
        }

        (string, SpatialErrorSdpdVariance)[] variances =
        [
            ("std_errors_bootstrap_score", SpatialErrorSdpdVariance.BootstrapScore),
            ("std_errors_sandwich", SpatialErrorSdpdVariance.Bootstrap),
            ("std_errors_sandwich_whitened", SpatialErrorSdpdVariance.Whitened),
        ];
        foreach ((string key, SpatialErrorSdpdVariance variance) in variances.Where(entry => expected[entry.Item1] is not null))
        {
            Golden.CheckStdErrors(estimator.Result(variance), expected[key]);
        }

        if (expected["simulated_bootstrap"] is { } simulated)
        {
            Matrix<double> gamma = estimator.ResampledScoreVariance((int)simulated["draws"]);
            foreach (string key in new[] { "std_errors_bootstrap_score", "std_errors_sandwich" })
            {
                DenseCovariance covariance = estimator.Covariance(gamma, sandwich: key == "std_errors_sandwich");
                Golden.CheckStdErrors(new SpatialErrorSdpdResult(fit.Parts with { Covariance = covariance }, fit.Own), simulated[key], 0.035);
            }
        }
    }

    private static void CheckProbe(PanelData panel, SpatialErrorSdpdModel model, JsonNode probe)
    {
        var data = new Variables(model, panel, forComparison: false, centred: false);
        var process = new Process(data);
        var equations = new StackedEquations(data, process);
        Dictionary<string, double?> given = Golden.Numbers(probe["parameters"]);
        double[] delta = [.. Enumerable.Range(0, Delta.Count).Select(j => process.Parameters.Contains(j) ? given[process.Name(j)].Value : 0)];
        var search = new Search(equations, new FitOptions { Accuracy = Accuracy.Exact });
        Probes probes = search.Plan(delta).Probes;
        Likelihood likelihood = search.Exact(probes);
        Evaluation at = likelihood.At([.. equations.Coefficients.Select(c => given[c.Name].Value)], given["sigma2"].Value, delta);
        Matrix<double> hessian = likelihood.Hessian(at, []);
        var bootstrap = new ScoreBootstrap(equations, at, new FilteredCovariance(process.Layout, process.Shape(delta), probes.Count, 1e-12), whitened: false);

        void Check(string key, double actual, double expected) => actual.Should().BeApproximately(expected, 1e-7 * Math.Max(1, Math.Abs(expected)), $"that is {key}");
        void CheckAll(string key, IEnumerable<double> values) => equations.Names.Zip(values).ToList().ForEach(pair => Check($"{key} of {pair.First}", pair.Second, (double)probe[key][pair.First]));
        Check("the likelihood", at.Value, (double)probe["log_likelihood"]);
        Check("log|Ω|", at.Forms.LogDeterminant, (double)probe["log_det_omega"]);
        Check("the quadratic form", at.QuadraticForm, (double)probe["quadratic_form"]);
        Check("the concentrated likelihood", likelihood.Concentrated(delta).Value, (double)probe["concentrated_log_likelihood"]);
        CheckAll("score", at.Score);
        CheckAll("hessian_diagonal", hessian.Diagonal());
        CheckAll("hessian_row_time_lag", hessian.Row(at.Theta.Length + 1));
        CheckAll("bootstrap_variance_diagonal", bootstrap.ClosedForm(probes).Diagonal());

        // Unit i of the file, counted from 1, receives the row of unit ((i² + 3i) mod n) + 1.
        ((string)probe["one_draw_rule"]).Should().Contain("((i*i + 3*i) mod n) + 1");
        int[] inFile = data.Design.Sample.PanelUnit;
        CheckAll("one_draw_score", bootstrap.Scores(1, (_, unit) => Array.IndexOf(inFile, (inFile[unit] + 1) * (inFile[unit] + 4) % inFile.Length))[0]);
    }

    private static void CheckTests(Golden golden, SpatialErrorSdpdModel model, JsonNode expected)
    {
        SpatialErrorSdpdComparison comparison = (model with { Variance = SpatialErrorSdpdVariance.Hessian }).CompareEffects(golden.Panel);
        var tests = new Dictionary<string, Func<TestResult>>
        {
            ["hausman"] = () => comparison.Hausman,
            ["mundlak_likelihood_ratio"] = () => comparison.UnitMeansLikelihoodRatio,
            ["mundlak_wald_hessian"] = () => comparison.UnitMeansWald,
            ["mundlak_wald_sandwich_whitened"] = () => (model with { AddUnitMeans = true, Variance = SpatialErrorSdpdVariance.Whitened }).Fit(golden.Panel).Tests.Single(),
        };
        foreach ((string name, JsonNode wanted) in expected.AsObject().Where(entry => entry.Key != "tolerance_relative"))
        {
            TestResult test = tests[name]();
            if ((double?)wanted["smallest_eigenvalue"] <= 0)
            {
                test.InvalidReason.Should().Contain("not positive definite");
                continue;
            }

            test.Statistic.Should().BeApproximately((double)wanted["statistic"], 1e-3 * (double)wanted["statistic"]);
            test.DegreesOfFreedom.Should().Be((int)wanted["df"]);
            test.PValue.Should().BeApproximately((double)wanted["p_value"], 1e-3 * (double)wanted["p_value"]);
        }
    }
}
