using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.TvcSpd;

public class TvcSpdRefusalTests
{
    private static readonly (TvcSpdModel Model, PanelData Data) Case = TvcSpdCases.Design().Draw();
    private static readonly TvcSpdRestrictions None = TvcSpdRestrictions.None;

    private static TvcSpdModel Model => Case.Model;

    [Fact]
    public void Combinations_outside_the_theory_are_refused()
    {
        Refused(Model with { ErrorVaries = true }, "*two periods*common*", Case.Data.SelectPeriods(1, 2));
        Refused(Model with { Effects = Effects.TwoWay, SpatialLag = SpatialWeights.Lattice(5, 8) }, "*rows sum to one*time dummies*");
        Refused(Model with { Estimator = TvcSpdEstimator.Robust, Effects = Effects.TwoWay }, "*time dummies*");
        Refused(Model with { Estimator = TvcSpdEstimator.Robust, ErrorVaries = true }, "*varying spatial error*");
        Refused(Model with { Variance = TvcSpdVariance.Opmd }, "*belongs to the robust*");
        Refused(Model with { Estimator = TvcSpdEstimator.Robust, Variance = TvcSpdVariance.Observed }, "*belongs to the AQS*");
        Refused(Model with { SpatialError = null, ErrorVaries = true }, "*has none*");
        Refused(Model with { SpatialError = null, SpatialLag = null }, "*no weights*");
        Refused(Model with { Effects = Effects.Random }, "*Random*");
        Refused(Model with { Estimator = (TvcSpdEstimator)7 }, "7 is not*");
        Refused(Model with { Variance = (TvcSpdVariance)9 }, "9 is not*");
        Refused(Model, "Too few periods*", Case.Data.SelectPeriods(2, 2));
        Refused(() => (Model with { Estimator = TvcSpdEstimator.Robust }).TestHomogeneity(Case.Data), "*no homogeneity test*");
    }

    [Fact]
    public void Regressors_that_the_effects_absorb_are_named()
    {
        PanelData byUnit = Case.Data.With("x2", cell => Case.Data["x2"][cell.Unit, "1"]), byPeriod = Case.Data.With("x2", cell => Case.Data["x2"]["1", cell.Period]);

        Refused(Model, "*x2 is absorbed by the unit effects*", byUnit);
        Refused(Model with { Restrictions = TvcSpdRestrictions.AllConstant }, "*x2 is absorbed by the unit effects*", byUnit);
        Refused(Model, "*x2 is absorbed*hold its coefficient constant*", byPeriod);
        Refused(Model with { Effects = Effects.TwoWay }, "*x2[1] is absorbed by the unit and time effects*", byPeriod);
        Refused(Model with { Effects = Effects.TimeDummies }, "*x2[1] is absorbed by the unit and time effects*", byPeriod);
        Refused(Model, "*x2[1] is a linear combination of x1[1]*", Case.Data.With("x2", cell => 2 * Case.Data.At("x1", cell)));
        Refused(Model, "*x2 is zero throughout the periods of x2[3]*", Case.Data.With("x2", cell => cell.Period == "3" ? 0 : Case.Data.At("x2", cell)));
        (Model with { Restrictions = None.Constant("x2") }).Fit(byPeriod).Coefficients["x2"].StdError.Should().BePositive();
    }

    [Fact]
    public void Degenerate_data_are_refused()
    {
        Refused(Model, "*response y is fitted exactly*", Case.Data.With("y", _ => 3));
        Refused(Model, "*response y is fitted exactly*", Case.Data.With("y", cell => 2 * Case.Data.At("x1", cell)));
        Refused(Model, "*x1 are too large*", Case.Data.With("x1", cell => 1e200 * Case.Data.At("x1", cell)));
        (TvcSpdModel tiny, PanelData few) = new TvcSpdSimulator { Weights = SpatialWeights.Lattice(2, 2).RowStandardize() }.Draw();
        Refused(tiny, "*8 observations for 10 parameters*", few);
    }

    [Fact]
    public void Restrictions_that_make_no_sense_are_refused()
    {
        Refused(Model with { Restrictions = None.Constant("x3") }, "*no coefficient 'x3'*x1, x2, spatial_lag*");
        Refused(Model with { Restrictions = None.ChangeAt([1]) }, "*one of 2 to 4*");
        Refused(Model with { Restrictions = None.ByRegime([1, 2]) }, "*2 labels for 4*");
        Refused(Model with { Restrictions = None.ChangeAt([3], "spatial_error") }, "*Let the spatial error vary*");
        Refused(() => Model.TestHomogeneity(Case.Data, None.Constant("spatial_error")), "*nothing to test*");
        Refused(() => (Model with { Restrictions = None.ChangeAt([3]) }).TestHomogeneity(Case.Data, None.ChangeAt([2])), "*special case*");
        Refused(() => (Model with { Restrictions = None.Constant("x1") }).ScanBreaks(Case.Data, ["x1"]), "*already ties x1*");
    }

    [Fact]
    public void A_large_varying_error_is_refused_but_can_be_tested()
    {
        (TvcSpdModel model, PanelData data) = new TvcSpdSimulator { Weights = SpatialWeights.Lattice(46, 46).RowStandardize(), FirstSlope = [1], SecondSlope = [1], SpatialLag = [], SpatialError = [0.1, 0.6] }.Draw();

        Refused(model, "*limited to 2,000 units*", data);
        Refused(() => (model with { ErrorVaries = false }).Fit(data, new FitOptions { MemoryLimit = 100_000 }), "*GiB*");
        model.TestHomogeneity(data).Robust.PValue.Should().BeLessThan(1e-6);
    }

    [Fact]
    public void The_simulator_refuses_an_invalid_process()
    {
        Refused(() => new TvcSpdSimulator { SpatialLag = [1.2] }.Simulate(1), "*outside the range*");
        Refused(() => new TvcSpdSimulator { FirstSlope = [double.NaN] }.Simulate(1), "*finite*");
        Refused(() => new TvcSpdSimulator { Periods = 1 }.Simulate(1), "*at least 2*");
    }

    [Fact]
    public void Unequal_variances_and_small_samples_draw_a_warning()
    {
        var groups = new TvcSpdSimulator
        {
            Weights = SpatialWeights.Groups([.. Enumerable.Repeat<int[]>([3, 5, 7, 9, 11, 15], 6).SelectMany(sizes => sizes)]).RowStandardize(),
            FirstSlope = [1],
            SecondSlope = [1],
            SpatialLag = [0.5],
        };
        (TvcSpdModel model, PanelData equal) = groups.Draw();
        (TvcSpdModel robust, PanelData unequal) = (groups with { Heteroskedasticity = Heteroskedasticity.HighInSmallGroups }).Draw();

        model.Fit(equal).Warnings.Should().BeEmpty();
        robust.Fit(unequal).Warnings.Should().BeEmpty();
        model.Fit(unequal).Warnings.Should().ContainMatch("*robust estimator*");
        model.TestHomogeneity(unequal).Warnings.Should().ContainMatch("*reject too often*");
        Model.Fit(Case.Data).Warnings.Should().ContainMatch("*14 parameters take 12%*");
    }

    private static void Refused(TvcSpdModel model, string message, PanelData data = null) => Refused(() => model.Fit(data ?? Case.Data), message);

    private static void Refused(Func<object> action, string message) => action.Should().Throw<BadInputException>().WithMessage(message);
}
