using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.SpatialErrorSdpd;

public class RefusalTests
{
    private static readonly SimulatedPanel Panel = new SpatialErrorSdpdSimulator { TimeLag = -0.5 }.Simulate(1);

    private static SpatialErrorSdpdModel Model => (SpatialErrorSdpdModel)Panel.Model;

    [Theory]
    [InlineData("y ~ x1 + z1", Effects.Unit, "z1 is time-invariant")]
    [InlineData("y ~ x1 + I(2*x1)", Effects.Random, "linear combination of x1")]
    [InlineData("y ~ x1 + I(x1+z1)", Effects.Unit, "linear combination of x1")]
    [InlineData("y ~ z1 + I(1-z1)", Effects.Random, "and the intercept")]
    [InlineData("z1 ~ x1", Effects.Random, "does not vary")]
    [InlineData("I(2*x1+z1) ~ x1", Effects.Unit, "fitted perfectly")]
    [InlineData("y ~ x1", Effects.TwoWay, "C(period)")]
    public void Formulas_that_cannot_be_fitted_are_refused(string formula, Effects effects, string message) =>
        Refuses(new SpatialErrorSdpdModel(formula) { SpatialError = Model.SpatialError, Effects = effects }, Panel.Data, message);

    [Fact]
    public void Choices_that_do_not_go_together_are_refused()
    {
        Refuses(Model with { Initial = InitialCondition.StartedBefore(2.5) }, Panel.Data, "whole number");
        Refuses(Model with { Initial = InitialCondition.StartedBefore(0), Variance = SpatialErrorSdpdVariance.Whitened }, Panel.Data, "not defined");
        Refuses(Model with { Effects = Effects.Unit, Initial = InitialCondition.Exogenous }, Panel.Data, "m = 0");
        Refuses(Model with { Effects = Effects.Unit, AddUnitMeans = true }, Panel.Data, "absorb");
        Refuses(Model with { EffectsWeights = Model.SpatialError }, Panel.Data, "own spatial process");
        Refuses(Model with { Predictors = (InitialPredictors)9 }, Panel.Data, "not a choice");
        Refuses(Model with { Variance = SpatialErrorSdpdVariance.Resampled, Draws = 0 }, Panel.Data, "between 50");
    }

    [Fact]
    public void Too_few_periods_or_units_are_refused_with_the_way_out()
    {
        Refuses(Model, Panel.Data.SelectPeriods(0, 1), "Too few periods");
        Refuses(new SpatialErrorSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialError = Files.Us48() }, Files.Munnell(), "time means");
    }

    [Fact]
    public void A_first_equation_that_uses_up_the_units_is_warned_of() =>
        new SpatialErrorSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialError = Files.Us48() }.Fit(Files.Munnell().SelectPeriods(1977, 1986))
            .Warnings.Should().Contain(warning => warning.Contains("41 coefficients for 48 units"));

    [Fact]
    public void Tiny_panels_fit_or_fail_with_this_librarys_exceptions()
    {
        InitialCondition[] starts = [InitialCondition.Stationary, InitialCondition.Estimated, InitialCondition.StartedBefore(0)];
        for (int seed = 0; seed < 12; seed++)
        {
            SimulatedPanel tiny = new SpatialErrorSdpdSimulator { Weights = SpatialWeights.Lattice(1, 2 + (seed / 2)).RowStandardize(), Periods = 2, Effects = seed % 2 == 0 ? Effects.Unit : Effects.Random }.Simulate(seed);
            Exception error = Record.Exception(() => ((SpatialErrorSdpdModel)tiny.Model with { Initial = starts[seed % 3], Predictors = InitialPredictors.InterceptOnly }).Fit(tiny.Data));
            (error is null or SpatialPanelException).Should().BeTrue($"seed {seed} gave {error}");
        }
    }

    private static void Refuses(SpatialErrorSdpdModel model, PanelData data, string message) =>
        model.Invoking(m => m.Fit(data)).Should().Throw<BadInputException>().WithMessage($"*{message}*");
}
