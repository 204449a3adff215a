using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Simulation;
using static SpatialPanel.IfeDspdEstimator;

namespace SpatialPanel.Tests.Models.IfeDspd;

/// <summary>Combinations that no reference case holds, against the equations written out with dense matrices.</summary>
public class LiteralTests
{
    private const int Units = 24;

    [Theory]
    [InlineData(M, Effects.None, 1, "intercept")]
    [InlineData(M, Effects.Time, 1, "unscaled")]
    [InlineData(M, Effects.Unit, 1, "cumulant")]
    [InlineData(M, Effects.TwoWay, 1, "varying")]
    [InlineData(M, Effects.Time, 2, "varying as printed")]
    [InlineData(M, Effects.Unit, 0, "varying as printed")]
    [InlineData(Qml, Effects.TwoWay, 1, "varying")]
    [InlineData(Qml, Effects.TwoWay, 1, "varying filtered")]
    [InlineData(Robust, Effects.TwoWay, 1, "varying filtered")]
    [InlineData(Robust, Effects.Time, 1, "higher order")]
    [InlineData(RobustFull, Effects.TwoWay, 1, "unscaled")]
    [InlineData(RobustFull, Effects.TwoWay, 1, "varying filtered")]
    public void The_fit_solves_the_literal_equations_and_has_their_sandwich(IfeDspdEstimator estimator, Effects effects, int factors, string variant)
    {
        bool Has(string word) => variant.Contains(word, StringComparison.Ordinal);
        SpatialWeights w = RandomWeights.Asymmetric(Units, 1, 2), other = RandomWeights.Asymmetric(Units, 2, 3);
        PanelWeights Role(int seed, SpatialWeights usual) =>
            Has("varying") ? new PeriodWeights(Enumerable.Range(1, 4).ToDictionary(t => $"{t}", t => Blend(usual, RandomWeights.Asymmetric(Units, seed + t, 2))))
            : Has("unscaled") ? SpatialWeights.FromMatrix(usual.ToMatrix().MapIndexed((i, _, value) => value * (2 + (i % 3))))
            : usual;
        PanelData panel = InUnitOrder(new IfeDspdSimulator { Weights = w, Periods = 4, Factors = Math.Max(factors, 1), RegressorNoise = 3, SpatialError = 0.4, Errors = ErrorLaw.ChiSquare }.Simulate(3).Data);
        IfeDspdResult fit = new IfeDspdModel(Has("intercept") ? "y ~ x1 + x2 + 1" : "y ~ x1 + x2")
        {
            SpatialLag = Role(10, w),
            SpaceTimeLag = w,
            SpatialError = Role(20, w),
            FurtherLags = Has("higher") ? [new(0, other)] : [],
            FurtherErrors = Has("higher") ? [other] : [],
            Estimator = estimator,
            Effects = effects,
            Factors = factors,
            FilterFactors = Has("filtered"),
            ErrorEquation = Has("printed") ? IfeDspdErrorEquation.AsPrinted : IfeDspdErrorEquation.Score,
            Variance = Has("cumulant") ? IfeDspdVariance.Cumulant : IfeDspdVariance.Auto,
        }.Fit(panel);

        var literal = new LiteralEquations(fit, panel);
        literal.Score(literal.Estimate).InfinityNorm().Should().BeLessThan(1e-7);
        Matrix<double> covariance = literal.Covariance();
        fit.Coefficients.Concat(fit.NormalizedFactors).Select((entry, j) => entry.StdError.Value / Math.Sqrt(covariance[j, j])).Should().AllSatisfy(ratio => ratio.Should().BeApproximately(1, 1e-5));
    }

    private static SpatialWeights Blend(SpatialWeights most, SpatialWeights some) => SpatialWeights.FromMatrix((0.75 * most.ToMatrix()) + (0.25 * some.ToMatrix()));

    private static PanelData InUnitOrder(PanelData panel) => Panels.Rebuilt(panel, order: cells => cells.OrderBy(cell => int.Parse(cell.Unit, System.Globalization.CultureInfo.InvariantCulture)));
}
