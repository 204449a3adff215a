using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Tests.AfterFit;

public class HypothesisTests
{
    private static readonly PanelData Panel = Literal.Noise(12, 4);
    private static readonly SpatialWeights W = RandomWeights.Asymmetric(12, 1);

    private static readonly GivenModel Full = new("y ~ x + W(x) + I(x - z/2)", new() { ["x"] = 1, ["W:x"] = -0.27, ["I(x - z/2)"] = 0.02, ["time_lag"] = 0.68, ["spatial_lag"] = 0.3 })
    {
        SpatialLag = W,
        LogLikelihood = -100,
    };

    private static readonly GivenModel Small = new("y ~ x", new() { ["x"] = 1, ["time_lag"] = 0.5, ["spatial_lag"] = 0.3 }) { SpatialLag = W, LogLikelihood = -103 };

    [Theory]
    [InlineData("time_lag + spatial_lag = 1", new[] { -0.02 }, new[] { 0.0, 0, 0, 1, 1 })]
    [InlineData("2*(time_lag - .5e0)=-I(x - z/2)/4", new[] { 0.365 }, new[] { 0, 0, 0.25, 2, 0 })]
    [InlineData("W(x) = -spatial_lag * x", new[] { 0.03 }, new[] { 0.3, 1, 0, 0, 1 })]
    [InlineData("x / (1 - time_lag) = 3", new[] { 0.125 }, new[] { 3.125, 0, 0, 9.765625, 0 })]
    [InlineData("x = W:x = 0; spatial_lag = 0", new[] { 1, -0.27, 0.3 }, new[] { 1.0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1 })]
    public void Wald_tests_equal_the_quadratic_form(string text, double[] gaps, double[] rows)
    {
        FitResult fit = Full.Fit(Panel);
        Matrix<double> r = Matrix<double>.Build.DenseOfRowMajor(gaps.Length, 5, rows);
        Vector<double> gap = Vector<double>.Build.Dense(gaps);
        double expected = gap * (r * fit.Covariance() * r.Transpose()).Solve(gap);
        fit.Wald(text).Statistic.Should().BeApproximately(expected, 1e-10 * expected);
        fit.Wald(text).DegreesOfFreedom.Should().Be(gaps.Length);
    }

    [Theory]
    [InlineData("", "*a number or a coefficient*")]
    [InlineData("x", "*equals sign*")]
    [InlineData("x2 = 0", "*time_lag*at 'x2 = 0'*")]
    [InlineData("x = 0,5", "*equals sign*")]
    [InlineData("2x = 0", "*at 'x = 0'*")]
    [InlineData("(x = 1", "*parenthesis*")]
    [InlineData("x = 0, 2 * x = 1", "*repeats or contradicts*")]
    [InlineData("1 = 1", "*no coefficient*")]
    [InlineData("x / 0 = 1", "*division by zero*")]
    public void Unreadable_restrictions_are_refused(string text, string message) =>
        Full.Fit(Panel).Invoking(fit => fit.Wald(text)).Should().Throw<BadInputException>().WithMessage(message);

    [Fact]
    public void The_likelihood_ratio_and_the_criteria_follow_their_formulas()
    {
        FitResult full = Full.Fit(Panel);
        TestResult test = full.LikelihoodRatio(Small.Fit(Panel));
        (test.Statistic, test.DegreesOfFreedom).Should().Be((6, 2));
        test.PValue.Should().BeApproximately(Math.Exp(-3), 1e-14);
        (full.Aic, full.Bic).Should().Be((210, 200 + (5 * Math.Log(36))));
    }

    [Fact]
    public void Likelihoods_of_different_data_are_not_compared()
    {
        FitResult full = Full.Fit(Panel), logged = new GivenModel("exp(y) ~ x", Small.Values) { SpatialLag = W, LogLikelihood = -103 }.Fit(Panel);
        void Refused(FitResult other, string message) => full.Invoking(fit => fit.LikelihoodRatio(other)).Should().Throw<BadInputException>().WithMessage(message);
        Refused(logged, "*responses differ*");
        Refused(Small.Fit(Panel.SelectPeriods(2, 4)), "*different periods*");
        Refused((Small with { LogLikelihood = null }).Fit(Panel), "*no likelihood*");
        Refused(full, "*fewer parameters*");
        new FitComparison(full, logged).Summary().Should().Contain("cannot be compared").And.NotContain("-103");
        new FitComparison(full, Small.Fit(Panel)).Summary().Should().Contain("-103.000");
    }

    [Fact]
    public void Models_that_are_not_nested_get_no_p_value()
    {
        FitResult full = Full.Fit(Panel);
        full.LikelihoodRatio((Small with { SpatialLag = RandomWeights.Asymmetric(12, 2) }).Fit(Panel)).InvalidReason.Should().Contain("spatial lag weights");
        full.LikelihoodRatio(new GivenModel("y ~ z", new() { ["z"] = 1 }) { LogLikelihood = -120 }.Fit(Panel)).InvalidReason.Should().Contain("one's z");
        full.LikelihoodRatio((Small with { LogLikelihood = -99 }).Fit(Panel)).PValue.Should().BeNull();
    }
}
