using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public sealed class StardlCommandTests
{
    private const string Price = "log(price/cpi)";

    private static readonly string[] Small = ["--lags", "1,0", "--no-durbin"];

    [Fact]
    public void Json_holds_every_coefficient_and_what_the_flags_ask_for()
    {
        StardlResult fit = new StardlModel($"log(sales) ~ {Price}") { SpatialLag = Files.Us46(), RegressorLags = 0, DurbinTerms = false }.Fit(Files.Cigarettes());
        CommandLine run = Run([.. Small, "--multipliers", "--unit-tables", "--connectedness", "--diffusion", Price, "--group", "west=CA,NV", "--horizons", "0,2", "--format", "json"]);
        JsonNode json = run.Json;
        json["coefficients"].AsArray().Should().HaveCount(46 * 6);
        ((double)run.Coefficient("spatial_lag[OH]")["std_error"]).Should().Be(fit.Coefficients["spatial_lag[OH]"].StdError);
        ((double)json["multipliers"].AsArray().Single(row => (string)row["source"] == Price && row["horizon"].ToString() == "2")["estimate"])
            .Should().Be(fit.DynamicMultipliers().MeanGroup(Price)[2].Estimate);
        ((double)json["connectedness"][1]["total"]["estimate"])
            .Should().BeApproximately(json["diffusion"].AsArray().Where(row => row["horizon"].ToString() == "2").Sum(row => (double)row["estimate"]), 1e-9);
        json["unit_multipliers"].AsArray().Should().NotBeEmpty();
    }

    [Fact]
    public void The_summary_leads_with_the_mean_group_and_leaves_the_units_out()
    {
        string summary = Run(Small).Output;
        summary.Should().Contain("Mean group").And.Contain("Warning: ").And.NotContain("spatial_lag[");
    }

    [Fact]
    public void Listed_instruments_replace_the_default_ones()
    {
        string[] cf = [.. Small, "--estimator", "cf", "--format", "json"];
        Run([.. cf, "--instrument", "WW:log(sales):1", "--instrument", $"W:{Price}:0"]).Json["coefficients"].ToJsonString().Should().Be(Run(cf).Json["coefficients"].ToJsonString());
        Run([.. cf, "--instrument", $"WQ:{Price}:0+2"]).Json["instruments"].ToJsonString().Should().Contain("0").And.NotContain("sales");
    }

    [Fact]
    public void Comparing_orders_fits_the_lowest_BIC()
    {
        JsonNode json = Run("--no-durbin", "--compare-orders", "--spatial-lag-bound", "0.995", "--format", "json").Json;
        JsonNode best = json["orders"].AsArray().MinBy(order => (double)order["bic"]);
        json["lags"].ToJsonString().Should().Be($"[{best["p"]},{best["q"]}]");
    }

    [Theory]
    [InlineData("--lags", "1")]
    [InlineData("--factors", "2")]
    [InlineData("--instrument", "x")]
    [InlineData("--horizons", "0:5")]
    [InlineData("--draws", "99")]
    [InlineData("--observed-factor", "pop")]
    public void Unusable_flags_are_bad_input(string flag, string value) => Run(flag, value).Should().Match<CommandLine>(run => run.Status == 2 && run.Output == "");

    private static CommandLine Run(params string[] flags) => CommandLine.Run(
        ["stardl", "--data", Files.Sample("cigarettes.csv"), "--unit", "state", "--time", "year", "--formula", $"log(sales) ~ {Price}", "--spatial-lag", Files.Sample("us46.gal"), .. flags]);
}
