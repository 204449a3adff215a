namespace SpatialPanel.Tests.Models.FeSdpd;

/// <summary>The expected values come from an independent dense implementation.</summary>
public class RealPanelTests
{
    private static readonly SpatialWeights States = Files.Us48();

    private static FeSdpdModel Production => new(Panels.Production) { SpatialLag = States, SpaceTimeLag = States };

    [Theory]
    [InlineData(1981, FeSdpdEstimator.Robust, 0.616, 0.543, -0.570)]
    [InlineData(1981, FeSdpdEstimator.RobustFull, 0.553, 0.475, -0.506)]
    [InlineData(1970, FeSdpdEstimator.Robust, 0.813, 0.714, -0.694)]
    public void State_production_has_the_reference_lags(int first, FeSdpdEstimator estimator, params double[] expected) =>
        (Production with { Estimator = estimator }).Fit(Files.Munnell().SelectPeriods(first, 1986)).Coefficients.Skip(4).Take(3).Select(c => c.Estimate).ShouldBeCloseTo(expected, 6e-4);

    [Fact]
    public void The_spurious_second_root_is_reported_and_not_chosen()
    {
        FeSdpdResult fit = Production.Fit(Files.Munnell().SelectPeriods(1981, 1986));
        fit.Convergence.OtherSolutions.Should().ContainSingle(other => other.Reason == "unstable root" && other.Parameters["time_lag"] > 1);
        fit.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void An_explosive_root_far_from_the_likelihoods_maximum_is_no_estimate() =>
        (Production with { Estimator = FeSdpdEstimator.RobustFull }).Invoking(model => model.Fit(Files.Munnell())).Should().Throw<NoSolutionException>().WithMessage("*too persistent*score interval*");

    [Fact]
    public void The_score_interval_surrounds_the_estimate()
    {
        ScoreInterval interval = (Production with { SpaceTimeLag = null, Effects = Effects.TwoWay }).ScoreInterval(Files.Munnell().SelectPeriods(1981, 1986));
        interval.HasRoot.Should().BeTrue();
        interval.Pieces[0].Should().Match<ScorePiece>(piece => Math.Abs(piece.Lower - 0.39) < 0.01 && Math.Abs(piece.Upper - 0.70) < 0.01 && !piece.IsOpenBelow && !piece.IsOpenAbove);
        (interval.Contains(0.5), interval.Contains(0.9)).Should().Be((true, false));
    }

    [Fact]
    public void The_score_interval_needs_no_root()
    {
        var model = new FeSdpdModel("log(sales) ~ price + log(ndi)") { SpatialLag = Files.Us46(), Effects = Effects.TwoWay };
        PanelData panel = Files.Cigarettes().SelectPeriods(1986, 1992);
        model.Invoking(m => m.Fit(panel)).Should().Throw<NoSolutionException>();
        ScoreInterval interval = model.ScoreInterval(panel);
        interval.HasRoot.Should().BeFalse();
        interval.Pieces[0].Should().Match<ScorePiece>(piece => Math.Abs(piece.Lower - 0.35) < 0.01 && piece.Upper > 1);
        interval.Warnings[0].Should().Contain("no stable root");
    }

    [SkippableFact]
    public void Insurance_premiums_reject_every_stationary_time_lag()
    {
        PanelData panel = PanelData.ReadCsv(Files.ThirdParty("insurance", "panel.csv"), "code", "year");
        SpatialWeights w = SpatialWeights.Read(Files.ThirdParty("insurance", "w.csv"));
        var model = new FeSdpdModel("log(ppcd) ~ log(rgdp) + log(bank) + rirs") { SpatialLag = w, Effects = Effects.TwoWay };
        model.Invoking(m => m.Fit(panel)).Should().Throw<NoSolutionException>();
        model.ScoreInterval(panel).Pieces.Should().NotContain(piece => piece.Lower < 0.9);
    }
}
