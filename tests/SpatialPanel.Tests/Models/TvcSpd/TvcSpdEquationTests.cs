using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Models.TvcSpd;
using SpatialPanel.Solvers;
using SpatialPanel.Tests.Support;

namespace SpatialPanel.Tests.Models.TvcSpd;

/// <summary>The combinations that no reference case has, with a different W in each period and one of them equal to M.</summary>
public class TvcSpdEquationTests
{
    [Theory]
    [InlineData(Effects.Unit)]
    [InlineData(Effects.TwoWay)]
    [InlineData(Effects.TimeDummies)]
    public void The_common_error_shortcuts_equal_the_general_projection(Effects effects)
    {
        (AqsData data, Vector<double> theta, TraceSource source) = Point(model => model with { Effects = effects, Variance = TvcSpdVariance.Debiased });

        AqsEquations quick = AqsEquations.At(data, theta, source), general = new(data, theta, new VaryingErrorProjection(data, theta), source);

        quick.Score.ShouldBeCloseTo(general.Score);
        quick.Observed.ShouldBeCloseTo(general.Observed);
        quick.Expected.ShouldBeCloseTo(general.Expected);
        quick.ScoreVariance.ShouldBeCloseTo(general.ScoreVariance);
    }

    [Theory]
    [InlineData(TvcSpdEstimator.Robust, Effects.TimeDummies, false)]
    [InlineData(TvcSpdEstimator.Aqs, Effects.TwoWay, true)]
    public void The_observed_Hessian_is_the_derivative_of_the_score(TvcSpdEstimator estimator, Effects effects, bool errorVaries)
    {
        (AqsData data, Vector<double> theta, TraceSource source) = Point(model => model with { Estimator = estimator, Effects = effects, ErrorVaries = errorVaries });
        Restriction ties = data.Restriction;
        EstimatingEquations At(Vector<double> point) => data.Options.IsRobust ? new RobustEquations(data, point, source) : AqsEquations.At(data, point, source);

        Matrix<double> numerical = Differences.Central(change => ties.Reduce(At(theta + ties.Expand(change)).Score), Vector<double>.Build.Dense(ties.Count));

        ties.Reduce(At(theta).Observed).ShouldBeCloseTo(-numerical, 1e-7);
    }

    [Fact]
    public void Without_spatial_parameters_it_is_the_within_regression()
    {
        (TvcSpdModel model, PanelData data) = TvcSpdCases.Design().Draw();
        double[] Within(string column) => [.. data[column].Select(cell => cell.Value - data[column].OfUnit(cell.Unit).Values.Average())];
        (double[] x, double[] y) = (Within("x1"), Within("y"));

        TvcSpdResult fit = new TvcSpdModel("y ~ x1") { Durbin = model.SpatialLag, Restrictions = TvcSpdRestrictions.AllConstant }.Fit(data);

        Coefficient slope = fit.Coefficients["x1"];
        slope.Estimate.Should().BeApproximately(x.Zip(y, (a, b) => a * b).Sum() / x.Sum(a => a * a), 1e-12);
        slope.StdError.Should().BeApproximately(Math.Sqrt(fit.Coefficients["sigma2"].Estimate / x.Sum(a => a * a)), 1e-12);
    }

    [Theory]
    [InlineData(true, false, TvcSpdEstimator.Aqs)]
    [InlineData(false, true, TvcSpdEstimator.Aqs)]
    [InlineData(false, false, TvcSpdEstimator.Aqs)]
    [InlineData(false, false, TvcSpdEstimator.Robust)]
    public void A_model_without_regressors_finds_its_spatial_parameter(bool lag, bool errorVaries, TvcSpdEstimator estimator)
    {
        (TvcSpdModel model, PanelData data) = (TvcSpdCases.Design(120) with { FirstSlope = [0], SecondSlope = [0], SpatialLag = lag ? [0.4] : [], SpatialError = lag ? [] : [0.4] }).Draw();

        TvcSpdResult fit = new TvcSpdModel("y ~ 1") { SpatialLag = model.SpatialLag, SpatialError = model.SpatialError, ErrorVaries = errorVaries, Estimator = estimator }.Fit(data);

        fit.ByPeriod(fit.Terms.Single()).Values.Should().OnlyContain(c => Math.Abs(c.Estimate - 0.4) < 3 * c.StdError && c.StdError < 0.2);
    }

    private static (AqsData Data, Vector<double> Theta, TraceSource Source) Point(Func<TvcSpdModel, TvcSpdModel> vary)
    {
        (TvcSpdModel model, PanelData panel) = TvcSpdCases.Design(20).Draw();
        SpatialWeights[] moving = [RandomWeights.Asymmetric(20, 3), model.SpatialError, RandomWeights.Asymmetric(20, 4), RandomWeights.Asymmetric(20, 3)];
        var problem = new TvcSpdProblem(vary(model with { SpatialLag = new PeriodWeights(panel.Periods.Zip(moving).ToDictionary()) }), panel, new FitOptions());
        var data = new AqsData(problem.Design, problem.With(problem.Regimes));
        Vector<double> theta = data.Restriction.Expand(Vector<double>.Build.Dense(data.Restriction.Count, j => j == data.Restriction.Count - 1 ? 1.3 : 0.2 + (0.4 * Math.Sin(j))));
        return (data, theta, TraceSource.Near(data, [theta], Accuracy.Exact));
    }
}
