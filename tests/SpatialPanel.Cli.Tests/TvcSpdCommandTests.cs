using System.Text.Json.Nodes;
using SpatialPanel.Tests.Support;

namespace SpatialPanel.Cli.Tests;

public class TvcSpdCommandTests
{
    [Fact]
    public void The_test_comes_with_the_fit()
    {
        CommandLine run = Run("--effects", "two-way", "--test");

        ((double)TestNamed(run, "robust")["statistic"]).Should().BeApproximately(18.2604, 1e-3);
        ((double)TestNamed(run, "naive")["statistic"]).Should().BeApproximately(22.34, 5e-3);
        ((double)run.Coefficient("log(emp)[1974]")["std_error"]).Should().BePositive();
        ((string)run.Json["variance"]).Should().Be("expected");
    }

    [Fact]
    public void A_rule_for_one_coefficient_overrides_one_for_all()
    {
        CommandLine run = Run("--change-at", "spatial_lag=1972,1974", "--constant", "all", "--regimes", "log(emp),unemp=a,b,a,b,a");
        double Estimate(string name) => (double)run.Coefficient(name)["estimate"];

        Estimate("spatial_lag[1972]").Should().Be(Estimate("spatial_lag[1973]")).And.NotBe(Estimate("spatial_lag[1974]"));
        Estimate("unemp[1970]").Should().Be(Estimate("unemp[1974]")).And.NotBe(Estimate("unemp[1971]"));
        Estimate("log(pc)").Should().NotBe(0);
    }

    [Fact]
    public void A_chosen_null_and_the_scan_can_be_printed_alone()
    {
        CommandLine run = Run("--test-change-at", "1974", "--scan", "--tests-only");

        run.Json["coefficients"].Should().BeNull();
        ((double)run.Json["break_scan"]["candidates"][3]["only_break"]["statistic"]).Should().BeApproximately((double)TestNamed(run, "robust")["statistic"], 1e-9);
    }

    [Fact]
    public void Weights_by_period_equal_one_matrix_when_they_are_the_same()
    {
        using var folder = new TemporaryFolder();
        Enumerable.Range(1970, 5).ToList().ForEach(year => folder.Write($"w{year}.gal", File.ReadAllBytes(Files.Sample("us48.gal"))));

        CommandLine moving = RunWith(Path.Combine(folder.Path, "w{period}.gal"), "--estimator", "robust", "--variance", "opmd");

        moving.Json["coefficients"].ToJsonString().Should().Be(Run("--estimator", "robust", "--variance", "opmd").Json["coefficients"].ToJsonString());
    }

    [Theory]
    [InlineData("--estimator robust --test", "no homogeneity test")]
    [InlineData("--error-varies", "has none")]
    [InlineData("--change-at 1999", "1971 to 1974")]
    [InlineData("--change-at 1972 --change-at 1973", "more than one rule")]
    [InlineData("--constant wage", "no coefficient 'wage'")]
    [InlineData("--tests-only", "--test or --scan")]
    public void Bad_choices_end_with_status_2(string flags, string message)
    {
        CommandLine run = Run(flags.Split(' '));

        (run.Status, run.Output).Should().Be((2, ""));
        run.Error.Should().Contain(message);
    }

    private static JsonNode TestNamed(CommandLine run, string name) => run.Json["tests"].AsArray().Single(test => (string)test["name"] == name);

    private static CommandLine Run(params string[] flags) => RunWith(Files.Sample("us48.gal"), flags);

    private static CommandLine RunWith(string weights, params string[] flags) => CommandLine.Run(
    [
        "tvc-spd", "--data", Files.Sample("munnell.csv"), "--unit", "state", "--time", "year", "--periods", "1970:1974",
        "--formula", "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", "--spatial-lag", weights, "--format", "json", .. flags,
    ]);
}
