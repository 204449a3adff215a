using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Tests.Diagnostics;

public class PanelTestsTests
{
    private const int Periods = 4;

    [Fact]
    public void Moran_has_the_mean_and_variance_of_all_permutations()
    {
        const int Units = 6;
        SpatialWeights w = Unscaled(Units);
        PanelValues y = Noise(Units, 1)["y"];
        Matrix<double> dense = w.ToMatrix();
        double I(IEnumerable<double> values) => Vector<double>.Build.DenseOfEnumerable(values) - values.Average() is var z ? Units / dense.Enumerate().Sum() * (z * dense * z) / (z * z) : 0;
        double[] observed = [.. y.OfPeriod("2").Values], all = [.. Permutations(observed).Select(I)];
        MoranResult result = PanelTests.Moran(y, w);
        MoranStatistic moran = result.ByPeriod["2"];
        moran.I.Should().BeApproximately(I(observed), 1e-13);
        moran.Expected.Should().BeApproximately(all.Average(), 1e-13);
        moran.StdError.Should().BeApproximately(Math.Sqrt(all.Average(i => Math.Pow(i - moran.Expected, 2))), 1e-13);
        result.SpatialLag.OfPeriod("2").Values.ShouldBeCloseTo(dense * Vector<double>.Build.DenseOfEnumerable(result.Standardized.OfPeriod("2").Values));
    }

    [Fact]
    public void Two_way_lm_tests_equal_the_score_tests_of_the_transformed_model()
    {
        const int Units = 15;
        SpatialWeights w = RandomWeights.Asymmetric(Units, 4);
        PanelData panel = Noise(Units, 2);
        static Matrix<double> Contrasts(int size) => Matrix<double>.Build.Dense(size, 1, 1).QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q.RemoveColumn(0);
        Matrix<double> f = Contrasts(Units), both = f.KroneckerProduct(Contrasts(Periods)).Transpose();
        Matrix<double> big = (f.Transpose() * w.ToMatrix() * f).KroneckerProduct(Matrix<double>.Build.DenseIdentity(Periods - 1));
        Vector<double> y = both * Vector<double>.Build.Dense(panel["y"].Cells), x = both * Vector<double>.Build.Dense(panel["x"].Cells);
        Vector<double> Residual(Vector<double> v) => v - (x * (x * v) / (x * x));
        Vector<double> e = Residual(y), lag = Residual(big * (y - e));
        double sigma2 = e * e / e.Count, information = (big * (big + big.Transpose())).Trace() - (2 * Math.Pow(big.Trace(), 2) / e.Count);
        TestTable table = PanelTests.LagrangeMultiplier(panel, "y ~ x", w, Effects.TwoWay);
        table["lm_error"].Statistic.Should().BeApproximately(Math.Pow((e * big * e / sigma2) - big.Trace(), 2) / information, 1e-10);
        table["lm_lag"].Statistic.Should().BeApproximately(Math.Pow((e * big * y / sigma2) - big.Trace(), 2) / (information + (lag * lag / sigma2)), 1e-10);
    }

    [Fact]
    public void Scale_and_origin_change_no_statistic()
    {
        SpatialWeights w = RandomWeights.Asymmetric(30, 4);
        PanelData panel = Noise(30, 3);
        IEnumerable<double> All(string formula) => PanelTests.LagrangeMultiplier(panel, formula, w).Tests
            .Concat(PanelTests.BaltagiSongKoh(panel, formula, w).Tests)
            .Concat(PanelTests.CrossSectionDependence(PanelTests.Residuals(panel, formula), w).Tests)
            .Select(test => test.Statistic.Value);
        All("I(y * 1e9 + 1e14) ~ I(x / 1e9 + 0.001)").ShouldBeCloseTo(All("y ~ x"), 1e-7);
    }

    [Fact]
    public void Probed_traces_hardly_move_the_conditional_tests()
    {
        SpatialWeights w = SpatialWeights.Lattice(20, 20).RowStandardize();
        PanelData panel = Noise(400, 5);
        IEnumerable<double> Run(Accuracy accuracy) =>
            PanelTests.BaltagiSongKoh(panel, "I(y + 2 * W(y)) ~ x", w, new FitOptions { Accuracy = accuracy }).Tests.Skip(3).Take(1).Select(test => test.Statistic.Value);
        Run(Accuracy.Probed).ShouldBeCloseTo(Run(Accuracy.Exact), 1e-3);
    }

    [Fact]
    public void The_joint_test_has_the_mixture_p_value()
    {
        TestResult.ChiBarSquare("", "", 4.231).PValue.Should().BeApproximately(0.05, 1e-4);
        TestResult.ChiBarSquare("", "", 7.289).PValue.Should().BeApproximately(0.01, 1e-5);
    }

    [Fact]
    public void What_cannot_be_tested_is_refused_or_marked()
    {
        SpatialWeights w = RandomWeights.Asymmetric(10, 1);
        PanelData panel = Noise(10, 1), flat = PanelData.FromCells(IdList.Numbered(10), 1, Periods, [("y", [.. panel["y"].Cells.Select((value, cell) => cell < Periods || cell % Periods == 0 ? 7 : value)])]);
        PanelTests.LagrangeMultiplier(panel, "y ~ 1", w, Effects.None)["robust_lm_lag"].InvalidReason.Should().Contain("cannot be told apart");
        PanelTests.Moran(flat["y"], w).ByPeriod["1"].I.Should().BeNull();
        PanelTests.CrossSectionDependence(flat["y"]).Warnings.Should().Contain(warning => warning.Contains("do not vary: 1"));
        FluentActions.Invoking(() => PanelTests.Residuals(panel, "y ~ x", Effects.Random)).Should().Throw<BadInputException>().WithMessage("*Baltagi*");
        FluentActions.Invoking(() => PanelTests.Residuals(panel, "y ~ x + I(2 * x)")).Should().Throw<BadInputException>().WithMessage("*linear combination*");
        FluentActions.Invoking(() => PanelTests.Residuals(panel, "I(x + 0 * y) ~ x")).Should().Throw<BadInputException>().WithMessage("*exactly*");
        FluentActions.Invoking(() => PanelTests.Moran(Noise(9, 1)["y"], w)).Should().Throw<BadInputException>();
        FluentActions.Invoking(() => PanelTests.CrossSectionDependence(panel.SelectPeriods(1, 2)["y"])).Should().Throw<BadInputException>().WithMessage("*3 periods*");
    }

    private static SpatialWeights Unscaled(int units) => SpatialWeights.FromMatrix(RandomWeights.Asymmetric(units, 2, 3).ToMatrix().MapIndexed((i, _, weight) => weight * (1 + i)));

    private static PanelData Noise(int units, long seed) =>
        PanelData.FromCells(IdList.Numbered(units), 1, Periods, [("y", RandomWeights.NormalBlock(units, Periods, seed).Data), ("x", RandomWeights.NormalBlock(units, Periods, -seed).Data)]);

    private static IEnumerable<double[]> Permutations(double[] values) => values.Length == 1
        ? [values]
        : values.SelectMany((value, at) => Permutations([.. values[..at], .. values[(at + 1)..]]).Select(rest => (double[])[value, .. rest]));
}
