using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Tests.Models.TvcSpd;

namespace SpatialPanel.Tests.Models.StaticSpd;

public class StaticFitTests
{
    private static readonly StaticCases Data = new(60);

    [Theory]
    [InlineData("")]
    [InlineData("lag error")]
    [InlineData("error kkp")]
    public void The_variance_ratio_reaches_zero(string terms)
    {
        var pooled = new StaticCases(40, effects: 0);
        StaticSpdResult fit = pooled.Model(Effects.Random, terms).Fit(pooled.Panel(y: terms.Length == 0 || terms.Contains('k') ? pooled.Y - (0.3 * pooled.W.ToMatrix() * pooled.Y) : null));

        (fit.Coefficients["phi_mu"].Estimate, fit.Coefficients["phi_mu"].StdError).Should().Be((0, null));
        fit.Coefficients["x"].StdError.Should().BePositive();
        fit.Warnings.Should().ContainMatch("*boundary*");
    }

    [Theory]
    [InlineData(Effects.Random, "lag error")]
    [InlineData(Effects.Random, "lag error kkp")]
    [InlineData(Effects.TwoWay, "lag error")]
    public void Units_of_measurement_change_only_what_they_should(Effects effects, string terms)
    {
        StaticSpdModel model = Data.Model(effects, terms);

        model.Fit(Data.Panel(y: 1e-9 * (Data.Y + 1e6), x: 1e9 * (Data.X + 1e6)))
            .ShouldMatch(model.Fit(Data.Panel()), 1e-6, name => name switch { "x" or "sigma2" => 1e-18, "intercept" => double.NaN, _ => 1 });
    }

    [Theory]
    [InlineData("lag error", 1.5)]
    [InlineData("error", 30)]
    [InlineData("lag error kkp", 1.5)]
    public void Probes_and_tables_keep_the_accuracy_promise(string terms, double effects)
    {
        var large = new StaticCases(600, effects);
        StaticSpdModel model = large.Model(Effects.Random, terms);
        StaticSpdResult probed = model.Fit(large.Panel());

        probed.ProbeColors.Should().NotBeNull();
        probed.ShouldMatch(model.Fit(large.Panel(), new FitOptions { Accuracy = Accuracy.Exact }), 0.02, errorTolerance: 0.01);
    }

    [Fact]
    public void Hausman_passes_over_invariant_regressors_and_period_dummies()
    {
        StaticSpdComparison comparison = Data.Model(Effects.Unit, "error", "y ~ x + z + C(wave)").CompareEffects(Data.Panel());

        comparison.Hausman.DegreesOfFreedom.Should().Be(1);
        comparison.Hausman.PValue.Should().BeGreaterThan(0.01);
        comparison.UnitMeansWald.PValue.Should().BeGreaterThan(0.01);
        comparison.Fixed.Warnings.Should().ContainMatch("*over time: z*");
        comparison.Summary().Should().Contain("hausman");
        Data.Model(Effects.Unit, "error", "y ~ z").CompareEffects(Data.Panel()).Hausman.InvalidReason.Should().Contain("no time-varying regressor");
    }

    [Fact]
    public void Correlated_effects_are_rejected()
    {
        Matrix<double> unitMeans = Data.X * Matrix<double>.Build.Dense(StaticCases.Periods, StaticCases.Periods, 1.0 / StaticCases.Periods);
        PanelData panel = Data.Panel(y: Data.Y + (2 * unitMeans));
        StaticSpdComparison lag = Data.Model(Effects.Random, "lag").CompareEffects(panel);

        Data.Model(Effects.Random, "").CompareEffects(panel).Hausman.PValue.Should().BeLessThan(1e-3);
        lag.Hausman.InvalidReason.Should().Contain("not positive definite");
        lag.UnitMeansWald.PValue.Should().BeLessThan(1e-3);
    }

    [Fact]
    public void Likelihoods_compare_only_where_they_may()
    {
        StaticSpdResult Fit(Effects effects, string terms) => Data.Model(effects, terms).Fit(Data.Panel());
        StaticSpdResult both = Fit(Effects.Random, "lag error"), error = Fit(Effects.Random, "error");

        both.LikelihoodRatio(error).Statistic.Should().BeApproximately(2 * (both.LogLikelihood - error.LogLikelihood), 1e-9);
        both.Aic.Should().BeApproximately(12 - (2 * both.LogLikelihood), 1e-9);
        both.LikelihoodRatio(Fit(Effects.Random, "error kkp")).InvalidReason.Should().Contain("not nested");
        Fit(Effects.TimeDummies, "lag").LikelihoodRatio(Fit(Effects.Unit, "")).DegreesOfFreedom.Should().Be(4);
        both.Invoking(fit => fit.LikelihoodRatio(Fit(Effects.Unit, "error"))).Should().Throw<BadInputException>();
    }

    [Theory]
    [InlineData("y ~ 1", "intercept")]
    [InlineData("y ~ x - 1", "x")]
    public void Random_effects_need_neither_regressors_nor_an_intercept(string formula, string slope) =>
        Data.Model(Effects.Random, "lag error", formula).Fit(Data.Panel()).Coefficients.Names.Should().Equal(slope, "spatial_lag", "spatial_error", "phi_mu", "sigma2");

    [Fact]
    public void Degenerate_data_and_choices_are_refused()
    {
        StaticSpdModel model = Data.Model(Effects.Random, "lag error");
        void Refused<TFailure>(StaticSpdModel tried, PanelData panel, string words)
            where TFailure : SpatialPanelException => tried.Invoking(m => m.Fit(panel)).Should().Throw<TFailure>().WithMessage($"*{words}*");

        Refused<BadInputException>(model, Data.Panel(y: (0 * Data.Y) + 0.1), "response y");
        Refused<BadInputException>(model, Data.Panel(y: (3 * Data.X) + 1), "fitted exactly");
        Refused<BadInputException>(model, Data.Panel(x: (0 * Data.X) + 0.1), "absorbed by the intercept");
        Refused<BadInputException>(model, Data.Panel(x: 1e200 * Data.X), "Rescale");
        Refused<BadInputException>(model, Data.Panel().SelectPeriods(1, 1), "Too few periods");
        Refused<BadInputException>(model with { Effects = Effects.Time }, Data.Panel(), "no effects");
        Refused<BadInputException>(model with { ErrorForm = (StaticSpdErrorForm)7 }, Data.Panel(), "not a form");
        Refused<BadInputException>(model with { Variance = StaticSpdVariance.Information }, Data.Panel(), "does not go with");
        Refused<NoSolutionException>(model, Data.Panel(y: Data.Z), "fixed effects");
        Refused<NoSolutionException>(model with { SpatialLag = null, SpatialError = null }, Data.Panel(y: Data.Z + Data.X), "fixed effects");
    }
}
