using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.FeSdpd;

public class BadInputTests
{
    private static readonly (FeSdpdModel Model, PanelData Data) Valid = Panels.Draw(Panels.Design(20));

    [Fact]
    public void Choices_that_do_not_exist_or_do_not_go_together_are_refused()
    {
        Refused(Valid.Model with { Estimator = (FeSdpdEstimator)9 }, Valid.Data, "9 is not an estimator*");
        Refused(Valid.Model with { Variance = (FeSdpdVariance)9 }, Valid.Data, "9 is not a variance*");
        Refused(Valid.Model with { Effects = Effects.Random }, Valid.Data, "*not Random*");
        Refused(Valid.Model with { Variance = FeSdpdVariance.Hessian }, Valid.Data, "*hessian variance is for QML*");
        Refused(Valid.Model with { Estimator = FeSdpdEstimator.Qml, Variance = FeSdpdVariance.Opmd }, Valid.Data, "*opmd variance needs*");
        (Valid.Model with { Estimator = FeSdpdEstimator.Qml }).Invoking(model => model.ScoreInterval(Valid.Data)).Should().Throw<BadInputException>().WithMessage("*QML*");
    }

    [Fact]
    public void Too_little_data_is_refused()
    {
        Refused(Valid.Model, Valid.Data.SelectPeriods(0, 1), "Too few periods*");
        Refused(Valid.Model with { Variance = FeSdpdVariance.Plugin }, Valid.Data.SelectPeriods(0, 3), "*at least 5 periods*");
        (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design(5) with { Periods = 2 });
        Refused(model, data, "Too few observations*");
    }

    [Fact]
    public void Variables_without_information_are_named()
    {
        static double Number(string label) => double.Parse(label, CultureInfo.InvariantCulture);
        Refused(Valid.Model, Panels.Changed(Valid.Data, "x2", cell => Number(cell.Unit) / 7), "*x2 is absorbed by the unit effects*");
        Refused(Valid.Model with { Effects = Effects.TwoWay }, Panels.Changed(Valid.Data, "x2", cell => Math.Exp(Number(cell.Period))), "*x2 is absorbed by the unit and time effects*");
        Refused(Valid.Model, Panels.Changed(Valid.Data, "x2", cell => 3 * Valid.Data["x1"][cell.Unit, cell.Period]), "*x2 is a linear combination of x1*");
        Refused(Valid.Model, Panels.Changed(Valid.Data, "y", _ => 0.1), "*response y has no variation*");
        Refused(Valid.Model, Panels.Changed(Valid.Data, "y", cell => 2 * Valid.Data["x1"][cell.Unit, cell.Period]), "*fitted exactly by x1*");
        Refused(Valid.Model, Panels.Changed(Valid.Data, "y", cell => cell.Value * 1e200), "The values of y are too large*Rescale*");
    }

    [Fact]
    public void Weights_without_links_are_refused() =>
        Refused(Valid.Model with { SpatialError = SpatialWeights.FromMatrix(Matrix<double>.Build.Dense(20, 20)) }, Valid.Data, "*no links*");

    [Fact]
    public void A_fit_that_exceeds_the_memory_limit_is_refused_at_the_start() =>
        Valid.Model.Invoking(model => model.Fit(Valid.Data, new FitOptions { MemoryLimit = 1_000 })).Should().Throw<BadInputException>().WithMessage("*GiB*");

    [Fact]
    public void Tiny_panels_of_noise_give_a_fit_or_one_of_our_exceptions()
    {
        int fits = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            (FeSdpdModel model, PanelData data) = Panels.Draw(Panels.Design(5 + (seed % 3)) with { Periods = 3 + (seed % 5), Regressors = seed % 2, RegressorNoise = 0.1 }, seed);
            Exception failure = Record.Exception(() => (model with { Estimator = (FeSdpdEstimator)(seed / 2 % 4), Effects = seed % 7 < 3 ? Effects.TwoWay : Effects.Unit }).Fit(data));
            (failure is null or SpatialPanelException).Should().BeTrue($"seed {seed} gave {failure}");
            fits += failure is null ? 1 : 0;
        }

        fits.Should().BeGreaterThan(10);
    }

    [Fact]
    public void A_design_that_is_no_process_is_refused()
    {
        FeSdpdSimulator[] designs = [new() { SpatialLag = 1.2 }, new() { Periods = 1 }, new() { TimeLag = double.NaN }, new() { Regressors = 0, Durbin = 1 }, new() { Effects = Effects.Random }];
        designs.Should().AllSatisfy(design => design.Invoking(d => d.Simulate(1)).Should().Throw<BadInputException>());
    }

    private static void Refused(FeSdpdModel model, PanelData data, string message) => model.Invoking(m => m.Fit(data)).Should().Throw<BadInputException>().WithMessage(message);
}
