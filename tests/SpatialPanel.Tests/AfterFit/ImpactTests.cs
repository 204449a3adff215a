using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Tests.Diagnostics;

namespace SpatialPanel.Tests.AfterFit;

public class ImpactTests
{
    private const int Units = 25;
    private const string Formula = "y ~ W(lag(x, 2)) + z + x + W(x) + diff(x) + W(W(z))";

    private static readonly Dictionary<string, double> Values = new()
    {
        ["W:lag(x, 2)"] = 0.3,
        ["z"] = -0.6,
        ["x"] = 1.1,
        ["W:x"] = 0.5,
        ["diff(x)"] = -0.2,
        ["W:W:z"] = 0.7,
        ["time_lag"] = 0.35,
        ["spatial_lag"] = 0.25,
        ["space_time_lag"] = 0.15,
    };

    [Theory]
    [InlineData("distinct")]
    [InlineData("one")]
    [InlineData("row-standardised")]
    [InlineData("symmetric")]
    [InlineData("Durbin alone")]
    public void Impacts_and_their_errors_equal_dense_calculations(string weights)
    {
        SpatialWeights w = weights switch
        {
            "row-standardised" => RandomWeights.Asymmetric(Units, 1),
            "symmetric" => SpatialWeights.FromMatrix(SpatialWeights.Lattice(5, 5).ToMatrix() / 7),
            _ => Literal.Unscaled(Units, 1),
        };
        (SpatialWeights second, SpatialWeights third) = weights == "distinct" ? (Literal.Unscaled(Units, 2), Literal.Unscaled(Units, 3)) : (w, w);
        bool spatial = weights != "Durbin alone";
        var model = new GivenModel(Formula, Values.Where(entry => spatial || !entry.Key.StartsWith("spa", StringComparison.Ordinal)).ToDictionary()) { SpatialLag = w, SpaceTimeLag = second, Durbin = third };
        FitResult fit = model.Fit(Literal.Noise(Units, 5));
        ImpactTable table = fit.Impacts(horizons: 3);
        (Matrix<double> i, Matrix<double> d) = (Literal.Identity(Units), third.Dense());
        Matrix<double>[] A(Theta c) => spatial ? [c("spatial_lag") * w.Dense(), (c("time_lag") * i) + (c("space_time_lag") * second.Dense())] : [0 * i, c("time_lag") * i];
        table.Rows.Select(row => row.Term).Distinct().Should().Equal("x", "z");
        foreach (int? h in new int?[] { 0, 1, 2, 3, null })
        {
            Impact Row(string term) => h is int horizon ? table.After(term, horizon) : table.LongRun(term);
            Row("x").ShouldBeThatOf(fit, c => Literal.Response(A(c), [((c("x") + c("diff(x)")) * i) + (c("W:x") * d), -c("diff(x)") * i, c("W:lag(x, 2)") * d], h));
            Row("z").ShouldBeThatOf(fit, c => Literal.Response(A(c), [(c("z") * i) + (c("W:W:z") * d * d)], h));
        }
    }

