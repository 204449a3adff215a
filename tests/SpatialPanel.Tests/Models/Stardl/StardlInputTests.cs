using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.Stardl;

public sealed class StardlInputTests
{
    private readonly StardlModel model;
    private readonly PanelData panel;

    public StardlInputTests() => (model, panel) = StardlCases.Small();

    [Fact]
    public void Options_that_cannot_be_honoured_are_refused()
    {
        StardlModel cf = model with { Estimator = StardlEstimator.ControlFunction };
        (StardlModel Model, string Message)[] cases =
        [
            (model with { SpatialLag = null }, "*SpatialLag*"),
            (model with { Estimator = (StardlEstimator)9 }, "*not an estimator*"),
            (model with { Variance = (StardlVariance)9 }, "*not a variance*"),
            (model with { TimeLags = -1 }, "*lag orders*"),
            (model with { RegressorLags = 500 }, "Too few periods*"),
            (model with { SpatialLagBound = double.NaN }, "*positive number*"),
            (model with { Factors = 1 }, "*IPC or EM*"),
            (model with { Estimator = StardlEstimator.EmQml, Factors = 0 }, "*at least one factor*"),
            (model with { Estimator = StardlEstimator.IpcQml, Factors = 8 }, "*cannot identify*"),
            (model with { RegressorVarOrder = 2 }, "Only the EM*"),
            (model with { Instruments = [] }, "QML takes no instruments*"),
            (model with { ObservedFactors = ["exp(x)"] }, "*differs between units*"),
            (cf with { SpatialLagBound = 1 }, "*cannot bound*"),
            (cf with { Instruments = [] }, "*at least one instrument*"),
            (cf with { Instruments = [new StardlInstrument("y")] }, "*current response*"),
            (cf with { Instruments = [new StardlInstrument("x") { Lags = [] }] }, "*at least one lag*"),
            (cf with { Instruments = [new StardlInstrument("x") { Weights = [model.SpatialLag] }] }, "For units 1, 2, *instrument W:x:0 is collinear*"),
        ];
        Array.ForEach(cases, entry => entry.Model.Refusal(panel).Should().Match(entry.Message));
    }

    [Fact]
    public void Too_few_periods_for_the_coefficients_are_refused() => model.Refusal(panel.SelectPeriods(0, 8)).Should().Match("Too few periods for units 1, 2, *has 8*at least 9*");

    [Fact]
    public void A_regressor_that_is_constant_for_some_units_names_them() =>
        model.Refusal(panel.With("x", (i, t) => i is "2" or "7" ? 1e9 + 0.1 : panel["x"][i, t])).Should().Match("For units 7, 2, the term x is constant or collinear*");

    [Fact]
    public void A_response_that_is_fitted_exactly_names_its_unit() =>
        (model with { TimeLags = 0 }).Refusal(panel.With("y", (i, t) => i == "4" ? 3 * panel["x"][i, t] : panel["y"][i, t])).Should().Match("For unit 4, the response is constant or fitted exactly*");

    [Fact]
    public void A_closed_pair_is_refused_only_where_it_is_not_identified()
    {
        StardlModel paired = model with { SpatialLag = SpatialWeights.Groups([2, 3, 4]).RowStandardize() };
        paired.Refusal(panel).Should().Match("Units 1 and 2 are only each other's neighbour*");
        (paired with { DurbinTerms = false }).Fit(panel).Coefficients["spatial_lag[1]"].StdError.Should().BeLessThan(0.2);
    }

    [Fact]
    public void Default_instruments_are_collinear_in_complete_groups() =>
        (model with { SpatialLag = SpatialWeights.Groups([4, 5]).RowStandardize(), Estimator = StardlEstimator.ControlFunction }).Refusal(panel).Should().Match("*instrument WW:y:1 is collinear*");

    [Fact]
    public void Weights_without_links_are_refused() => (model with { SpatialLag = SpatialWeights.FromMatrix(Matrix<double>.Build.Dense(9, 9)) }).Refusal(panel).Should().Contain("links");

    [Fact]
    public void An_unstable_design_is_not_simulated() =>
        Assert.Throws<BadInputException>(() => new StardlSimulator { TimeLag = (0.9, 1) }.Simulate(1)).Message.Should().Contain("unstable");
}
