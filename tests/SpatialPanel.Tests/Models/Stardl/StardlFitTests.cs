using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.Stardl;

public sealed class StardlFitTests
{
    private const string Production = "log(gsp) ~ log(pc) + log(emp)";

    [Theory]
    [InlineData(StardlEstimator.Qml)]
    [InlineData(StardlEstimator.ControlFunction)]
    [InlineData(StardlEstimator.EmQml)]
    public void Units_of_measurement_and_row_order_change_only_what_they_should(StardlEstimator estimator)
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(factors: 1);
        model = model with { Estimator = estimator, Factors = null };
        StardlResult plain = model.Fit(panel);
        StardlResult moved = model.Fit(panel.With("x", (i, t) => 1e9 * (panel["x"][i, t] + 1e4)).With("y", (i, t) => 1e-6 * (panel["y"][i, t] + 1e6)));
        foreach ((string term, double scale) in new[] { ("spatial_lag", 1), ("time_lag", 1), ("W:x", 1e-15), ("sigma2", 1e-12) })
        {
            plain.Units.Select(unit => moved.ByUnit(term)[unit].Estimate / scale).ShouldBeCloseTo(plain.ByUnit(term).Values.Select(c => c.Estimate), 1e-6);
            plain.Units.Select(unit => moved.ByUnit(term)[unit].StdError.Value / scale).ShouldBeCloseTo(plain.ByUnit(term).Values.Select(c => c.StdError.Value), 1e-6);
        }
    }

    [Fact]
    public void Scaling_a_row_of_W_scales_that_units_spatial_coefficients_alone()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        SpatialWeights scaled = SpatialWeights.FromMatrix(model.SpatialLag.ToMatrix().MapIndexed((i, _, weight) => i == 2 ? 1000 * weight : weight));
        (StardlResult plain, StardlResult other) = (model.Fit(panel), (model with { SpatialLag = scaled }).Fit(panel));
        other.LogLikelihood.Should().BeApproximately(plain.LogLikelihood, 1e-8);
        (1000 * other.Coefficients["spatial_lag[3]"].Estimate).Should().BeApproximately(plain.Coefficients["spatial_lag[3]"].Estimate, 1e-9);
    }

    [Theory]
    [InlineData(StardlEstimator.Qml, StardlVariance.Hessian)]
    [InlineData(StardlEstimator.Qml, StardlVariance.Sandwich)]
    [InlineData(StardlEstimator.ControlFunction, StardlVariance.Hessian)]
    [InlineData(StardlEstimator.ControlFunction, StardlVariance.Sandwich)]
    public void The_covariance_matrix_agrees_with_the_standard_errors_and_the_mean_group(StardlEstimator estimator, StardlVariance variance)
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(islands: 1);
        StardlResult fit = (model with { Estimator = estimator, Variance = variance }).Fit(panel);
        fit.Covariance().Diagonal().PointwiseSqrt().ShouldBeCloseTo(fit.Coefficients.Select(c => c.StdError.Value));
        foreach ((string term, MeanGroupEstimate mean) in fit.MeanGroup)
        {
            Matrix<double> block = fit.Covariance([.. fit.ByUnit(term).Values.Select(c => c.Name)]);
            (Math.Sqrt(block.Enumerate().Sum()) / mean.Units).Should().BeApproximately(mean.SamplingStdError.Value, 1e-12);
        }
    }

    [Theory]
    [InlineData(StardlEstimator.Qml)]
    [InlineData(StardlEstimator.ControlFunction)]
    public void A_unit_without_neighbours_gets_least_squares_without_spatial_terms(StardlEstimator estimator)
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(islands: 1);
        StardlResult fit = (model with { Estimator = estimator }).Fit(panel);
        double[] y = [.. panel["y"].OfUnit("1").Values], x = [.. panel["x"].OfUnit("1").Values];
        Vector<double> expected = Matrix<double>.Build.DenseOfColumnArrays(y[..^1], x[1..], x[..^1], [.. y[1..].Select(_ => 1.0)]).QR().Solve(Vector<double>.Build.Dense(y[1..]));
        fit.OfUnit("1").Names.Should().Equal("time_lag[1]", "x[1]", "L1:x[1]", "intercept[1]", "sigma2[1]");
        fit.OfUnit("1").Take(4).Select(c => c.Estimate).ShouldBeCloseTo(expected);
        fit.MeanGroup["spatial_lag"].Units.Should().Be(8);
        fit.Warnings.Should().ContainMatch("Spatial terms are left out for unit 1*");
        fit.Connectedness("x").Tables.LongRun.Units["1"].SpillIn.Estimate.Should().BeApproximately(0, 1e-12);
        fit.DynamicMultipliers().ByUnit("W:y").Should().NotContainKey("1");
    }

    [Fact]
    public void Probes_keep_the_accuracy_promise_whatever_the_threads()
    {
        (StardlModel model, PanelData panel) = StardlCases.Simulate(new StardlSimulator { Weights = RandomWeights.Asymmetric(300, 5), Periods = 80, SpatialLag = (0.5, 0.8), TimeLag = (0, 0.1), SpaceTimeLag = (0, 0.05) });
        StardlResult exact = model.Fit(panel), probed = model.Fit(panel, new FitOptions { Accuracy = Accuracy.Probed });
        (exact.ProbeColors, probed.ProbeColors).Should().Be((null, 64));
        probed.Coefficients.Select(c => c.Estimate).ShouldBeCloseTo(exact.Coefficients.Select(c => c.Estimate), 1e-6);
        probed.Coefficients.Zip(exact.Coefficients, (a, b) => a.StdError.Value / b.StdError.Value).ShouldBeCloseTo(exact.Coefficients.Select(_ => 1.0), 0.01);
        model.Fit(panel, new FitOptions { Accuracy = Accuracy.Probed, Threads = 1 }).Coefficients.Should().Equal(probed.Coefficients);
    }

    [Fact]
    public void Hubs_do_not_spoil_the_probed_Hessian()
    {
        var random = new RandomStream(1);
        (int, int)[] pairs = [.. Enumerable.Range(1, 449).SelectMany(i => Enumerable.Range(0, 3).Select(_ => (i, (int)(i * Math.Pow(random.Uniform(), 3))))).Distinct()];
        var w = new SpatialWeights(IdList.Numbered(450), CsrMatrix.FromEntries(450, pairs.SelectMany(pair => new[] { (pair.Item1, pair.Item2, 1.0), (pair.Item2, pair.Item1, 1.0) })));
        (StardlModel model, PanelData panel) = StardlCases.Simulate(new StardlSimulator { Weights = w.RowStandardize(), Periods = 150, TimeLag = (0, 0.2), SpaceTimeLag = (0, 0.2) });
        StardlResult exact = model.Fit(panel), probed = model.Fit(panel, new FitOptions { Accuracy = Accuracy.Probed });
        probed.Convergence.Iterations.Should().BeLessThan(20);
        probed.Coefficients.Zip(exact.Coefficients, (a, b) => a.StdError.Value / b.StdError.Value).ShouldBeCloseTo(exact.Coefficients.Select(_ => 1.0), 0.01);
    }

    [Fact]
    public void The_route_without_a_factorization_finds_the_same_maximum()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(30);
        StardlData data = StardlDesign.Build(model, panel, new FitOptions());
        var search = new SpatialLagSearch(new Projection(UnitRegressions.OfResponse(data, data.Periods), null, withInstruments: false), Probes.Exact(data.W.Graph));
        LikelihoodMaximum factored = search.Run(new UnitFilter(data.W, data.W.Analysis, new double[30]), sweep: true), iterated = search.Run(new UnitFilter(data.W, null, new double[30]), sweep: true);
        iterated.Filter.Phi.ShouldBeCloseTo(factored.Filter.Phi, 1e-5);
        iterated.Filter.LogDeterminant(iterated.Probes).Should().BeApproximately(factored.Filter.LogDeterminant(factored.Probes), 1e-5);
    }

    [Fact]
    public void A_short_real_panel_names_its_runaway_units_and_the_way_out()
    {
        var model = new StardlModel(Production) { SpatialLag = Files.Us48() };
        Assert.Throws<NoSolutionException>(() => model.Fit(Files.Munnell())).Message.Should().Match("*runs off to infinity for unit*fewer terms*SpatialLagBound*");
    }

    [Theory]
    [InlineData(StardlVariance.Hessian)]
    [InlineData(StardlVariance.Sandwich)]
    public void An_indefinite_Hessian_at_the_box_holds_those_lags_fixed(StardlVariance variance)
    {
        StardlResult fit = new StardlModel(Production) { SpatialLag = Files.Us48(), SpatialLagBound = 0.995, Variance = variance }.Fit(Files.Munnell());
        fit.UnitsAtBoundary.Should().NotBeEmpty();
        fit.Coefficients.Where(c => c.StdError is null).Select(c => c.Name).Should().Equal(fit.UnitsAtBoundary.Select(unit => $"spatial_lag[{unit}]"));
        fit.Warnings.Should().ContainMatch("*held fixed*");
        fit.Summary().Should().NotContain("NaN");
    }

    [Fact]
    public void A_definite_Hessian_at_the_box_keeps_its_errors_with_a_warning()
    {
        StardlResult fit = new StardlModel(Production) { SpatialLag = Files.Us48(), SpatialLagBound = 0.995, TimeLags = 0, RegressorLags = 0, DurbinTerms = false }.Fit(Files.Munnell());
        fit.Coefficients.Should().OnlyContain(c => c.StdError > 0);
        fit.Warnings.Should().ContainMatch("*bound of 0.995 for 4 units (IN, MA, NH, NC)*do not support inference*");
    }

    [Fact]
    public void Principal_components_of_few_units_collapse_and_suggest_EM()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(6, factors: 1);
        Assert.Throws<NoSolutionException>(() => (model with { Estimator = StardlEstimator.IpcQml }).Fit(panel)).Message.Should().Match("*collapses*EM estimator*");
    }

    [Fact]
    public void Two_EM_factors_are_rotated_to_descending_orthogonal_information()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(12, factors: 2);
        StardlResult fit = model.Fit(panel);
        double Information(StardlFactor a, StardlFactor b) => fit.Units.Sum(i => (a.Loadings[i] * b.Loadings[i] / fit.Coefficients[$"sigma2[{i}]"].Estimate)
            + (a.RegressorLoadings["x"][i] * b.RegressorLoadings["x"][i] / fit.RegressorEquations["x"].NoiseCovariances["x"][i]));
        Information(fit.Factors[0], fit.Factors[1]).Should().BeApproximately(0, 1e-6);
        Information(fit.Factors[0], fit.Factors[0]).Should().BeGreaterThan(Information(fit.Factors[1], fit.Factors[1]));
        fit.LogLikelihood.Should().BeGreaterThan((model with { Factors = 1 }).Fit(panel).LogLikelihood.Value);
        fit.Warnings.Should().ContainMatch("*no limit theory*");
    }

    [Fact]
    public void Orders_are_compared_on_a_common_sample()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        StardlOrders orders = model.CompareOrders(panel, 2, 2);
        (orders.ByBic.Model.TimeLags, orders.ByBic.Model.RegressorLags).Should().Be((1, 1));
        orders.Orders[0].LogLikelihood.Should().BeApproximately(orders.Orders[0].Model.Fit(panel.SelectPeriods(2, 120)).LogLikelihood, 1e-8);
    }

    [Fact]
    public void Durbin_terms_in_the_formula_are_the_models_own()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        new StardlModel("y ~ x + W(x)") { SpatialLag = model.SpatialLag, DurbinTerms = false }.Fit(panel).Coefficients.Should().Equal(model.Fit(panel).Coefficients);
    }

    [Fact]
    public void Weak_instruments_are_named()
    {
        (StardlModel model, PanelData panel) = StardlCases.Simulate(new StardlSimulator { Periods = 60, Units = 8 });
        StardlResult fit = (model with { Estimator = StardlEstimator.ControlFunction }).Fit(panel);
        string weak = string.Join(", ", fit.InstrumentDiagnostics.Where(unit => unit.Value.FirstStageF < 10).Select(unit => unit.Key));
        fit.Warnings.Should().ContainMatch($"The instruments are weak*({weak})*");
    }
}
