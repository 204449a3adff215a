using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.FeSdpd;

public class ResultTests
{
    [Fact]
    public void Effects_and_residuals_add_up_to_the_response()
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design() with { Effects = Effects.TwoWay });
        FeSdpdResult fit = model.Fit(data);
        IReadOnlyList<string> ids = model.SpatialLag.Units;
        double B(string name) => fit.Coefficients[name].Estimate;
        Vector<double> At(PanelValues values, int t) => Vector<double>.Build.Dense(ids.Count, i => values[ids[i], $"{t}"]);
        for (int t = 1; t <= 4; t++)
        {
            Vector<double> now = At(data["y"], t), before = At(data["y"], t - 1);
            Vector<double> u = now - (B("time_lag") * before) - (B("spatial_lag") * model.SpatialLag.ToMatrix() * now) - (B("space_time_lag") * model.SpaceTimeLag.ToMatrix() * before)
                - (B("x1") * At(data["x1"], t)) - (B("x2") * At(data["x2"], t)) - Vector<double>.Build.Dense(ids.Count, i => fit.UnitEffects[ids[i]]) - fit.TimeEffects[$"{t}"];
            At(fit.Residuals, t).ShouldBeCloseTo(u - (B("spatial_error") * model.SpatialError.ToMatrix() * u), 1e-10);
        }

        double[] own = [.. fit.Residuals.OfUnit("3").Values];
        fit.RelativeVariances["3"].Should().BeApproximately(own.Zip(own.Skip(1), (a, b) => (a - b) * (a - b)).Sum() / (6 * B("sigma2")), 1e-12);
        (fit.Residuals.Sum(cell => cell.Value * cell.Value) / (40 * 3)).Should().BeApproximately(B("sigma2"), 1e-11);
    }

    [Theory]
    [InlineData(null, null, null)]
    [InlineData(null, 0.3, null)]
    [InlineData(null, 0.3, -0.3)]
    [InlineData(0.3, -0.2, 0.5)]
    public void The_simulators_truth_is_recovered_with_any_terms_left_out(double? lag, double? spaceTime, double? error)
    {
        SimulatedPanel panel = new FeSdpdSimulator { SpatialLag = lag, SpaceTimeLag = spaceTime, SpatialError = error, Durbin = 0.2, Heteroskedasticity = Heteroskedasticity.HighInLargeGroups }.Simulate(2);
        FitResult fit = panel.Model.Fit(panel.Data);
        fit.Coefficients.Names.Should().BeEquivalentTo(panel.Truth.Keys);
        fit.Coefficients.Should().OnlyContain(c => Math.Abs(c.Estimate - panel.Truth[c.Name]) < 3.5 * c.StdError);
    }

    [Fact]
    public void Without_weights_every_variance_is_available_and_the_order_of_units_is_immaterial()
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(new FeSdpdSimulator { Periods = 8, SpatialLag = null, SpaceTimeLag = null, SpatialError = null });
        FeSdpdResult ordered = (model with { Variance = FeSdpdVariance.OpmdUnit }).Fit(data);
        (model with { Variance = FeSdpdVariance.OpmdAveraged }).Fit(data).ShouldMatch(ordered);
        model.Fit(data).Coefficients["time_lag"].StdError.Should().BeApproximately(ordered.Coefficients["time_lag"].StdError, 1e-12);
        (model with { Variance = FeSdpdVariance.Plugin }).Fit(data).ShouldMatch(ordered, errors: 0.15);
    }

    [Theory]
    [InlineData(49, 10, FeSdpdEstimator.Robust, "plugin")]
    [InlineData(50, 10, FeSdpdEstimator.Robust, "pairwise")]
    [InlineData(20, 9, FeSdpdEstimator.Homoskedastic, "pairwise")]
    [InlineData(20, 10, FeSdpdEstimator.Qml, "hessian")]
    public void The_automatic_variance_follows_its_rule(int units, int periods, FeSdpdEstimator estimator, string expected)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design(units) with { Periods = periods, SpaceTimeLag = null, SpatialError = null });
        (model with { Estimator = estimator }).Fit(data).VarianceName.Should().Be(expected);
    }

    [Theory]
    [InlineData(1.15, 40, 4, Effects.Unit, "explosive")]
    [InlineData(0.3, 12, 10, Effects.TwoWay, "Time effects for 10 periods")]
    public void Doubtful_fits_warn(double timeLag, int units, int periods, Effects effects, string warning)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design(units) with { TimeLag = timeLag, Periods = periods, Effects = effects, SpaceTimeLag = null, SpatialError = null });
        FeSdpdResult fit = model.Fit(data);
        fit.Coefficients["time_lag"].Estimate.Should().BeApproximately(timeLag, 0.1);
        fit.Warnings.Should().Contain(text => text.Contains(warning));
    }

    [Fact]
    public void A_spatial_lag_below_minus_one_is_found_where_the_weights_admit_it()
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(new FeSdpdSimulator { Weights = SpatialWeights.Lattice(14, 14).RowStandardize(), SpatialLag = -1.15, TimeLag = 0.1, SpaceTimeLag = null, SpatialError = null });
        model.Fit(data).Coefficients["spatial_lag"].Estimate.Should().BeApproximately(-1.15, 0.06);
        (model with { Estimator = FeSdpdEstimator.Qml }).Fit(data).Coefficients["spatial_lag"].Estimate.Should().BeApproximately(-1.15, 0.06);
    }
}
