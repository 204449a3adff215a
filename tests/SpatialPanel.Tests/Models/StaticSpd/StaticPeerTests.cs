using System.Text.Json.Nodes;
using FluentAssertions.Execution;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Tests.Diagnostics;

namespace SpatialPanel.Tests.Models.StaticSpd;

[Trait("Category", "Golden")]
public class StaticPeerTests
{
    [SkippableTheory]
    [InlineData("splm", "munnell")]
    [InlineData("splm", "cigar")]
    [InlineData("spreg", "munnell")]
    [InlineData("spreg", "cigar")]
    public void Unit_effects_agree_once_the_periods_are_counted_alike(string package, string data)
    {
        var peer = PeerCases.Open(package, data);
        using var scope = new AssertionScope();
        foreach (JsonNode recorded in peer.Cases.Where(c => (string)c["options"]["model"] != "random" && (string)c["options"]["effect"] != "twoways"))
        {
            StaticSpdResult fit = ModelOf(peer, recorded).Fit(peer.Panel);
            (double n, double t, bool leeYu) = (fit.Units.Count, fit.Periods.Count, (bool?)recorded["options"]["LeeYu"] == true);

            // The direct approach divides by T where the transformation has T - 1.
            double share = leeYu ? 1 : (t - 1) / t, direct = (fit.LogLikelihood.Value * t / (t - 1)) - (n * t / 2 * Math.Log((t - 1) / t));
            Compare(peer, recorded, "estimates", fit, c => c.Estimate * (c.Name == "sigma2" ? share : 1), c => 1e-4 * c.StdError.Value);
            Compare(peer, recorded, "std_errors", fit, c => c.StdError.Value * Math.Sqrt(share), c => 1e-5 * c.StdError.Value);
            if (!leeYu)
            {
                double missing = ((string)recorded["options"]["function"]).StartsWith("Panel_", StringComparison.Ordinal) ? n * t / 2 * Math.Log(n * t) : 0;
                direct.Should().BeApproximately((double)(recorded["derived"]?["gaussian_loglik"] ?? recorded["loglik"]) + missing, 1e-6, (string)recorded["name"]);
            }

            foreach ((string term, JsonNode expected) in recorded["derived"]?["impacts_exact"]?.AsObject() ?? [])
            {
                Impact impact = fit.Impacts().ShortRun(peer.Terms[term]);
                new[] { impact.Direct.Estimate, impact.Indirect.Estimate, impact.Total.Estimate }.ShouldBeCloseTo([(double)expected["direct"], (double)expected["indirect"], (double)expected["total"]], 1e-5);
            }
        }
    }

    // splm demeans over units and periods, and then fits as under unit effects: it neither demeans Wy nor drops W's unit eigenvalue.
    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void The_two_way_fits_of_splm_are_unit_effects_on_demeaned_data(string data)
    {
        var peer = PeerCases.Open("splm", data);
        using var scope = new AssertionScope();
        foreach (JsonNode recorded in peer.Cases.Where(c => (string)c["options"]["effect"] == "twoways" && (bool)c["options"]["LeeYu"] == false))
        {
            StaticSpdModel model = ModelOf(peer, recorded);
            var design = model.Fit(peer.Panel).Parts.Design;
            PanelValue[] Cells(SpatialPanel.Kernel.Block values) => [.. design.Sample.ByUnitAndPeriod(SpatialPanel.Kernel.PeriodColumns.RemoveColumnMeans(values.Copy()), design.Periods)];
            PanelValue[] y = Cells(design.Response);
            Dictionary<string, double[]> columns = design.Regressors.Index().ToDictionary(x => $"x{x.Index}", x => Cells(x.Item.Values).Select(cell => cell.Value).ToArray());
            var demeaned = new StaticSpdModel($"y ~ {string.Join(" + ", columns.Keys)}") { SpatialLag = model.SpatialLag, SpatialError = model.SpatialError };
            columns["y"] = [.. y.Select(cell => cell.Value)];
            StaticSpdResult fit = demeaned.Fit(PanelData.FromArrays([.. y.Select(cell => cell.Unit)], [.. y.Select(cell => cell.Period)], columns));

            foreach (Coefficient ours in fit.Coefficients.Where(c => c.Name.StartsWith("spatial", StringComparison.Ordinal)))
            {
                ours.Estimate.Should().BeApproximately((double)recorded["estimates"][ours.Name], 1e-4 * ours.StdError.Value, (string)recorded["name"]);
            }
        }
    }

    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void Random_effects_agree_with_the_GLS_variance(string data)
    {
        var peer = PeerCases.Open("splm", data);
        using var scope = new AssertionScope();
        foreach (JsonNode recorded in peer.Cases.Where(c => (string)c["options"]["model"] == "random"))
        {
            StaticSpdResult fit = (ModelOf(peer, recorded) with { Variance = StaticSpdVariance.Gls }).Fit(peer.Panel);

            // splm differences the likelihood in steps proportional to each estimate. That gives two digits, and none for a lag near zero.
            bool drowned = Math.Abs((double?)recorded["estimates"]["spatial_lag"] ?? 1) < 0.01;
            fit.LogLikelihood.Should().BeApproximately((double)recorded["loglik"], 1e-6, (string)recorded["name"]);
            Compare(peer, recorded, "estimates", fit, c => c.Estimate, c => 1e-3 * c.StdError.Value);
            Compare(peer, recorded, "std_errors", fit, c => c.StdError.Value, c => (c.Name is "phi_mu" or "spatial_lag" or "spatial_error" ? 0.02 : 1e-4) * c.StdError.Value, drowned ? ["spatial_lag", "spatial_error"] : []);
        }
    }

