using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.FeSdpd;
using SpatialPanel.Variance;

namespace SpatialPanel.Tests.Models.FeSdpd;

/// <summary>The R package sdpdth 0.2, with the two stray transposes in its variance removed.</summary>
[Trait("Category", "Golden")]
public class PeerTests
{
    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void Each_stable_root_of_sdpdth_is_our_homoskedastic_estimate(string dataset)
    {
        JsonObject peer = Golden.Peer($"sdpdth_{dataset}");
        (PanelData all, SpatialWeights w) = dataset == "munnell" ? (Files.Munnell(), Files.Us48()) : (Files.Cigarettes(), Files.Us46());
        Dictionary<string, string> keys = peer["data"]["regressors"].AsObject().ToDictionary(entry => (string)entry.Value, entry => entry.Key);
        string formula = $"{peer["data"]["response"].AsObject().Single().Value} ~ {string.Join(" + ", keys.Keys)}";
        foreach (JsonNode expected in peer["cases"].AsArray().Where(expected => (bool)expected["solved"]))
        {
            using var scope = new FluentAssertions.Execution.AssertionScope((string)expected["name"]);
            PanelData panel = all.SelectPeriods(Year(expected["first_period"]), Year(expected["last_period"]));
            FeSdpdModel model = ModelOf(formula, expected["options"], w);
            var internals = new Internals(model, panel);
            bool stable = CheckRoot(internals, expected, keys);
            FeSdpdResult fit = model.Fit(panel);
            double distance = internals.Problem.Structure.Names.Max(name => Math.Abs(fit.Coefficients[name].Estimate - (double)expected["estimates"][name]));
            (distance < 1e-6).Should().Be(stable, $"only stable roots are chosen, and the fit is {fit}");
            if (expected["conditional_qml"] is { } qml)
            {
                Vector<double> delta = Delta(internals, qml["estimates"]);
                var score = new Internals(model with { Estimator = FeSdpdEstimator.Qml, Variance = FeSdpdVariance.Auto }, panel);
                (score.Finder.Equations.Concentrated(delta) / (double)qml["estimates"]["sigma2"]).InfinityNorm().Should().BeLessThan(1e-5);
            }
        }
    }

    [Theory]
    [InlineData(1975, 0.600, 0.671, -0.654, -0.341)]
    [InlineData(1986, 0.916, -0.557, 0.533, 0.906)]
    public void Where_sdpdth_stops_at_an_unstable_root_a_stable_one_is_chosen(int last, params double[] expected)
    {
        SpatialWeights w = Files.Us48();
        var model = new FeSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialLag = w, SpaceTimeLag = w, SpatialError = w, Estimator = FeSdpdEstimator.Homoskedastic };
        FeSdpdResult fit = model.Fit(Files.Munnell().SelectPeriods(1970, last));
        fit.Coefficients.Skip(4).Take(4).Select(c => c.Estimate).Should().Equal(expected, (a, b) => Math.Abs(a - b) < 6e-4, fit.Summary());
    }

    private static int Year(JsonNode label) => (int)label < 100 ? 1900 + (int)label : (int)label;

    private static FeSdpdModel ModelOf(string formula, JsonNode options, SpatialWeights w)
    {
        Golden.RequireKnownKeys(options, "function", "model", "correction", "no_tf", "hessian_er");
        string kind = (string)options["model"];
        return new FeSdpdModel(formula)
        {
            SpatialLag = kind == "sem" ? null : w,
            SpaceTimeLag = kind is "full" or "sltl" ? w : null,
            SpatialError = kind is "full" or "sem" ? w : null,
            Effects = (bool)options["no_tf"] ? Effects.Unit : Effects.TwoWay,
            Estimator = FeSdpdEstimator.Homoskedastic,
            Variance = FeSdpdVariance.Opmd,
        };
    }

    private static Vector<double> Delta(Internals internals, JsonNode estimates) =>
        Vector<double>.Build.DenseOfEnumerable(internals.Problem.Structure.Names.Select(name => (double)estimates[name]));

    // Stable or not, the peer's point solves our equations and has our standard errors.
    private static bool CheckRoot(Internals internals, JsonNode expected, Dictionary<string, string> keys)
    {
        Parameters at = internals.Problem.Products.Concentrate(Delta(internals, expected["estimates"]));
        internals.Score(at).SubVector(at.Beta.Count, at.Delta.Count).InfinityNorm().Should().BeLessThan(1e-5);
        Matrix<double> covariance = Sandwich.Covariance(internals.Jacobian(at), internals.Middle(at, FeSdpdVariance.Opmd));
        foreach ((int c, string name) in internals.Names.Index().Where(entry => !entry.Item.StartsWith("time_effect", StringComparison.Ordinal)))
        {
            string key = keys.GetValueOrDefault(name, name);
            at.Stacked[c].Should().BeApproximately((double)expected["estimates"][key], 1e-6);
            (Math.Sqrt(covariance[c, c]) / (double)expected["derived"]["std_errors_repaired"][key]).Should().BeApproximately(1, 1e-4);
        }

        return internals.Finder.Equations.Concentrate(internals.Finder.Equations.Jacobian(at)).Evd().EigenValues.All(value => value.Real < 0);
    }
}
