using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Tests.AfterFit;

public class PredictionTests
{
    private const int Units = 20;

    private readonly SpatialWeights w1 = Literal.Unscaled(Units, 1);
    private readonly SpatialWeights w2 = Literal.Unscaled(Units, 2);
    private readonly SpatialWeights w3 = Literal.Unscaled(Units, 3);
    private readonly PanelData panel = Literal.Noise(Units, 8);
    private readonly FitResult fit;

    public PredictionTests()
    {
        var values = new Dictionary<string, double> { ["x"] = 1.1, ["W:lag(x, 2)"] = 0.5, ["intercept"] = 3, ["time_lag"] = 0.35, ["spatial_lag"] = 0.25, ["space_time_lag"] = 0.15 };
        fit = new GivenModel("y ~ x + W(lag(x, 2))", values) { SpatialLag = w1, SpaceTimeLag = w2, Durbin = w3 }.Fit(panel.SelectPeriods(1, 5));
    }

    private Matrix<double> Filter => Literal.Identity(Units) - (0.25 * w1.Dense());

    private Matrix<double> Transition => (0.35 * Literal.Identity(Units)) + (0.15 * w2.Dense());

    [Fact]
    public void Fitted_values_and_the_reduced_form_equal_dense_calculations()
    {
        fit.FittedValues().Periods.Should().Equal("3", "4", "5");
        for (int t = 3; t <= 5; t++)
        {
            Vector<double> rest = RightSide(t, panel["y"].In(t - 1));
            fit.FittedValues().In(t).ShouldBeCloseTo(rest + (0.25 * w1.Dense() * panel["y"].In(t)));
            fit.ReducedForm().In(t).ShouldBeCloseTo(Filter.Solve(rest));
        }
    }

    [Fact]
    public void Forecasts_feed_each_other_and_match_rows_by_id()
    {
        PanelValue[] rows = [.. panel["x"].Where(cell => cell.Period is "6" or "7" or "8").Reverse()];
        PanelData shuffled = PanelData.FromArrays([.. rows.Select(row => row.Unit)], [.. rows.Select(row => row.Period)], new Dictionary<string, double[]> { ["x"] = [.. rows.Select(row => row.Value)] });
        PanelValues forecast = fit.Forecast(shuffled).Values;
        Vector<double> y = panel["y"].In(5);
        for (int t = 6; t <= 8; t++)
        {
            y = Filter.Solve(RightSide(t, y));
            forecast.In(t).ShouldBeCloseTo(y);
        }

        fit.Forecast(panel).Values.Should().Equal(forecast);
    }

    [Fact]
    public void Responses_to_a_change_are_columns_of_the_response_matrix()
    {
        UnitResponses responses = fit.ResponseTo("x", new Dictionary<string, double> { ["3"] = 2, ["17"] = -1 }, horizons: 3);
        Matrix<double> identity = Literal.Identity(Units);
        Vector<double> Expected(int? h) => Literal.Response([identity - Filter, Transition], [1.1 * identity, 0 * identity, 0.5 * w3.Dense()], h) * ((2 * identity.Column(2)) - identity.Column(16));
        responses.ShortRun.Values.ShouldBeCloseTo(Expected(0));
        responses.ByHorizon.In(3).ShouldBeCloseTo(Expected(3));
        responses.LongRun.Values.ShouldBeCloseTo(Expected(null));
    }

    [Fact]
    public void What_cannot_be_forecast_is_refused_by_name()
    {
        void Refused(PanelData future, string message, ForecastAssumptions assumptions = null) =>
            fit.Invoking(given => given.Forecast(future, assumptions)).Should().Throw<BadInputException>().WithMessage(message);
        Refused(panel.SelectPeriods(7, 8), "*gap*5 and 7*");
        Refused(panel.SelectPeriods(1, 5), "*no period after 5*");
        Refused(Literal.Noise(Units - 1, 8), "*no rows for 20*");
        Refused(PanelData.FromCells(IdList.Numbered(Units), 6, 1, []), "*no column 'x'*");
        Refused(PanelData.FromCells(IdList.Numbered(Units), 6, 1, [("x", [.. Enumerable.Range(1, Units).Select(i => i == 4 ? double.NaN : i)])]), "*missing for unit 4 in period 6*");
        Refused(panel, "*no time effects*", new ForecastAssumptions { TimeEffects = new Dictionary<string, double>() });
        Refused(panel, "*outside the range*", new ForecastAssumptions { Coefficients = new Dictionary<string, double> { ["spatial_lag"] = 3 } });
        fit.Invoking(given => given.ResponseTo("x", new Dictionary<string, double> { ["Atlantis"] = 1 })).Should().Throw<BadInputException>().Which.Unit.Should().Be("Atlantis");
    }

    [Fact]
    public void A_category_that_the_fit_never_saw_is_not_taken_for_the_base()
    {
        PanelData data = Files.Munnell();
        FitResult dummies = new GivenModel("gsp ~ C(year)", new() { ["C(year)[1971]"] = 1, ["C(year)[1972]"] = 1, ["time_lag"] = 0.5 }).Fit(data.SelectPeriods(1970, 1972));
        dummies.Invoking(given => given.Forecast(data)).Should().Throw<BadInputException>().WithMessage("*'1973'*");
    }

    private Vector<double> RightSide(int t, Vector<double> before) => (Transition * before) + (1.1 * panel["x"].In(t)) + (0.5 * w3.Dense() * panel["x"].In(t - 2)) + 3;
}
