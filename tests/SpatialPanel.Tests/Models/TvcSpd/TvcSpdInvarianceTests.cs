using SpatialPanel.Tests.Support;

namespace SpatialPanel.Tests.Models.TvcSpd;

public class TvcSpdInvarianceTests
{
    private static readonly (TvcSpdModel Model, PanelData Data) Case = TvcSpdCases.Design().Draw();

    public static TheoryData<Effects, TvcSpdEstimator, bool> Forms => new()
    {
        { Effects.Unit, TvcSpdEstimator.Aqs, false },
        { Effects.TwoWay, TvcSpdEstimator.Aqs, true },
        { Effects.TimeDummies, TvcSpdEstimator.Robust, false },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void Units_of_measurement_change_only_their_own_coefficients(Effects effects, TvcSpdEstimator estimator, bool errorVaries)
    {
        TvcSpdModel model = Case.Model with { Effects = effects, Estimator = estimator, ErrorVaries = errorVaries };
        PanelData scaled = Case.Data.With("x1", cell => 1e9 * Case.Data.At("x1", cell)).With("y", cell => 1e-9 * cell.Value);

        model.Fit(scaled).ShouldMatch(model.Fit(Case.Data), scale: name => name[..2] switch { "x1" or "si" => 1e-18, "sp" => 1, _ => 1e-9 });
        if (estimator == TvcSpdEstimator.Aqs)
        {
            model.TestHomogeneity(scaled).Robust.Statistic.Should().BeApproximately(model.TestHomogeneity(Case.Data).Robust.Statistic, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_large_constant_goes_into_the_effects(Effects effects, TvcSpdEstimator estimator, bool errorVaries)
    {
        TvcSpdRestrictions ties = effects == Effects.Unit ? TvcSpdRestrictions.None.Constant("x1", "spatial_lag") : TvcSpdRestrictions.None;
        TvcSpdModel model = Case.Model with { Effects = effects, Estimator = estimator, ErrorVaries = errorVaries, Restrictions = ties };
        PanelData shifted = Case.Data.With("x1", cell => 1e8 + Case.Data.At("x1", cell)).With("y", cell => 1e8 + cell.Value);

        model.Fit(shifted).ShouldMatch(model.Fit(Case.Data), 1e-5, name => name.StartsWith("time", StringComparison.Ordinal) ? double.NaN : 1);
    }

    // With a varying lag, a level in y is not absorbed, and the cross-products lose ten digits.
    [Fact]
    public void Data_in_large_levels_keep_their_digits()
    {
        PanelData data = Case.Data.With("y", cell => 2e5 + cell.Value);
        PanelData rescaled = data.With("y", cell => 3 * cell.Value);

        Case.Model.Fit(rescaled).ShouldMatch(Case.Model.Fit(data), 1e-6, name => name[..2] switch { "si" => 9, "sp" => 1, _ => 3 }, errorTolerance: 1e-4);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Row_order_and_threads_change_nothing(Effects effects, TvcSpdEstimator estimator, bool errorVaries)
    {
        TvcSpdModel model = Case.Model with { Effects = effects, Estimator = estimator, ErrorVaries = errorVaries };

        model.Fit(Case.Data.With("y", cell => cell.Value, reversed: true), new FitOptions { Threads = 1 }).Render(ReportFormat.Json)
            .Should().Be(model.Fit(Case.Data).Render(ReportFormat.Json));
    }

    [Fact]
    public void The_scale_of_W_goes_into_its_parameter()
    {
        SpatialWeights Times(SpatialWeights w, double factor) => SpatialWeights.FromMatrix(w.ToMatrix() * factor, w.Units).KeepValues();
        TvcSpdModel scaled = Case.Model with { SpatialLag = Times((SpatialWeights)Case.Model.SpatialLag, 1e4), SpatialError = Times(Case.Model.SpatialError, 1e-3) };

        scaled.Fit(Case.Data).ShouldMatch(Case.Model.Fit(Case.Data), scale: name => name == "spatial_error" ? 1e3 : name[..2] == "sp" ? 1e-4 : 1);
    }

    [Theory]
    [InlineData(Effects.Unit, TvcSpdEstimator.Aqs, true, TvcSpdVariance.Debiased)]
    [InlineData(Effects.TwoWay, TvcSpdEstimator.Aqs, true, TvcSpdVariance.Auto)]
    [InlineData(Effects.Unit, TvcSpdEstimator.Robust, false, TvcSpdVariance.Auto)]
    public void Probes_keep_the_accuracy_promise(Effects effects, TvcSpdEstimator estimator, bool secondMatrix, TvcSpdVariance variance)
    {
        (TvcSpdModel model, PanelData data) = (TvcSpdCases.Design() with
        {
            Weights = SpatialWeights.Lattice(24, 24).RowStandardize(),
            ErrorWeights = secondMatrix ? SpatialWeights.Lattice(24, 24, Contiguity.Rook).RowStandardize() : null,
            Periods = 3,
            RegressorNoise = 0.5,
        }).Draw();
        model = model with { Effects = effects, Estimator = estimator, Variance = variance };

        TvcSpdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed });

        probed.ProbeColors.Should().BeLessThan(300);
        probed.ShouldMatch(model.Fit(data, new FitOptions { Accuracy = Accuracy.Exact }), 0.02, errorTolerance: 0.01);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Effects_coefficients_and_residuals_give_the_response_back(Effects effects, TvcSpdEstimator estimator, bool errorVaries)
    {
        (TvcSpdModel model, PanelData data) = Case;
        TvcSpdResult fit = (model with { Effects = effects, Estimator = estimator, ErrorVaries = errorVaries }).Fit(data);
        double Value(string term, string period) => fit.ByPeriod(term)[period].Estimate;
        double Disturbance(string unit, string t) => data["y"][unit, t]
            - (Value("spatial_lag", t) * ((SpatialWeights)model.SpatialLag).NeighborsOf(unit).Sum(link => link.Value * data["y"][link.Key, t]))
            - (Value("x1", t) * data["x1"][unit, t]) - (Value("x2", t) * data["x2"][unit, t]) - fit.UnitEffects[unit] - (fit.TimeEffects?[t] ?? 0);

        fit.Residuals
            .Select(v => Disturbance(v.Unit, v.Period) - (Value("spatial_error", v.Period) * model.SpatialError.NeighborsOf(v.Unit).Sum(link => link.Value * Disturbance(link.Key, v.Period))))
            .ShouldBeCloseTo(fit.Residuals.Select(v => v.Value), 1e-9);
    }
}