    [Theory]
    [InlineData(false, 0.1)]
    [InlineData(false, 0.68)]
    [InlineData(true, 0.1)]
    [InlineData(true, 0.68)]
    public void Probes_keep_the_accuracy_promise(bool distinct, double persistence)
    {
        SpatialWeights w = SpatialWeights.Lattice(20, 20).RowStandardize(), rook = SpatialWeights.Lattice(20, 20, Contiguity.Rook).RowStandardize();
        var values = new Dictionary<string, double> { ["x"] = 1, ["W:x"] = 0.4, ["time_lag"] = persistence, ["spatial_lag"] = 0.2, ["space_time_lag"] = 0.1 };
        FitResult fit = new GivenModel("y ~ x + W(x)", values) { SpatialLag = w, SpaceTimeLag = distinct ? rook : w }.Fit(Literal.Noise(400, 6));
        IEnumerable<Coefficient> All(Accuracy accuracy) => fit.Impacts(1, options: new FitOptions { Accuracy = accuracy }).Rows.SelectMany(row => row.Kinds);
        foreach ((Coefficient probed, Coefficient exact) in All(Accuracy.Probed).Zip(All(Accuracy.Exact)))
        {
            probed.Estimate.Should().BeApproximately(exact.Estimate, 0.02 * exact.StdError.Value);
            probed.StdError.Should().BeApproximately(exact.StdError, 0.01 * exact.StdError.Value);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Simulation_is_seeded_and_agrees_with_the_delta_method_for_small_errors(int secondSeed)
    {
        FitResult fit = new GivenModel(Formula, Values) { SpatialLag = Literal.Unscaled(Units, 1), SpaceTimeLag = Literal.Unscaled(Units, secondSeed), StdError = 0.002 }.Fit(Literal.Noise(Units, 5));
        foreach ((Coefficient drawn, Coefficient delta) in fit.Impacts(draws: 1_000).Rows.SelectMany(row => row.Kinds).Zip(fit.Impacts().Rows.SelectMany(row => row.Kinds)))
        {
            drawn.Estimate.Should().Be(delta.Estimate);
            drawn.StdError.Should().BeApproximately(delta.StdError, 0.08 * delta.StdError.Value);
            drawn.Upper.Should().BeApproximately(delta.Upper, 0.3 * delta.StdError.Value);
        }

        string Run(FitOptions options) => fit.Impacts(draws: 20, options: options).Render(ReportFormat.Json);
        Run(new FitOptions { Threads = 1 }).Should().Be(Run(new FitOptions())).And.NotBe(Run(new FitOptions { Seed = 2 }));
    }

    [Fact]
    public void The_long_run_is_withheld_when_unstable_and_doubted_when_nearly_so()
    {
        FitResult At(double persistence) =>
            new GivenModel("y ~ x", new() { ["x"] = 1, ["time_lag"] = persistence, ["spatial_lag"] = 0.3 }) { SpatialLag = RandomWeights.Asymmetric(Units, 1) }.Fit(Literal.Noise(Units, 3));
        ImpactTable unstable = At(0.77).Impacts(2);
        unstable.Rows.Select(row => row.Horizon).Should().Equal(0, 1, 2);
        unstable.Warnings.Should().ContainSingle().Which.Should().Contain("withheld").And.Contain("1.1");
        unstable.Invoking(table => table.LongRun("x")).Should().Throw<BadInputException>().WithMessage("*not stable*");
        At(0.77).ResponseTo("x", new Dictionary<string, double> { ["1"] = 1 }).LongRun.Should().BeNull();
        At(0.69).Impacts(draws: 100).Warnings.Should().Contain(warning => warning.Contains("unit root")).And.Contain(warning => warning.Contains("left out"));
        At(0.6).Impacts().Warnings.Should().BeEmpty();
        At(5).Invoking(fit => fit.Impacts(1_000)).Should().Throw<BadInputException>().WithMessage("*overflow*");
    }

    [Fact]
    public void Terms_that_move_together_are_warned_of_and_bad_requests_refused()
    {
        FitResult fit = new GivenModel("y ~ x + I(x^2) + W(z)", new() { ["x"] = 1, ["I(x^2)"] = 2, ["W:z"] = 3 }) { Durbin = RandomWeights.Asymmetric(Units, 1) }.Fit(Literal.Noise(Units, 3));
        ImpactTable table = fit.Impacts();
        table.Warnings.Should().ContainSingle().Which.Should().Contain("x also moves I(x^2)");
        table.LongRun("z").Kinds.Select(kind => kind.Estimate).ShouldBeCloseTo([0, 3, 3]);
        table.ShortRun("x").Indirect.Estimate.Should().Be(0);
        table.Invoking(impacts => impacts.ShortRun("W:z")).Should().Throw<BadInputException>().WithMessage("*x, I(x^2), z*");
        fit.Invoking(given => given.Impacts(-1)).Should().Throw<BadInputException>();
        fit.Invoking(given => given.Impacts(draws: 1)).Should().Throw<BadInputException>();
    }

    // SDPDmod also prints the long-run formula for unstable fits; those are withheld here.
    [SkippableTheory]
    [Trait("Category", "Golden")]
    [InlineData("sdpdmod", "munnell")]
    [InlineData("sdpdmod", "cigar")]
    [InlineData("splm", "munnell")]
    [InlineData("splm", "cigar")]
    public void Impacts_agree_with_the_peers_at_their_coefficients(string package, string data)
    {
        var peer = PeerCases.Open(package, data);
        var pairs = peer.Cases.SelectMany(found => new (JsonNode Estimates, JsonNode Impacts)[] { (found["estimates"], found["derived"]?["impacts_exact"]), (found["derived"]?["repaired"]?["estimates"], found["derived"]?["repaired"]?["impacts_exact"]) });
        foreach ((JsonNode estimates, JsonNode expected) in pairs.Where(pair => pair.Impacts is not null).Should().NotBeEmpty().And.Subject)
        {
            string Ours(string name) => name.StartsWith("W:", StringComparison.Ordinal) ? "W:" + Ours(name[2..]) : peer.Terms.GetValueOrDefault(name, name);
            Dictionary<string, double> values = Golden.Numbers(estimates).ToDictionary(entry => Ours(entry.Key), entry => entry.Value.Value);
            string formula = peer.Formula + string.Concat(peer.Terms.Values.Where(term => values.ContainsKey("W:" + term)).Select(term => $" + W({term})"));
            ImpactTable table = new GivenModel(formula, values) { SpatialLag = peer.W, SpaceTimeLag = peer.W }.Fit(peer.Panel).Impacts();
            double Root(double omega) => Math.Abs((values.GetValueOrDefault("time_lag") + (omega * values.GetValueOrDefault("space_time_lag"))) / (1 - (omega * values["spatial_lag"])));
            bool hasLongRun = expected["long_run"] is not null && peer.W.Operator().Spectrum.Eigenvalues.All(omega => Root(omega.Real) < 1);
            table.Rows.Should().HaveCount(peer.Terms.Count * (hasLongRun ? 2 : 1));
            foreach (Impact row in table.Rows)
            {
                JsonNode theirs = (expected[row.Horizon is null ? "long_run" : "short_run"] ?? expected)[peer.Terms.Single(term => term.Value == row.Term).Key];
                row.Kinds.Select(kind => kind.Estimate).ShouldBeCloseTo(row.Kinds.Select(kind => (double)theirs[kind.Name]), 1e-8);
            }
        }
    }
}
