using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.IfeDspd;

public class IfeDspdFitTests
{
    private static readonly SpatialWeights W = RandomWeights.Asymmetric(80, 1);
    private static readonly SimulatedPanel Simulated = new IfeDspdSimulator { Weights = W, Periods = 5 }.Simulate(2);
    private static readonly IfeDspdModel Model = (IfeDspdModel)Simulated.Model;
    private static readonly string[] Dynamics = ["time_lag", "spatial_lag", "space_time_lag", "spatial_error"];

    [Theory]
    [InlineData(Effects.None, false, "time_lag", 0.680, 0.091)]
    [InlineData(Effects.Unit, false, "time_lag", 0.086, 0.104)]
    [InlineData(Effects.None, false, "spatial_lag", 0.355, 0.083)]
    [InlineData(Effects.None, true, "spatial_lag", 0.095, 0.231)]
    public void Munnell_1981_to_1986_gives_the_figures_of_the_reference_implementation(Effects effects, bool spatialError, string name, double estimate, double stdError)
    {
        Coefficient coefficient = (Munnell(spatialError) with { Effects = effects }).Fit(Files.Munnell().SelectPeriods(1981, 1986)).Coefficients[name];
        coefficient.Estimate.Should().BeApproximately(estimate, 5e-4);
        coefficient.StdError.Should().BeApproximately(stdError, 5e-4);
    }

    [Theory]
    [InlineData(Effects.Unit)]
    [InlineData(Effects.TwoWay)]
    public void Unit_effects_without_a_free_factor_give_the_homoskedastic_estimates_of_FE_SDPD(Effects effects)
    {
        SpatialWeights other = RandomWeights.Asymmetric(80, 2);
        CoefficientTable ours = (Model with { SpaceTimeLag = other, Effects = effects, Factors = 0 }).Fit(Simulated.Data).Coefficients;
        CoefficientTable theirs = new FeSdpdModel(Model.Formula) { SpatialLag = W, SpaceTimeLag = other, SpatialError = W, Effects = effects, Estimator = FeSdpdEstimator.Homoskedastic }.Fit(Simulated.Data).Coefficients;
        Simulated.Truth.Keys.Select(name => ours[name].Estimate).ShouldBeCloseTo(Simulated.Truth.Keys.Select(name => theirs[name].Estimate), 1e-8);
    }

    [Fact]
    public void Other_stable_roots_are_reported_and_have_a_larger_variance()
    {
        IfeDspdResult fit = Munnell(false).Fit(Files.Munnell().SelectPeriods(1981, 1986));
        fit.Warnings.Should().ContainMatch("*stable roots*smallest sigma2*");
        fit.Convergence.OtherSolutions.Where(other => other.Reason != "unstable root").Should().NotBeEmpty()
            .And.OnlyContain(other => other.Parameters["sigma2"] > fit.Coefficients["sigma2"].Estimate);
    }

    [Fact]
    public void A_number_of_factors_without_a_root_throws_and_is_skipped_by_the_choice()
    {
        PanelData window = Files.Munnell().SelectPeriods(1981, 1986);
        Action fit = () => (Munnell(false) with { Factors = 0 }).Fit(window);
        fit.Should().Throw<NoSolutionException>().WithMessage("*no stable root*number of factors*effects*spatial error*");
        IfeDspdResult chosen = (Munnell(false) with { Factors = null, MostFactors = 1 }).Fit(window);
        chosen.Selection.Candidates.Select(candidate => candidate.HasRoot).Should().Equal(false, true);
        chosen.Summary().Should().Contain("0 (no root)").And.Contain("1 (chosen)");
    }

    [Fact]
    public void The_choice_finds_the_factor_and_one_more_draws_a_warning()
    {
        IfeDspdResult chosen = (Model with { Factors = null }).Fit(Simulated.Data);
        chosen.Factors.Should().HaveCount(1);
        chosen.Coefficients.Should().Equal(Model.Fit(Simulated.Data).Coefficients);
        chosen.Warnings.Should().NotContainMatch("*superfluous*");
        (Model with { Factors = 2 }).Fit(Simulated.Data).Warnings.Should().ContainMatch("Factor 2 is weak or superfluous*");
    }

    [Fact]
    public void A_single_degree_of_freedom_draws_a_warning()
    {
        SimulatedPanel panel = new IfeDspdSimulator { Factors = 2, Periods = 3 }.Simulate(1);
        panel.Model.Fit(panel.Data).Warnings.Should().ContainMatch("*single degree of freedom*");
        Model.Fit(Simulated.Data).Warnings.Should().NotContainMatch("*single degree of freedom*");
    }

    [Fact]
    public void Qml_is_labelled_and_equals_the_M_estimator_without_factors()
    {
        IfeDspdModel qml = Model with { Estimator = IfeDspdEstimator.Qml };
        qml.Fit(Simulated.Data).Warnings.Should().ContainMatch("*inconsistent*");
        (qml with { Factors = 0 }).Fit(Simulated.Data).Coefficients.Select(c => c.Estimate).ShouldBeCloseTo((Model with { Factors = 0 }).Fit(Simulated.Data).Coefficients.Select(c => c.Estimate), 1e-9);
    }

