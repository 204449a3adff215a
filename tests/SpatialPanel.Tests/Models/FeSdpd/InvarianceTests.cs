using System.Globalization;
using SpatialPanel.Kernel;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.FeSdpd;

public class InvarianceTests
{
    [Theory]
    [InlineData(Accuracy.Exact, 40)]
    [InlineData(Accuracy.Probed, 600)]
    public void The_default_fit_does_not_depend_on_row_order_unit_order_or_threads(Accuracy accuracy, int units)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design(units) with { SpaceTimeWeights = null, ErrorWeights = null });
        int[] order = new RandomStream(5).Permutation(units);
        SpatialWeights w = SpatialWeights.FromMatrix(Dense.Select(model.SpatialLag.ToMatrix(), order, order), [.. order.Select(unit => model.SpatialLag.Units[unit])]);
        FeSdpdResult fit = model.Fit(data, new FitOptions { Accuracy = accuracy, Threads = 1 });
        FeSdpdResult other = (model with { SpatialLag = w, SpaceTimeLag = w, SpatialError = w }).Fit(Panels.Changed(data, "y", cell => cell.Value, shuffle: 3), new FitOptions { Accuracy = accuracy, Threads = 2 });
        (fit.ProbeColors is null).Should().Be(accuracy == Accuracy.Exact);
        other.Coefficients.Should().Equal(fit.Coefficients);
        other.RelativeVariances["7"].Should().Be(fit.RelativeVariances["7"]);
    }

    [Theory]
    [InlineData(FeSdpdEstimator.Robust, FeSdpdVariance.Pairwise)]
    [InlineData(FeSdpdEstimator.RobustFull, FeSdpdVariance.Plugin)]
    [InlineData(FeSdpdEstimator.Homoskedastic, FeSdpdVariance.OpmdAveraged)]
    [InlineData(FeSdpdEstimator.Qml, FeSdpdVariance.Hessian)]
    public void Units_of_measurement_change_only_what_they_should(FeSdpdEstimator estimator, FeSdpdVariance variance)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design());
        model = model with { Estimator = estimator, Variance = variance, Effects = Effects.TwoWay };
        FeSdpdResult fit = model.Fit(data);
        model.Fit(Panels.Changed(data, "x1", cell => cell.Value * 1e9)).ShouldMatch(fit, factor: name => name == "x1" ? 1e-9 : 1);
        model.Fit(Panels.Changed(data, "y", cell => cell.Value * 1e9)).ShouldMatch(fit, factor: name => name == "sigma2" ? 1e18 : name.EndsWith("lag", StringComparison.Ordinal) || name == "spatial_error" ? 1 : 1e9);
        model.Fit(Panels.Changed(data, "y", cell => cell.Value + 1e7)).ShouldMatch(fit);
    }

    [Fact]
    public void Time_effects_absorb_a_huge_common_trend()
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design() with { Effects = Effects.TwoWay });
        Coefficient slope = model.Fit(data).Coefficients["x1"];
        Coefficient trended = model.Fit(Panels.Changed(data, "x1", cell => cell.Value + (1e7 * int.Parse(cell.Period, CultureInfo.InvariantCulture)))).Coefficients["x1"];
        trended.Estimate.Should().BeApproximately(slope.Estimate, 1e-8);
        trended.StdError.Should().BeApproximately(slope.StdError, 1e-8);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(300)]
    public void Scaling_the_weights_scales_only_the_spatial_parameters(double scale)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design() with { SpaceTimeWeights = null, ErrorWeights = null });
        SpatialWeights w = SpatialWeights.FromMatrix(scale * model.SpatialLag.ToMatrix());
        (model with { SpatialLag = w, SpaceTimeLag = w, SpatialError = w }).Fit(data).ShouldMatch(model.Fit(data), factor: name => name.StartsWith("spa", StringComparison.Ordinal) ? 1 / scale : 1);
    }

    [Theory]
    [InlineData(FeSdpdEstimator.Robust, FeSdpdVariance.Pairwise, false)]
    [InlineData(FeSdpdEstimator.Robust, FeSdpdVariance.Plugin, true)]
    [InlineData(FeSdpdEstimator.RobustFull, FeSdpdVariance.Opmd, false)]
    [InlineData(FeSdpdEstimator.Homoskedastic, FeSdpdVariance.OpmdAveraged, true)]
    [InlineData(FeSdpdEstimator.Qml, FeSdpdVariance.Hessian, false)]
    public void Probing_keeps_the_accuracy_promise(FeSdpdEstimator estimator, FeSdpdVariance variance, bool twoMatrices)
    {
        (FeSdpdModel model, PanelData data) = Panels.Draw(new FeSdpdSimulator
        {
            Weights = SpatialWeights.Lattice(16, 16).RowStandardize(),
            SpaceTimeWeights = twoMatrices ? SpatialWeights.Lattice(16, 16, Contiguity.Rook).RowStandardize() : null,
            Periods = 4,
            RegressorNoise = 1,
            Heteroskedasticity = Heteroskedasticity.Random,
        });
        model = model with { Estimator = estimator, Variance = variance };
        FeSdpdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed });
        probed.ProbeColors.Should().BeLessThan(128);
        probed.ShouldMatch(model.Fit(data), estimates: 0.02, errors: 0.01);
    }
}
