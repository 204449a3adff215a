using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.AfterFit;

/// <summary>Each model's real fit, on asymmetric unscaled weights that differ between the roles, against dense algebra.</summary>
public class ModelTests
{
    private const int Units = 60;
    private const int Last = 7;
    private const string Formula = "y ~ x + W(x) + z";

    private static readonly SpatialWeights W1 = Literal.Unscaled(Units, 1), W2 = Literal.Unscaled(Units, 2), W3 = Literal.Unscaled(Units, 3), Wx = Literal.Unscaled(Units, 4);
    private static readonly Matrix<double> Identity = Literal.Identity(Units);
    private static readonly PanelData Whole = Generate(Last + 2), Panel = Whole.SelectPeriods(1, Last);

    [Theory]
    [InlineData(Effects.Unit)]
    [InlineData(Effects.TwoWay)]
    public void FeSdpd(Effects effects)
    {
        FitResult fit = new FeSdpdModel(Formula) { SpatialLag = W1, SpaceTimeLag = W2, SpatialError = W3, Durbin = Wx, Effects = effects }.Fit(Panel);
        CheckImpacts(fit, Dynamics);
        CheckErrors(fit, ErrorFilter(fit));
        ForecastAssumptions assumptions = effects == Effects.Unit ? null : new() { TimeEffects = new Dictionary<string, double> { ["8"] = 8, ["9"] = 9 } };
        CheckForecast(fit, assumptions, Dynamics(fit.Estimates()), Slopes(fit.Estimates()), t => fit.UnitEffects.ToVector() + (effects == Effects.Unit ? 0 : t));
    }

    [Theory]
    [InlineData(Effects.None, false)]
    [InlineData(Effects.TwoWay, false)]
    [InlineData(Effects.Unit, true)]
    public void IfeDspd(Effects effects, bool filterFactors)
    {
        IfeDspdResult fit = new IfeDspdModel(Formula) { SpatialLag = W1, SpaceTimeLag = W2, SpatialError = W3, Durbin = Wx, TimeLags = 2, Factors = 1, Effects = effects, FilterFactors = filterFactors }.Fit(Panel);
        Matrix<double>[] Lags(Theta c) => [.. Dynamics(c), c("time_lag2") * Identity];
        CheckImpacts(fit, Lags);
        CheckErrors(fit, ErrorFilter(fit));
        fit.Invoking(result => result.Forecast(Whole)).Should().Throw<BadInputException>().WithMessage("*cannot know*");
        var assumptions = new ForecastAssumptions { Factors = new Dictionary<string, double[]> { ["8"] = [2] }, HoldLast = true };
        Vector<double> Levels(int t) => (filterFactors ? ErrorFilter(fit) : Identity).Solve(
            ((t == 8 ? 2 : fit.Factors[0]["7"]) * fit.Loadings[0].ToVector()) + (fit.UnitEffects?.ToVector() ?? Vector<double>.Build.Dense(Units))) + (fit.TimeEffects?["7"] ?? 0);
        CheckForecast(fit, assumptions, Lags(fit.Estimates()), Slopes(fit.Estimates()), Levels);
    }

    [Theory]
    [InlineData(Effects.Unit)]
    [InlineData(Effects.TimeDummies)]
    public void TvcSpd(Effects effects)
    {
        static SpatialWeights In(int t) => t % 2 == 0 ? W1 : W2;
        var moving = new PeriodWeights(Enumerable.Range(1, Last + 2).ToDictionary(t => $"{t}", In));
        FitResult fit = new TvcSpdModel(Formula) { SpatialLag = moving, SpatialError = W3, Durbin = Wx, Effects = effects, Restrictions = TvcSpdRestrictions.None.Constant("z") }.Fit(Panel);
        ImpactTable table = fit.Impacts();
        static Theta Of(Theta c, int t) => name => c(name == "z" ? name : $"{name}[{t}]");
        for (int t = 1; t <= Last; t++)
        {
            table.ShortRun("x", $"{t}").ShouldBeThatOf(fit, c => Literal.Response([Of(c, t)("spatial_lag") * In(t).Dense()], [Slopes(Of(c, t)).X], 0));
        }

        CheckErrors(fit, ErrorFilter(fit));
        fit.Invoking(result => result.Forecast(Whole)).Should().Throw<BadInputException>().WithMessage("*vary by period*");
        Theta third = Of(fit.Estimates(), 3);
        (Matrix<double> x, double z) = Slopes(third);
        fit.Forecast(Whole, new ForecastAssumptions { CoefficientsOf = "3", HoldLast = true }).Values.In(8).ShouldBeCloseTo(
            (Identity - (third("spatial_lag") * In(8).Dense())).Solve((x * Whole["x"].In(8)) + (z * Whole["z"].In(8)) + fit.UnitEffects.ToVector() + (fit.TimeEffects?["7"] ?? 0)));
    }

