using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.IfeDspd;

public class IfeDspdRefusalTests
{
    private static readonly SpatialWeights W = RandomWeights.Asymmetric(30, 1);
    private static readonly PanelData Data = new IfeDspdSimulator { Weights = W, Periods = 4 }.Simulate(1).Data;
    private static readonly IfeDspdModel Model = new("y ~ x1 + x2") { SpatialLag = W, Factors = 1 };
    private static readonly PeriodWeights Varying = ByPeriod(4, t => RandomWeights.Asymmetric(30, t));

    private static readonly Dictionary<string, IfeDspdModel> Refused = new()
    {
        ["4 fitted periods allow at most 3 factors, not 4*"] = Model with { Factors = 4 },
        ["*at most 2 factors beside the unit effects*"] = Model with { Factors = 3, Effects = Effects.Unit },
        ["*at most 3 factors, not 2147483647*"] = Model with { Factors = null, MostFactors = int.MaxValue },
        ["*cannot be negative*"] = Model with { Factors = -1 },
        ["*absorb an intercept*"] = new("y ~ x1 + 1") { Effects = Effects.Unit },
        ["*no effects 'Random'*"] = Model with { Effects = Effects.Random },
        ["9 is not an estimator*"] = Model with { Estimator = (IfeDspdEstimator)9 },
        ["Period 4 has no weights*"] = Model with { SpaceTimeLag = ByPeriod(3, _ => W) },
        ["The robust estimators*mixes units*"] = Model with { SpatialError = Varying, Estimator = IfeDspdEstimator.RobustFull },
        ["*robust variance are not valid*"] = Model with { SpatialError = Varying, Variance = IfeDspdVariance.Robust },
        ["*cumulant variance does not cover*"] = Model with { SpatialError = Varying, FilterFactors = true, Variance = IfeDspdVariance.Cumulant },
        ["*Hessian variance goes with QML*"] = Model with { Variance = IfeDspdVariance.Hessian },
        ["*spatial_lag2 is a linear combination of spatial_lag*"] = Model with { FurtherLags = [new(0, W)] },
        ["*time_lag is given twice*"] = Model with { FurtherLags = [new(1, null)] },
        ["*weights if its lag is 0*"] = Model with { FurtherLags = [new(0, null)] },
        ["*spatial_error2 are those of an earlier*"] = Model with { SpatialError = W, FurtherErrors = [W] },
        ["Too few periods*"] = Model with { TimeLags = 5 },
        ["*no regressor, lag or spatial error*"] = new("y ~ 1") { TimeLags = 0, Effects = Effects.Unit },
        ["*no links*"] = Model with { SpatialError = SpatialWeights.FromMatrix(Matrix<double>.Build.Sparse(30, 30)) },
    };

    public static TheoryData<string> Messages => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_model_that_cannot_be_fitted_is_refused_with_its_cause(string message) =>
        Refused[message].Invoking(model => model.Fit(Data)).Should().Throw<BadInputException>().WithMessage(message);

    [Fact]
    public void A_regressor_that_the_effects_absorb_is_named()
    {
        PanelData data = Panels.Rebuilt(Data, (column, cell) => column == "x2" ? Data["x2"][cell.Unit, "0"] : cell.Value);
        (Model with { Effects = Effects.Unit }).Invoking(model => model.Fit(data)).Should().Throw<BadInputException>().WithMessage("*x2 is absorbed by the unit effects*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_response_without_error_is_refused(double slope)
    {
        PanelData data = Panels.Rebuilt(Data, (column, cell) => column == "y" ? 5 + (slope * Data["x1"][cell.Unit, cell.Period]) : cell.Value);
        (Model with { Effects = Effects.Unit }).Invoking(model => model.Fit(data)).Should().Throw<BadInputException>().WithMessage("The response y is constant, or fitted exactly*");
    }

    [Fact]
    public void Varying_error_weights_have_a_size_limit()
    {
        SimulatedPanel panel = new IfeDspdSimulator { Weights = SpatialWeights.Lattice(50, 50).RowStandardize() }.Simulate(1);
        IfeDspdModel model = (IfeDspdModel)panel.Model with { SpatialError = ByPeriod(3, t => SpatialWeights.Lattice(50, 50, t == 1 ? Contiguity.Rook : Contiguity.Queen)) };
        model.Invoking(m => m.Fit(panel.Data)).Should().Throw<BadInputException>().WithMessage("*limited to 6,000 units times periods*FilterFactors*");
    }

    [Fact]
    public void A_fit_that_needs_too_much_memory_is_refused() =>
        Model.Invoking(model => model.Fit(Data, new FitOptions { MemoryLimit = 1_000 })).Should().Throw<BadInputException>().WithMessage("*GiB*");

    [Fact]
    public void A_design_that_is_no_process_is_refused()
    {
        IfeDspdSimulator[] designs = [new() { SpatialLag = 1 }, new() { Periods = 0 }, new() { Factors = 3 }, new() { TimeLag = double.NaN }];
        designs.Should().AllSatisfy(design => design.Invoking(d => d.Simulate(1)).Should().Throw<BadInputException>());
    }

    private static PeriodWeights ByPeriod(int periods, Func<int, SpatialWeights> make) => new(Enumerable.Range(1, periods).ToDictionary(t => $"{t}", make));
}
