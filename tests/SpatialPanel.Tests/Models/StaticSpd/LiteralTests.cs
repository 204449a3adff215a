using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;

namespace SpatialPanel.Tests.Models.StaticSpd;

/// <summary>The fits against likelihoods written with nT x nT matrices.</summary>
public class LiteralTests
{
    private const int T = StaticCases.Periods, N = 16;
    private static readonly StaticCases Data = new(N);
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Theory]
    [InlineData("")]
    [InlineData("lag")]
    [InlineData("error")]
    [InlineData("error kkp")]
    [InlineData("lag error")]
    [InlineData("lag error kkp")]
    public void Random_effects_maximise_the_likelihood_and_invert_its_Hessian(string terms)
    {
        StaticSpdResult fit = (Data.Model(Effects.Random, terms, "y ~ x + z") with { Variance = StaticSpdVariance.Hessian }).Fit(Data.Panel());
        double Value(Func<string, double> p) => Gaussian(Errors(p), Lasting(p, fit) + Passing(p), p("sigma2")) + (T * Math.Log(Filter(Data.W, p("spatial_lag")).Determinant()));
        double Moved(int i, double a, int j, double b) => Value(Parameters(fit, i, a, j, b));
        const double H = 3e-3;
        int count = fit.Coefficients.Count;
        Matrix<double> curvature = Build.Dense(count, count, (i, j) => j < i ? 0 : (Moved(i, H, j, -H) + Moved(i, -H, j, H) - Moved(i, H, j, H) - Moved(i, -H, j, -H)) / (4 * H * H));
        Matrix<double> correlations = fit.Covariance().MapIndexed((i, j, value) => value / fit.Coefficients[i].StdError.Value / fit.Coefficients[j].StdError.Value);

        ShouldPeakAt(fit, Value);
        correlations.ShouldBeCloseTo((curvature + curvature.StrictlyUpperTriangle().Transpose()).Inverse(), 1e-4);

        Func<string, double> at = Parameters(fit);
        Vector<double> effects = Lasting(at, fit) * (Lasting(at, fit) + Passing(at)).Solve(Errors(at));
        Data.W.Units.Select(unit => fit.UnitEffects[unit]).ShouldBeCloseTo(effects.Take(N), 1e-9);
        fit.Residuals.OfPeriod("1").Values.ShouldBeCloseTo(Filter(Data.M, at("spatial_error")) * (Errors(at) - effects).SubVector(0, N), 1e-9);
    }

    [Theory]
    [InlineData(Effects.Unit, "")]
    [InlineData(Effects.Unit, "lag error")]
    [InlineData(Effects.TwoWay, "")]
    [InlineData(Effects.TwoWay, "lag")]
    [InlineData(Effects.TwoWay, "error")]
    [InlineData(Effects.TwoWay, "lag error")]
    public void Fixed_effects_maximise_the_transformed_likelihood(Effects effects, string terms)
    {
        StaticSpdModel model = Data.Model(effects, terms);
        static Matrix<double> Contrasts(int size) => ComponentLayout.MeanAndContrasts(size).RemoveRow(0);
        Matrix<double> f = effects == Effects.TwoWay ? Contrasts(N) : Build.DenseIdentity(N);
        double Value(Func<string, double> p)
        {
            Matrix<double> a = f * Filter(Data.W, p("spatial_lag")) * f.Transpose(), b = f * Filter(Data.M, p("spatial_error")) * f.Transpose();
            Vector<double> v = Stacked(b * ((a * f * Data.Y) - (p("x") * f * Data.X)) * Contrasts(T).Transpose());
            return Gaussian(v, Build.DenseIdentity(v.Count), p("sigma2")) + ((T - 1) * Math.Log(a.Determinant() * b.Determinant()));
        }

        ShouldPeakAt(model.Fit(Data.Panel()), Value);
        ShouldPeakAt((model with { Variance = StaticSpdVariance.Expected }).Fit(Data.Panel()), Value);
    }

    [Fact]
    public void Impacts_and_predictions_follow_the_reduced_form()
    {
        StaticSpdResult fit = (Data.Model(Effects.Random, "lag error", "y ~ x + W(x)") with { Durbin = Data.M }).Fit(Data.Panel());
        Func<string, double> p = Parameters(fit);
        Matrix<double> inverse = Filter(Data.W, p("spatial_lag")).Inverse(), response = inverse * ((p("x") * Build.DenseIdentity(N)) + (p("W:x") * Data.M.ToMatrix()));
        Vector<double> levels = Vector<double>.Build.Dense(N, i => p("intercept") + fit.UnitEffects[Data.W.Units[i]]);
        Impact impact = fit.Impacts().ShortRun("x");

        new[] { impact.Direct.Estimate, impact.Total.Estimate }.ShouldBeCloseTo([response.Trace() / N, response.RowSums().Sum() / N], 1e-9);
        fit.ReducedForm().OfPeriod("2").Values.ShouldBeCloseTo((response * Data.X.Column(1)) + (inverse * levels), 1e-9);
    }

    private static void ShouldPeakAt(FitResult fit, Func<Func<string, double>, double> value)
    {
        fit.LogLikelihood.Should().BeApproximately(value(Parameters(fit)), 1e-9);
        Enumerable.Range(0, fit.Coefficients.Count).Select(j => (value(Parameters(fit, j, 1e-4)) - value(Parameters(fit, j, -1e-4))) / 2e-4).ShouldBeCloseTo(new double[fit.Coefficients.Count], 1e-6);
    }

    // The estimates, with two of them moved by multiples of their standard errors; zero for a term that is left out.
    private static Func<string, double> Parameters(FitResult fit, int i = 0, double a = 0, int j = 0, double b = 0) => name => fit.Coefficients.Contains(name)
        ? fit.Coefficients[name].Estimate + (fit.Coefficients[name].StdError.Value * ((fit.Coefficients[i].Name == name ? a : 0) + (fit.Coefficients[j].Name == name ? b : 0)))
        : 0;

    private static Matrix<double> Filter(SpatialWeights w, double value) => Build.DenseIdentity(N) - (value * Build.DenseOfMatrix(w.ToMatrix()));

    private static Vector<double> Stacked(Matrix<double> panel) => Vector<double>.Build.Dense(panel.ToColumnMajorArray());

    private static Vector<double> Errors(Func<string, double> p) => Stacked((Filter(Data.W, p("spatial_lag")) * Data.Y) - p("intercept") - (p("x") * Data.X) - (p("z") * Data.Z));

    private static Matrix<double> Spread(Func<string, double> p) => Filter(Data.M, p("spatial_error")).TransposeThisAndMultiply(Filter(Data.M, p("spatial_error"))).Inverse();

    private static Matrix<double> Passing(Func<string, double> p) => Build.DenseIdentity(T).KroneckerProduct(Spread(p));

    private static Matrix<double> Lasting(Func<string, double> p, StaticSpdResult fit) =>
        Build.Dense(T, T, p("phi_mu")).KroneckerProduct(fit.Model.ErrorForm == StaticSpdErrorForm.Kkp ? Spread(p) : Build.DenseIdentity(N));

    private static double Gaussian(Vector<double> u, Matrix<double> omega, double sigma2)
    {
        var factor = omega.Cholesky();
        return -((u.Count * Math.Log(2 * Math.PI * sigma2)) + factor.DeterminantLn + (u * factor.Solve(u) / sigma2)) / 2;
    }
}
