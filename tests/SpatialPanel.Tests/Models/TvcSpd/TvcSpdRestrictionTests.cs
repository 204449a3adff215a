using SpatialPanel.Simulation;
using SpatialPanel.Tests.Support;

namespace SpatialPanel.Tests.Models.TvcSpd;

public class TvcSpdRestrictionTests
{
    private static readonly (TvcSpdModel Model, PanelData Data) Broken =
        new TvcSpdSimulator { Periods = 6, FirstSlope = [1], SecondSlope = [1], SpatialLag = [0.2, 0.2, 0.2, 0.6, 0.6, 0.6], RegressorNoise = 3 }.Draw();

    [Fact]
    public void Change_points_regimes_and_exceptions_say_the_same()
    {
        TvcSpdResult Fit(TvcSpdRestrictions restrictions) => (Broken.Model with { Restrictions = restrictions }).Fit(Broken.Data);

        TvcSpdResult fit = Fit(TvcSpdRestrictions.None.Constant("slopes").ChangeAt([4], "spatial_lag"));

        fit.ShouldMatch(Fit(TvcSpdRestrictions.AllConstant.ByRegime(["b", "b", "b", "a", "a", "a"], "spatial_lag")), 1e-12);
        fit.Coefficients.Names.Should().Equal(["x1", "x2", .. Enumerable.Range(1, 6).Select(t => $"spatial_lag[{t}]"), "sigma2"]);
        fit.ByPeriod("x1").Should().HaveCount(6);
        fit.Summary().Should().Contain("1 to 3").And.Contain("4 to 6").And.Contain("slopes constant; spatial_lag changing at 4");
        Fit(TvcSpdRestrictions.AllConstant.Varying()).ShouldMatch(Broken.Model.Fit(Broken.Data), 1e-12);
    }

    [Fact]
    public void A_Durbin_term_can_be_named_as_in_the_formula() =>
        new TvcSpdModel("y ~ x1 + W(x1)") { SpatialLag = Broken.Model.SpatialLag, Restrictions = TvcSpdRestrictions.None.Constant("W(x1)") }.Fit(Broken.Data)
            .Coefficients.Names.Should().Contain("W:x1").And.Contain("x1[6]");

    [Fact]
    public void The_scan_finds_the_break_and_equals_the_single_tests()
    {
        (TvcSpdModel model, PanelData data) = Broken;
        TvcSpdRestrictions atFour = TvcSpdRestrictions.None.ChangeAt([4], "spatial_lag");

        BreakScan scan = model.ScanBreaks(data, ["spatial_lag"]);

        scan.Strongest.Period.Should().Be("4");
        scan.Candidates.Where(candidate => candidate.OnlyBreak.PValue > 0.01).Should().Equal(scan.Strongest);
        scan.Strongest.OnlyBreak.Statistic.Should().BeApproximately(model.TestHomogeneity(data, atFour).Robust.Statistic, 1e-9);
        TestResult conditional = (model with { Restrictions = atFour }).TestHomogeneity(data, TvcSpdRestrictions.None.Constant("spatial_lag")).Robust;
        conditional.DegreesOfFreedom.Should().Be(1);
        scan.Strongest.NoBreak.Statistic.Should().BeApproximately(conditional.Statistic, 1e-9);
        scan.BonferroniPValue.Should().BeApproximately(5 * conditional.PValue, 1e-12);
        scan.Summary().Should().Contain("not adjusted for the search");
    }

    [Fact]
    public void The_test_leads_with_the_robust_form_and_its_restricted_model_refits()
    {
        HomogeneityTest test = Broken.Model.TestHomogeneity(Broken.Data);

        test.LargeT.Statistic.Should().BeApproximately((test.Robust.Statistic - 15) / Math.Sqrt(30), 1e-12);
        test.Summary().Should().MatchRegex(@"(?s)\nrobust .*\nrobust_large_t .*\nnaive ");
        test.Restricted.Model.Fit(Broken.Data).ShouldMatch(test.Restricted, 1e-12);
    }

    [Fact]
    public void Thirty_periods_fit_on_a_page_and_a_second_maximum_is_reported()
    {
        SpatialWeights w = Files.Us46();
        var model = new TvcSpdModel("log(sales) ~ log(price) + log(pop16) + log(ndi) + log(pimin)") { SpatialLag = w, SpatialError = w };

        string[] lines = model.Fit(Files.Cigarettes()).Summary().Split('\n');
        TvcSpdResult mirrored = model.Fit(Files.Cigarettes().SelectPeriods(1969, 1974));

        lines.Should().HaveCountLessThan(90).And.OnlyContain(line => line.Length <= 100);
        mirrored.Warnings.Should().ContainMatch("*another local maximum*");
    }
}
