using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.IfeDspd;
using SpatialPanel.Solvers;

namespace SpatialPanel.Tests.Models.IfeDspd;

public class IfeDspdGoldenTests
{
    public static TheoryData<string> Cases => Golden.Cases("ife-dspd");

    [SkippableTheory]
    [Trait("Category", "Golden")]
    [MemberData(nameof(Cases))]
    public void Matches_the_reference(string name)
    {
        Golden golden = Golden.Open("ife-dspd", name);
        Golden.RequireKnownKeys(golden.Expected, "description", "fits", "factor_selection");
        foreach (JsonNode expected in golden.Expected["fits"].AsArray())
        {
            Golden.RequireKnownKeys(expected, "spec", "estimates", "std_errors", "factor_estimates", "factor_std_errors", "factor_projection", "log_likelihood", "probe", "matrices", "tolerance");
            var spec = new GoldenSpec(golden, expected["spec"]);
            IfeDspdResult fit = spec.Model.Fit(spec.Panel);
            Golden.CheckEstimates(fit, spec.Renamed(expected["estimates"]));
            Golden.CheckStdErrors(fit, spec.Renamed(expected["std_errors"]));
            fit.LogLikelihood.Should().BeApproximately((double?)expected["log_likelihood"], 1e-6);
            CheckFactors(fit, expected);
            CheckProbe(spec, expected["probe"]);
            CheckMatrices(spec, fit, expected["matrices"]);
        }

        CheckSelection(new GoldenSpec(golden, golden.Expected["fits"][0]["spec"]), golden.Expected["factor_selection"]);
    }

    private static Matrix<double> MatrixOf(JsonNode rows) => Matrix<double>.Build.DenseOfRows(rows.AsArray().Select(row => row.AsArray().Select(value => (double)value)));

    private static void CheckFactors(IfeDspdResult fit, JsonNode expected)
    {
        Dictionary<string, double?> estimates = Golden.Numbers(expected["factor_estimates"] ?? new JsonObject());
        fit.NormalizedFactors.Names.Should().BeEquivalentTo(estimates.Keys);
        foreach (Coefficient entry in fit.NormalizedFactors)
        {
            double error = (double)expected["factor_std_errors"][entry.Name];
            entry.Estimate.Should().BeApproximately(estimates[entry.Name].Value, 1e-5, entry.Name);
            entry.StdError.Should().BeApproximately(error, 1e-4 * error, entry.Name);
        }

        if (expected["factor_projection"] is { } projection)
        {
            IReadOnlyList<string> periods = fit.Residuals.Periods;
            Matrix<double>.Build.Dense(periods.Count, periods.Count, (t, s) => (fit.Factors.Sum(f => f[periods[t]] * f[periods[s]]) + (fit.UnitEffects is null ? 0 : 1)) / periods.Count)
                .ShouldBeCloseTo(MatrixOf(projection), 1e-6);
        }
    }

    private static void CheckProbe(GoldenSpec spec, JsonNode probe)
    {
        if (probe is null)
        {
            return;
        }

        Golden.RequireKnownKeys(probe, "at", "estimating_function", "unit_1_terms", "log_likelihood");
        var paper = new PaperCoordinates(spec.Model, spec.Panel, spec.Renamed(probe["at"]).Select(entry => entry.Key));
        Vector<double> Values(string key) => Vector<double>.Build.Dense([.. paper.Names.Select(name => (double)spec.Renamed(probe[key])[name])]);
        Vector<double> at = Values("at");
        (paper.Score(at) - Values("estimating_function")).InfinityNorm().Should().BeLessThan(1e-7);
        if (probe["unit_1_terms"] is not null)
        {
            (paper.UnitTerms(at).Row(paper.RowOf("1")) - Values("unit_1_terms")).InfinityNorm().Should().BeLessThan(1e-7);
        }

        if (probe["log_likelihood"] is { } value)
        {
            paper.Equations.LogLikelihood(paper.At(at)).Should().BeApproximately((double)value, 1e-6);
        }
    }

    private static void CheckMatrices(GoldenSpec spec, IfeDspdResult fit, JsonNode matrices)
    {
        if (matrices is null)
        {
            return;
        }

        string[] order = [.. matrices["order"].AsArray().Select(name => spec.Name((string)name))];
        Coefficient[] all = [.. fit.Coefficients, .. fit.NormalizedFactors];
        var paper = new PaperCoordinates(spec.Model, spec.Panel, all.Select(entry => entry.Name));
        Vector<double> at = Vector<double>.Build.Dense([.. all.Select(entry => entry.Estimate)]);
        foreach ((string key, JsonNode rows) in matrices.AsObject().Where(entry => entry.Key != "order"))
        {
            Matrix<double> expected = MatrixOf(rows), actual = key == "covariance" ? fit.Covariance(order) : paper.Select(key switch
            {
                "jacobian_at_fixed_factors" => Differences.Central(paper.Score, at),
                "outer_products" => paper.UnitTerms(at).TransposeThisAndMultiply(paper.UnitTerms(at)),
                "adjustment" => paper.Quadratic(at, ((FactorEquations)paper.Equations).Adjustment),
                "variance_of_equations" => paper.Quadratic(at, paper.Equations.Variance),
                _ => throw new InvalidDataException($"The harness does not know the matrix {key}."),
            }, order);
            (actual - expected).Enumerate().Max(Math.Abs).Should().BeLessThanOrEqualTo((1e-5 * expected.Enumerate().Max(Math.Abs)) + 1e-12, key);
        }
    }

    private static void CheckSelection(GoldenSpec spec, JsonNode expected)
    {
        if (expected is null)
        {
            return;
        }

        Golden.RequireKnownKeys(expected, "model", "candidates", "sigma2", "tolerance", "as_printed", "root_n");
        int[] candidates = [.. expected["candidates"].AsArray().Select(count => (int)count)];
        foreach ((string key, IfeDspdPenalty penalty) in new[] { ("as_printed", IfeDspdPenalty.AsPrinted), ("root_n", IfeDspdPenalty.RootN) })
        {
            IfeDspdSelection selection = (spec.Model with { Penalty = penalty, MostFactors = candidates.Max() }).SelectFactors(spec.Panel);
            selection.Chosen.Should().Be((int)expected[key]["selected"]);
            selection.PenaltyPerFactor.Should().BeApproximately((double)expected[key]["penalty_per_factor"], 1e-12);
            for (int c = 0; c < candidates.Length; c++)
            {
                selection.Candidates[candidates[c]].Sigma2.Should().BeApproximately((double?)expected["sigma2"][c], 1e-6);
                selection.Candidates[candidates[c]].Criterion.Should().BeApproximately((double?)expected[key]["criterion"][c], 1e-6);
            }
        }
    }
}