    // splm leaves each fit its own sigma2, that of fixed effects over T, and takes the form's absolute value.
    [SkippableTheory]
    [InlineData("munnell")]
    [InlineData("cigar")]
    public void The_Hausman_statistics_of_splm_follow_from_the_two_fits(string data)
    {
        var peer = PeerCases.Open("splm", data);
        foreach (JsonNode recorded in PeerCases.Open("splm-tests", data).Cases.Where(c => (string)c["options"]["function"] == "sphtest"))
        {
            StaticSpdModel model = ModelOf(peer, peer.Cases.Single(c => (string)c["name"] == (string)recorded["options"]["random"]));
            StaticSpdComparison ours = model.CompareEffects(peer.Panel);
            string[] slopes = [.. peer.Terms.Values];
            Vector<double> q = Vector<double>.Build.Dense([.. slopes.Select(name => ours.Fixed.Coefficients[name].Estimate - ours.Random.Coefficients[name].Estimate)]);
            Matrix<double> Difference(double scale, FitResult random) => (scale * ours.Fixed.Covariance(slopes)) - random.Covariance(slopes);
            Matrix<double> theirs = Difference(1 - (1.0 / peer.Panel.Periods.Count), (model with { Variance = StaticSpdVariance.Gls }).Fit(peer.Panel));
            Matrix<double> own = Difference(ours.Random.Coefficients["sigma2"].Estimate / ours.Fixed.Coefficients["sigma2"].Estimate, ours.Random);

            Math.Abs(q * theirs.Solve(q)).Should().BeApproximately((double)recorded["statistic"], 1e-4 * (double)recorded["statistic"]);
            if (own.Evd().EigenValues.All(value => value.Real > 0))
            {
                ours.Hausman.Statistic.Should().BeApproximately(q * own.Solve(q), 1e-6);
            }
            else
            {
                ours.Hausman.InvalidReason.Should().Contain("not positive definite");
            }
        }
    }

    private static StaticSpdModel ModelOf(PeerCases peer, JsonNode recorded)
    {
        JsonObject estimates = recorded["estimates"].AsObject();
        return new StaticSpdModel(peer.Formula + string.Concat(peer.Terms.Where(term => estimates.ContainsKey($"W:{term.Key}")).Select(term => $" + W({term.Value})")))
        {
            SpatialLag = estimates.ContainsKey("spatial_lag") ? peer.W : null,
            SpatialError = estimates.ContainsKey("spatial_error") ? peer.W : null,
            Effects = (string)recorded["options"]["model"] == "random" ? Effects.Random : Effects.Unit,
            ErrorForm = (string)recorded["options"]["spatial.error"] == "kkp" ? StaticSpdErrorForm.Kkp : StaticSpdErrorForm.Baltagi,
        };
    }

    private static void Compare(PeerCases peer, JsonNode recorded, string key, FitResult fit, Func<Coefficient, double> value, Func<Coefficient, double> tolerance, params string[] unusable)
    {
        foreach ((string name, JsonNode expected) in recorded[key].AsObject().ExceptBy(unusable, entry => entry.Key))
        {
            Coefficient ours = fit.Coefficients[name is ['W', ':', .. string inner] ? $"W:{peer.Terms[inner]}" : name == "phi" ? "phi_mu" : peer.Terms.GetValueOrDefault(name, name)];
            value(ours).Should().BeApproximately((double)expected, tolerance(ours), $"{recorded["name"]} {key} {name}");
        }
    }
}
