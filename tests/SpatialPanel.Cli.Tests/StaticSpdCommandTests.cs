using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public class StaticSpdCommandTests
{
    private static readonly string W = Files.Sample("us48.gal");

    [Fact]
    public void Unit_effects_are_the_default_and_have_impacts()
    {
        CommandLine run = Run("--spatial-lag", W, "--impacts");

        ((double)run.Coefficient("spatial_lag")["estimate"]).Should().BeApproximately(0.27469, 1e-5);
        ((double)run.Json["impacts"].AsArray().First(row => (string)row["term"] == "log(emp)")["total"]).Should().BeApproximately(0.86182, 1e-5);
    }

    [Theory]
    [InlineData("baltagi", 0.53888)]
    [InlineData("kkp", 0.52646)]
    public void Random_effects_take_an_error_form_and_a_test(string form, double error)
    {
        CommandLine run = Run("--spatial-error", W, "--effects", "random", "--error-form", form, "--hausman");
        JsonNode test = run.Json["tests"].AsArray()[0];

        ((double)run.Coefficient("spatial_error")["estimate"]).Should().BeApproximately(error, 1e-5);
        ((string)test["name"], (int)test["df"]).Should().Be(("hausman", 4));
        ((double)test["p_value"]).Should().BeLessThan(0.05);
    }

    [Fact]
    public void A_variance_of_other_effects_is_refused() => Run("--spatial-lag", W, "--variance", "gls").Status.Should().Be(2);

    private static CommandLine Run(params string[] flags) => CommandLine.Run(
        ["static", "--data", Files.Sample("munnell.csv"), "--unit", "state", "--time", "year", "--formula", "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", "--format", "json", .. flags]);
}
