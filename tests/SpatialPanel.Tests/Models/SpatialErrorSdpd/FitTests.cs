using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.SpatialErrorSdpd;

public class FitTests
{
    private static readonly SimulatedPanel Small = new SpatialErrorSdpdSimulator { Weights = RandomWeights.Asymmetric(40, 3, islands: 1), Errors = ErrorLaw.ChiSquare }.Simulate(5);

    private static SpatialErrorSdpdModel Model => (SpatialErrorSdpdModel)Small.Model;

    [Fact]
    public void Of_two_maxima_the_higher_is_returned_and_the_other_reported()
    {
        SpatialErrorSdpdResult fit = new SpatialErrorSdpdModel("log(sales) ~ log(price/cpi) + log(ndi/cpi)")
        {
            SpatialError = Files.Us46(),
            Initial = InitialCondition.StartedBefore(6),
            Predictors = InitialPredictors.TimeMean,
        }.Fit(Files.Cigarettes().SelectPeriods(1975, 1980));
        fit.Coefficients["time_lag"].Estimate.Should().BeApproximately(0.969, 5e-4);
        fit.LogLikelihood.Should().BeApproximately(516.899, 5e-4);
        OtherSolution other = fit.Convergence.OtherSolutions.Single();
        other.Parameters["time_lag"].Should().BeApproximately(0.663, 5e-4);
        other.Objective.Should().BeApproximately(515.024, 5e-4);
        fit.Warnings.Should().Contain(warning => warning.Contains("another local maximum"));
    }

    [Theory]
    [InlineData(Effects.Random, "")]
    [InlineData(Effects.Unit, "")]
    [InlineData(Effects.Random, " + z1")]
    public void Units_and_origins_of_the_data_change_only_what_they_should(Effects effects, string invariant)
    {
        SpatialErrorSdpdResult Fit(string formula) => new SpatialErrorSdpdModel(formula + invariant) { SpatialError = Model.SpatialError, Effects = effects }.Fit(Small.Data);
        SpatialErrorSdpdResult plain = Fit("y ~ x1"), moved = Fit("I(1000000000*(y+1000000)) ~ I((x1+1000000)/1000000000)");
        moved.Coefficients[0].Z.Should().BeApproximately(plain.Coefficients[0].Z, 1e-5);
        foreach (string name in new[] { "time_lag", "spatial_error", "phi_zeta" })
        {
            moved.Coefficients[name].Estimate.Should().BeApproximately(plain.Coefficients[name].Estimate, 1e-7);
            moved.Coefficients[name].StdError.Should().BeApproximately(plain.Coefficients[name].StdError, 1e-6);
        }
    }

    [Fact]
    public void The_scale_of_W_passes_into_the_spatial_error_alone()
    {
        SpatialWeights scaled = SpatialWeights.FromMatrix(1e4 * Model.SpatialError.ToMatrix(), Model.SpatialError.Units);
        Coefficient expected = Model.Fit(Small.Data).Coefficients["spatial_error"], found = (Model with { SpatialError = scaled }).Fit(Small.Data).Coefficients["spatial_error"];
        (1e4 * found.Estimate).Should().BeApproximately(expected.Estimate, 1e-8);
        found.Z.Should().BeApproximately(expected.Z, 1e-5);
    }

    [Theory]
    [InlineData(Effects.Random, EffectsProcess.Independent, 6)]
    [InlineData(Effects.Random, EffectsProcess.Independent, 0)]
    [InlineData(Effects.Random, EffectsProcess.SameSpatial, 6)]
    [InlineData(Effects.Random, EffectsProcess.OwnSpatial, 6)]
    [InlineData(Effects.Unit, EffectsProcess.Independent, 6)]
    public void Probed_keeps_the_accuracy_promise(Effects effects, EffectsProcess process, int start)
    {
        SimulatedPanel panel = new SpatialErrorSdpdSimulator { Weights = RandomWeights.Asymmetric(150, 1), Effects = effects, Errors = ErrorLaw.Mixture, SpatialError = 0.4 }.Simulate(2);
        SpatialErrorSdpdModel model = (SpatialErrorSdpdModel)panel.Model with { EffectsProcess = process, Initial = InitialCondition.StartedBefore(start) };
        SpatialErrorSdpdResult exact = model.Fit(panel.Data), probed = model.Fit(panel.Data, new FitOptions { Accuracy = Accuracy.Probed });
        (exact.ProbeColors is null, probed.ProbeColors is null).Should().Be((true, false));
        foreach ((Coefficient expected, Coefficient found) in exact.Coefficients.Zip(probed.Coefficients))
        {
            found.Estimate.Should().BeApproximately(expected.Estimate, 0.02 * expected.StdError ?? 0);
            found.StdError.Should().BeApproximately(expected.StdError, 0.01 * expected.StdError ?? 0);
        }
    }