    [Theory]
    [InlineData(Effects.Unit, false)]
    [InlineData(Effects.Random, false)]
    [InlineData(Effects.Random, true)]
    public void SpatialErrorSdpd(Effects effects, bool addUnitMeans)
    {
        FitResult fit = new SpatialErrorSdpdModel(Formula) { SpatialError = W3, Durbin = Wx, Effects = effects, AddUnitMeans = addUnitMeans, Predictors = InitialPredictors.TimeMean }.Fit(Panel);
        static Matrix<double>[] Lags(Theta c) => [0 * Identity, c("time_lag") * Identity];
        CheckImpacts(fit, Lags);
        CheckErrors(fit, ErrorFilter(fit));
        double Given(string name) => fit.Coefficients.Contains(name) ? fit.Coefficients[name].Estimate : 0;
        Vector<double> Mean(string column) => Enumerable.Range(1, Last).Select(t => Whole[column].In(t)).Aggregate((sum, next) => sum + next) / Last;
        Vector<double> means = (Given("mean:x") * Mean("x")) + (Given("mean:W:x") * Wx.Dense() * Mean("x")) + (Given("mean:z") * Mean("z"));
        CheckForecast(fit, null, Lags(fit.Estimates()), Slopes(fit.Estimates()), _ => fit.UnitEffects.ToVector() + Given("intercept") + means);
    }

    [Theory]
    [InlineData(StardlEstimator.Qml, null)]
    [InlineData(StardlEstimator.ControlFunction, null)]
    [InlineData(StardlEstimator.EmQml, 1)]
    public void Stardl(StardlEstimator estimator, int? factors)
    {
        const int Periods = 80;
        PanelData whole = Generate(Periods + 1);
        StardlResult fit = new StardlModel("y ~ x + z") { SpatialLag = W1, SpaceTimeLag = W2, Durbin = Wx, Estimator = estimator, Factors = factors }.Fit(whole.SelectPeriods(1, Periods));
        Matrix<double> Own(string name) => Matrix<double>.Build.DenseOfDiagonalArray([.. fit.ByUnit(name).Values.Select(c => c.Estimate)]);
        Matrix<double>[] a = [Own("spatial_lag") * W1.Dense(), Own("time_lag") + (Own("space_time_lag") * W2.Dense())];
        Matrix<double>[] P(string x) => [Own(x) + (Own($"W:{x}") * Wx.Dense()), Own($"L1:{x}") + (Own($"L1:W:{x}") * Wx.Dense())];
        foreach (Impact row in fit.Impacts(horizons: 1).Rows)
        {
            Matrix<double> d = Literal.Response(a, P(row.Term), row.Horizon);
            new[] { row.Direct.Estimate, row.Total.Estimate }.ShouldBeCloseTo([d.Trace() / Units, d.Enumerate().Sum() / Units], 1e-9);
        }

        PanelValues fitted = fit.FittedValues();
        (whole["y"].In(9) - fitted.In(9)).ShouldBeCloseTo(fit.Residuals.In(9), 1e-7);
        Vector<double> levels = fit.Factors.Aggregate(fit.UnitEffects.ToVector(), (sum, factor) => sum + (factor.Values[$"{Periods}"] * factor.Loadings.ToVector()));
        Vector<double> forcing = "xz".Select(x => $"{x}").Aggregate(levels, (sum, x) => sum + (P(x)[0] * whole[x].In(Periods + 1)) + (P(x)[1] * whole[x].In(Periods)));
        fit.Forecast(whole, new ForecastAssumptions { HoldLast = true }).Values.In(Periods + 1).ShouldBeCloseTo((Identity - a[0]).Solve(forcing + (a[1] * whole["y"].In(Periods))), 1e-9);
    }

    [Fact]
    public void Stardl_errors_follow_from_every_units_coefficients()
    {
        const int Few = 8;
        SpatialWeights w = RandomWeights.Asymmetric(Few, 1, neighbours: 3, islands: 1);
        FitResult fit = new StardlModel("I(y + x) ~ x") { SpatialLag = w }.Fit(Literal.Noise(Few, 150));
        Matrix<double> Term(Theta c, string name) => Matrix<double>.Build.DenseDiagonal(Few, Few, i => fit.Coefficients.Contains($"{name}[{i + 1}]") ? c($"{name}[{i + 1}]") : 0);
        Matrix<double> Pair(Theta c, string own, string spatial) => Term(c, own) + (Term(c, spatial) * w.Dense());
        foreach (Impact row in fit.Impacts(horizons: 2).Rows.Should().HaveCount(4).And.Subject)
        {
            row.ShouldBeThatOf(fit, c => Literal.Response([Term(c, "spatial_lag") * w.Dense(), Pair(c, "time_lag", "space_time_lag")], [Pair(c, "x", "W:x"), Pair(c, "L1:x", "L1:W:x")], row.Horizon));
        }
    }