    [Fact]
    public void Factors_loadings_effects_and_residuals_add_up_to_the_response()
    {
        PanelData data = Simulated.Data;
        IfeDspdResult fit = new IfeDspdModel("y ~ x1") { Factors = 2, Effects = Effects.TwoWay }.Fit(data);
        double Fitted(string i, string t, string before) => (fit.Coefficients["x1"].Estimate * data["x1"][i, t]) + (fit.Coefficients["time_lag"].Estimate * data["y"][i, before])
            + fit.UnitEffects[i] + fit.TimeEffects[t] + fit.Factors.Zip(fit.Loadings, (factor, loadings) => factor[t] * loadings[i]).Sum();
        fit.Residuals.Select(cell => cell.Value + Fitted(cell.Unit, cell.Period, data.Periods[data.Periods.ToList().IndexOf(cell.Period) - 1]))
            .ShouldBeCloseTo(fit.Residuals.Select(cell => data["y"][cell.Unit, cell.Period]), 1e-10);
        fit.Factors.Select(factor => factor.Values.Average(value => value * value)).ShouldBeCloseTo([1, 1]);
    }

    [Theory]
    [InlineData("x1", 1e9, 0, Effects.None)]
    [InlineData("y", 1e9, 0, Effects.None)]
    [InlineData("y", 1e-9, 0, Effects.TwoWay)]
    [InlineData("y", 1, 1e7, Effects.Unit)]
    [InlineData("y", 1, 1e7, Effects.Time)]
    [InlineData("y", 1, 1e7, Effects.None)]
    [InlineData("x1", 1, 1e7, Effects.None)]
    public void Units_and_origins_change_only_what_they_should(string column, double scale, double shift, Effects effects)
    {
        var model = new IfeDspdModel(effects == Effects.None ? "y ~ x1 + x2 + 1" : "y ~ x1 + x2") { SpatialLag = W, SpaceTimeLag = W, SpatialError = W, Factors = 1, Effects = effects };
        CoefficientTable before = model.Fit(Simulated.Data).Coefficients;
        CoefficientTable after = model.Fit(Panels.Rebuilt(Simulated.Data, (name, cell) => name == column ? (scale * cell.Value) + shift : cell.Value)).Coefficients;
        Dynamics.Select(name => after[name].Estimate).ShouldBeCloseTo(Dynamics.Select(name => before[name].Estimate), 1e-7);
        string[] names = [.. Dynamics, "x1", "sigma2"];
        names.Select(name => after[name].Z.Value).ShouldBeCloseTo(names.Select(name => before[name].Z.Value), 1e-6);
    }

    [Fact]
    public void Row_order_and_threads_change_nothing()
    {
        IfeDspdModel model = Model with { Estimator = IfeDspdEstimator.Robust };
        model.Fit(Panels.Rebuilt(Simulated.Data, order: Enumerable.Reverse), new FitOptions { Threads = 1 }).Coefficients.Should().Equal(model.Fit(Simulated.Data).Coefficients);
    }

    [Theory]
    [InlineData(IfeDspdEstimator.M, false)]
    [InlineData(IfeDspdEstimator.M, true)]
    [InlineData(IfeDspdEstimator.Robust, false)]
    [InlineData(IfeDspdEstimator.RobustFull, false)]
    public void Probing_keeps_the_accuracy_promise(IfeDspdEstimator estimator, bool secondMatrix)
    {
        SimulatedPanel panel = new IfeDspdSimulator
        {
            Weights = SpatialWeights.Lattice(17, 17).RowStandardize(),
            SpaceTimeWeights = secondMatrix ? SpatialWeights.Lattice(17, 17, Contiguity.Rook).RowStandardize() : null,
            Periods = 4,
        }.Simulate(1);
        IfeDspdModel model = (IfeDspdModel)panel.Model with { Estimator = estimator };
        IfeDspdResult exact = model.Fit(panel.Data), probed = model.Fit(panel.Data, new FitOptions { Accuracy = Accuracy.Probed });
        (exact.ProbeColors, probed.ProbeColors > 0).Should().Be((null, true));
        foreach ((Coefficient truth, Coefficient near) in exact.Coefficients.Zip(probed.Coefficients))
        {
            near.Estimate.Should().BeApproximately(truth.Estimate, 0.02 * truth.StdError.Value);
            near.StdError.Should().BeApproximately(truth.StdError, 0.01 * truth.StdError.Value);
        }
    }

    [Fact]
    public void A_large_simulated_panel_gives_back_its_parameters()
    {
        SimulatedPanel panel = new IfeDspdSimulator { Weights = SpatialWeights.Lattice(70, 70).RowStandardize(), Periods = 4, Factors = 2, SpatialError = 0.5 }.Simulate(1);
        panel.Model.Fit(panel.Data).Coefficients.Should().OnlyContain(c => Math.Abs(c.Estimate - panel.Truth[c.Name]) < 3.5 * c.StdError && c.StdError < 0.05);
    }

    [Fact]
    public void Strong_dependence_through_asymmetric_weights_has_its_root()
    {
        SimulatedPanel panel = new IfeDspdSimulator { Weights = RandomWeights.Asymmetric(600, 1, 6), Periods = 6, SpatialLag = 0.9, SpaceTimeLag = -0.25, SpatialError = 0.9 }.Simulate(1);
        panel.Model.Fit(panel.Data).Coefficients.Should().OnlyContain(c => Math.Abs(c.Estimate - panel.Truth[c.Name]) < 3.5 * c.StdError && c.StdError < 0.05);
    }

    private static IfeDspdModel Munnell(bool spatialError)
    {
        SpatialWeights w = Files.Us48();
        return new IfeDspdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialLag = w, SpaceTimeLag = w, SpatialError = spatialError ? w : null, Factors = 1 };
    }
}
