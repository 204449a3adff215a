using System.Net;
using System.Security.Cryptography;
using static SpatialPanel.Plots.Tests.Examples;

namespace SpatialPanel.Plots.Tests;

public class ReportTests
{
    // The cigarette panel has DC, which the map lacks.
    private static string Text(params Reportable[] results) => WebUtility.HtmlDecode(new HtmlReport(results) { Map = results[0] == Stardl ? null : Map }.ToHtml());

    [Fact]
    public void A_report_holds_the_numbers_and_what_repeats_them()
    {
        string page = Text(Fe);
        page.Should().ContainAll(
            Production, FormattableString.Invariant($">{Fe.Coefficients["time_lag"].Estimate:F4}<"), "Li, L. and Yang, Z. (2020)", "<dt>Estimator</dt><dd>Robust</dd>", "<dt>Seed</dt>", "us48.gal",
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Files.Sample("munnell.csv")))));
        page.Should().NotContain(Files.Repository).And.Be(Text(Fe));
    }

    [Fact]
    public void Variables_are_described_over_the_fitted_periods()
    {
        double[] logs = [.. Short["emp"].Where(cell => cell.Period != "1981").Select(cell => Math.Log(cell.Value))];
        Text(Fe).Should().ContainAll(FormattableString.Invariant($"log(emp)</td><td class=\"n\">{logs.Average():F4}<"), FormattableString.Invariant($">{logs.Min():F4}<"), "from 1982 to 1986");
    }

    [Fact]
    public void Random_effects_do_not_cite_the_paper_on_fixed_effects() =>
        Text(new StaticSpdModel(Production) { SpatialError = W, Effects = Effects.Random }.Fit(Short)).Should().Contain("Baltagi, B. H.").And.NotContain("Lee, L.-F.");

    [Fact]
    public void Warnings_come_before_everything_else()
    {
        string page = Text(Stardl);
        Stardl.Warnings.Should().NotBeEmpty().And.AllSatisfy(warning => page.IndexOf(warning, StringComparison.Ordinal).Should().BeInRange(0, page.IndexOf("<h2>Model", StringComparison.Ordinal)));
    }

    [Fact]
    public void Each_model_gets_the_figures_that_suit_it()
    {
        (FitResult Fit, string[] Titles)[] cases =
        [
            (Fe, ["Coefficients", "Impacts", "Moran scatter plot of the residuals", "Unit effects"]),
            (Tvc, ["Coefficients over time", "Short-run impacts by period"]),
            (Ife, ["Common factors", "Choice of the number of factors", "Loadings on factor 1"]),
            (Stardl, ["spatial_lag by unit", "Dynamic multipliers", "Connectedness of", "Dependence and influence"]),
            (new SpatialErrorSdpdModel(Production) { SpatialError = W, Effects = Effects.Unit }.Fit(Short), ["Coefficients", "Residuals in 1986"]),
            (new StaticSpdModel(Production) { SpatialLag = W }.Fit(Short), ["Coefficients", "Impacts"]),
        ];
        cases.Should().AllSatisfy(model => Text(model.Fit).Should().ContainAll(model.Titles.Select(title => $"<title>{title}")).And.NotContain(": left out"));
    }

    [Fact]
    public void A_figure_that_cannot_be_drawn_is_explained_and_the_rest_stays()
    {
        var numbered = IO.UnitMap.Read(Files.Sample("us48.geojson"));
        new HtmlReport(Fe) { Map = numbered }.ToHtml().Should().ContainAll("Maps: left out. The map has no shape for AL", "<title>Coefficients");
    }

    [Fact]
    public void A_report_of_nothing_is_refused() => FluentActions.Invoking(() => new HtmlReport()).Should().Throw<BadInputException>();
}