    [Fact]
    public void Rescaling_a_regressor_changes_no_wald_test_and_no_z_of_an_impact()
    {
        IEnumerable<double> Run(string z)
        {
            FitResult fit = new FeSdpdModel($"y ~ x + {z}") { SpatialLag = W1 }.Fit(Panel);
            return fit.Impacts().Rows.SelectMany(row => row.Kinds).Select(kind => kind.Z.Value).Append(Math.Sqrt(fit.Wald($"x = {z} = 0").Statistic.Value));
        }

        Run("I(z / 1e9)").ShouldBeCloseTo(Run("z"), 1e-6);
        Run("I(z * 1e9)").ShouldBeCloseTo(Run("z"), 1e-6);
    }

    [Fact]
    public void A_regime_counts_once_in_a_likelihood_ratio()
    {
        FitResult Fit(TvcSpdRestrictions restrictions) => new TvcSpdModel("y ~ x") { SpatialLag = W1, Restrictions = restrictions }.Fit(Panel);
        FitResult broken = Fit(TvcSpdRestrictions.None.ChangeAt([4]));
        broken.LikelihoodRatio(Fit(TvcSpdRestrictions.AllConstant)).Should().Match<TestResult>(test => test.DegreesOfFreedom == 2 && test.InvalidReason == null);
        broken.Wald("x[1] = x[2]").InvalidReason.Should().Contain("singular");
        Fit(TvcSpdRestrictions.None.ChangeAt([3, 5])).LikelihoodRatio(broken).InvalidReason.Should().Contain("not nested");
    }

    private static Matrix<double>[] Dynamics(Theta c) => [c("spatial_lag") * W1.Dense(), (c("time_lag") * Identity) + (c("space_time_lag") * W2.Dense())];

    private static (Matrix<double> X, double Z) Slopes(Theta c) => ((c("x") * Identity) + (c("W:x") * Wx.Dense()), c("z"));

    private static Matrix<double> ErrorFilter(FitResult fit) => Identity - (fit.Coefficients["spatial_error"].Estimate * W3.Dense());

    private static void CheckImpacts(FitResult fit, Func<Theta, Matrix<double>[]> lags)
    {
        ImpactTable table = fit.Impacts(horizons: 2);
        table.Rows.Should().HaveCount(8);
        foreach (Impact row in table.Rows)
        {
            row.ShouldBeThatOf(fit, c => Literal.Response(lags(c), [row.Term == "x" ? Slopes(c).X : c("z") * Identity], row.Horizon));
        }
    }

    // What the fitted values leave, once filtered, must be the model's own residuals.
    private static void CheckErrors(FitResult fit, Matrix<double> filter)
    {
        PanelValues fitted = fit.FittedValues();
        foreach (string period in fitted.Periods)
        {
            (filter * (Whole["y"].In(period) - fitted.In(period))).ShouldBeCloseTo(fit.Residuals.In(period), 1e-9);
        }
    }

    private static void CheckForecast(FitResult fit, ForecastAssumptions assumptions, Matrix<double>[] lags, (Matrix<double> X, double Z) slopes, Func<int, Vector<double>> levels)
    {
        PanelValues forecast = fit.Forecast(Whole, assumptions).Values;
        List<Vector<double>> y = [.. Enumerable.Range(1, Last).Select(t => Whole["y"].In(t))];
        for (int t = Last + 1; t <= Last + 2; t++)
        {
            Vector<double> forcing = levels(t) + (slopes.X * Whole["x"].In(t)) + (slopes.Z * Whole["z"].In(t));
            y.Add((Identity - lags[0]).Solve(Enumerable.Range(1, lags.Length - 1).Aggregate(forcing, (sum, l) => sum + (lags[l] * y[^l]))));
            forecast.In(t).ShouldBeCloseTo(y[^1]);
        }
    }

    private static PanelData Generate(int periods)
    {
        PanelData noise = Literal.Noise(Units, periods);
        Matrix<double> unitDraws = RandomWeights.NormalBlock(Units, 2, 9).ToMatrix(), y = Matrix<double>.Build.Dense(Units, periods + 1);
        Matrix<double>[] a = Dynamics(name => name == "time_lag" ? 0.3 : 0.2);
        for (int t = 1; t <= periods; t++)
        {
            Vector<double> error = 0.3 * (Identity - (0.3 * W3.Dense())).Solve(noise["y"].In(t)), effects = (0.5 * unitDraws.Column(0)) + (Math.Cos(2 * t) * unitDraws.Column(1));
            y.SetColumn(t, (Identity - a[0]).Solve((a[1] * y.Column(t - 1)) + ((Identity + (0.5 * Wx.Dense())) * noise["x"].In(t)) - noise["z"].In(t) + effects + error));
        }

        return PanelData.FromCells(IdList.Numbered(Units), 1, periods, [("y", Block.FromMatrix(y.RemoveColumn(0)).Data), ("x", noise["x"].Cells), ("z", noise["z"].Cells)]);
    }
}
