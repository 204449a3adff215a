namespace SpatialPanel.Tests.Data;

/// <summary>Published panels, with their weights files as they come.</summary>
public class PublishedPanelTests
{
    [SkippableFact]
    public void The_rice_farms_fit_with_a_column_of_text()
    {
        FeSdpdResult fit = Fit("ricefarms", "id", "time", "w.csv", "log(goutput) ~ log(seed) + log(totlabor) + log(size) + C(varieties)");
        (fit.Units.Count, fit.Periods.Count).Should().Be((171, 6));
        fit.Coefficients.Select(coefficient => coefficient.Name).Should().Contain(["C(varieties)[mixed]", "C(varieties)[trad]"]);
        fit.Coefficients["spatial_lag"].Lower.Should().BePositive();
    }

    [SkippableFact]
    public void The_counties_fit_over_four_censuses()
    {
        FeSdpdResult fit = Fit("ncovr", "fips", "year", "queen.gal", "hr ~ rd + ps");
        fit.Units.Should().HaveCount(3085);
        fit.Periods.Should().Equal("1960", "1970", "1980", "1990");
        fit.Coefficients["spatial_lag"].Lower.Should().BePositive();
    }

    [SkippableFact]
    public void The_insurance_panel_is_told_why_it_has_no_robust_fit()
    {
        Files.ThirdParty("insurance");
        static FeSdpdResult Premiums(string regressors, FeSdpdEstimator estimator = FeSdpdEstimator.Robust) => Fit("insurance", "code", "year", "w.csv", $"log(ppcd) ~ {regressors}", estimator);
        Tables.Refusal(() => Premiums("log(rgdp) + South")).Message.Should().Contain("South is absorbed by the unit effects");
        FluentActions.Invoking(() => Premiums("log(rgdp) + log(bank) + rirs")).Should().Throw<NoSolutionException>().WithMessage("*too persistent*");
        Premiums("log(rgdp) + log(bank) + rirs", FeSdpdEstimator.Qml).Units.Should().HaveCount(103);
    }

    private static FeSdpdResult Fit(string folder, string unit, string time, string weights, string formula, FeSdpdEstimator estimator = FeSdpdEstimator.Robust) =>
        new FeSdpdModel(formula) { SpatialLag = SpatialWeights.Read(Files.ThirdParty(folder, weights)).RowStandardize(), Estimator = estimator }
            .Fit(PanelData.ReadCsv(Files.ThirdParty(folder, "panel.csv"), unit, time));
}
