using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public class AfterFitTests
{
    private const string Formula = "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp";

    private static readonly string[] Data = ["--data", Files.Sample("munnell.csv"), "--unit", "state", "--time", "year", "--formula", Formula];
    private static readonly string[] Fit = ["fe-sdpd", .. Data, "--spatial-lag", Files.Sample("us48.gal"), "--periods", "1975:1984"];

    [Fact]
    public void Impacts_tests_and_forecasts_join_the_fits_json()
    {
        JsonNode json = CommandLine.Run([.. Fit, "--impacts", "--impact-horizons", "2", "--wald", "time_lag + spatial_lag = 1", "--forecast", Files.Sample("munnell.csv"),
            "--response-to", "unemp", "--change", "OH=1", "--residual-tests", Files.Sample("us48.gal"), "--fitted", "--format", "json"]).Json;
        FitResult fit = new FeSdpdModel(Formula) { SpatialLag = Files.Us48() }.Fit(Files.Munnell().SelectPeriods(1975, 1984));
        JsonNode row = json["impacts"].AsArray().Single(found => (string)found["term"] == "unemp" && (string)found["horizon"] == "long_run");
        Impact impact = fit.Impacts().LongRun("unemp");
        ((double)row["direct"], (double)row["total_std_error"]).Should().Be((impact.Direct.Estimate, impact.Total.StdError.Value));
        (json["impacts"].AsArray().Count, json["impacts_by_horizon"].AsArray().Count, json["moran"].AsArray().Count, json["values"].AsArray().Count).Should().Be((8, 12, 9, 48 * 9));
        ((double)json["tests"][0]["statistic"]).Should().Be(fit.Wald("time_lag + spatial_lag = 1").Statistic);
        json["forecast"].AsArray().Select(cell => (double)cell["value"]).Should().Equal(fit.Forecast(Files.Munnell()).Values.Select(cell => cell.Value));
        json["responses"].AsArray().Should().HaveCount(48 * 4);
    }

    [Theory]
    [InlineData("markdown", "| log(emp), direct |")]
    [InlineData("latex", @"time\_lag & ")]
    [InlineData("csv", "\nLong run,\"unemp, total\",")]
    public void Every_format_holds_the_fit_and_its_impacts(string format, string expected) =>
        CommandLine.Run([.. Fit, "--impacts", "--format", format]).Output.Should().Contain(expected);

    [Theory]
    [InlineData("--impact-draws needs --impacts", "--impact-draws", "100")]
    [InlineData("--hold-last needs --forecast", "--hold-last")]
    [InlineData("UNIT=X", "--response-to", "unemp", "--change", "OH")]
    [InlineData("equals sign", "--wald", "unemp")]
    public void Flags_that_cannot_work_are_bad_input(string message, params string[] flags) =>
        CommandLine.Run([.. Fit, .. flags]).Should().Match<CommandLine>(run => run.Status == 2 && run.Error.Contains(message) && run.Output == "");

    [Fact]
    public void A_forecast_with_time_effects_needs_the_future_ones()
    {
        string[] forecast = [.. Fit, "--effects", "two-way", "--forecast", Files.Sample("munnell.csv"), "--time-effect", "1985=0.01", "--drop-units", "ME", "--format", "json"];
        CommandLine.Run(forecast).Error.Should().Contain("time effect of 1986");
        CommandLine.Run([.. forecast, "--hold-last"]).Json["forecast"].AsArray().Should().HaveCount(47 * 2);
    }

    [Fact]
    public void The_tests_command_runs_every_test()
    {
        JsonNode json = CommandLine.Run(["tests", .. Data, "--weights", Files.Sample("us48.gal"), "--uncorrected", "--format", "json"]).Json;
        Dictionary<string, double> statistics = json["tests"].AsArray().ToDictionary(test => (string)test["name"], test => (double)test["statistic"]);
        statistics.Should().HaveCount(14);
        statistics["lm_lag"].Should().BeApproximately(163.6953674619, 1e-6);
        statistics["cd"].Should().BeApproximately(30.36850130928, 1e-6);
        json["moran"].AsArray().Should().HaveCount(17);
    }
}