    [Fact]
    public void Tables_of_small_groups_are_exact()
    {
        SimulatedPanel panel = new SpatialErrorSdpdSimulator { Weights = SpatialWeights.Groups([.. Enumerable.Range(0, 120).Select(k => 3 + (k % 5))]).RowStandardize() }.Simulate(1);
        FitResult tabulated = panel.Model.Fit(panel.Data), factored = panel.Model.Fit(panel.Data, new FitOptions { Accuracy = Accuracy.Exact });
        tabulated.ProbeColors.Should().BeNull();
        tabulated.Coefficients.Select(c => c.Estimate).ShouldBeCloseTo(factored.Coefficients.Select(c => c.Estimate), 1e-8);
        tabulated.Coefficients.Select(c => c.StdError.Value).ShouldBeCloseTo(factored.Coefficients.Select(c => c.StdError.Value), 1e-6);
    }

    [Fact]
    public void Resampling_depends_on_the_seed_and_not_on_threads()
    {
        string Json(int threads, long seed) => (Model with { Variance = SpatialErrorSdpdVariance.Resampled, Draws = 200 }).Fit(Small.Data, new FitOptions { Threads = threads, Seed = seed }).Render(ReportFormat.Json);
        Json(1, 7).Should().Be(Json(3, 7)).And.NotBe(Json(1, 8));
    }

    [Theory]
    [InlineData(Effects.Random, "y ~ x1 + z1")]
    [InlineData(Effects.Unit, "y ~ x1")]
    public void Effects_and_residuals_add_up_to_the_data(Effects effects, string formula)
    {
        SpatialErrorSdpdResult fit = new SpatialErrorSdpdModel(formula) { SpatialError = Model.SpatialError, Effects = effects }.Fit(Small.Data);
        double Of(string name) => fit.Coefficients.Contains(name) ? fit.Coefficients[name].Estimate : 0;
        (PanelValues y, IReadOnlyList<string> units) = (Small.Data["y"], Model.SpatialError.Units);
        Vector<double> errors = Vector<double>.Build.DenseOfEnumerable(units.Select(i =>
            y[i, "2"] - (Of("time_lag") * y[i, "1"]) - (Of("x1") * Small.Data["x1"][i, "2"]) - (Of("z1") * Small.Data["z1"][i, "2"]) - Of("intercept") - fit.UnitEffects[i]));
        units.Select(i => fit.Residuals[i, "2"]).ShouldBeCloseTo(errors - (Of("spatial_error") * (Model.SpatialError.ToMatrix() * errors)), 1e-9);
    }

    [Fact]
    public void Predicted_effects_solve_the_mixed_model_equations()
    {
        // μ / φ = Σ_t B'v_t when the first observation is exogenous.
        SpatialErrorSdpdResult fit = (Model with { Initial = InitialCondition.Exogenous }).Fit(Small.Data);
        Vector<double> sums = Vector<double>.Build.DenseOfEnumerable(Model.SpatialError.Units.Select(i => fit.Residuals.OfUnit(i).Values.Sum()));
        Vector<double> expected = fit.Coefficients["phi_mu"].Estimate * (sums - (fit.Coefficients["spatial_error"].Estimate * (sums * Model.SpatialError.ToMatrix())));
        expected.L2Norm().Should().BePositive();
        Model.SpatialError.Units.Select(i => fit.UnitEffects[i]).ShouldBeCloseTo(expected, 1e-8);
    }

    [Theory]
    [InlineData(Effects.Random)]
    [InlineData(Effects.Unit)]
    public void Without_weights_the_errors_are_independent(Effects effects)
    {
        SimulatedPanel panel = new SpatialErrorSdpdSimulator { Weights = SpatialWeights.Lattice(25, 25).RowStandardize(), SpatialError = 0, Effects = effects }.Simulate(1);
        SpatialErrorSdpdResult fit = ((SpatialErrorSdpdModel)panel.Model with { SpatialError = null }).Fit(panel.Data);
        fit.Coefficients.Contains("spatial_error").Should().BeFalse();
        fit.Coefficients["time_lag"].Estimate.Should().BeApproximately(0.5, 3 * fit.Coefficients["time_lag"].StdError.Value);
    }

    [Fact]
    public void Period_dummies_leave_the_first_equation_and_the_unit_means()
    {
        SpatialErrorSdpdComparison comparison = new SpatialErrorSdpdModel("log(gsp) ~ log(emp) + C(year)") { SpatialError = Files.Us48() }.CompareEffects(Files.Munnell().SelectPeriods(1982, 1986));
        comparison.Random.FirstEquation.Count.Should().Be(6);
        comparison.WithUnitMeans.DroppedPredictors.Should().Contain("mean:C(year)[1985]").And.Contain("initial:C(year)[1985][1982]");
        comparison.UnitMeansWald.DegreesOfFreedom.Should().Be(1);
    }

    [Fact]
    public void A_contrast_without_regressors_is_invalid()
    {
        SpatialErrorSdpdComparison comparison = new SpatialErrorSdpdModel("y ~ z1") { SpatialError = Model.SpatialError }.CompareEffects(Small.Data);
        comparison.Hausman.InvalidReason.Should().Contain("no time-varying regressor");
        comparison.UnitMeansWald.InvalidReason.Should().Contain("no unit means");
    }

    [Fact]
    public void An_explosive_time_lag_is_warned_of()
    {
        SimulatedPanel panel = new SpatialErrorSdpdSimulator { TimeLag = 1.1 }.Simulate(1);
        panel.Model.Fit(panel.Data).Warnings.Should().Contain(warning => warning.Contains("not stable"));
    }
}
