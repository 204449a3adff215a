namespace SpatialPanel.Cli.Tests;

public class MonteCarloCommandTests
{
    [Theory]
    [InlineData("fe-sdpd")]
    [InlineData("ife-dspd")]
    [InlineData("tvc-spd")]
    [InlineData("error-sdpd")]
    [InlineData("stardl")]
    public void Ranges_merge_into_exactly_one_run(string model)
    {
        using var folder = new TemporaryFolder();
        string early = Path.Combine(folder.Path, "early.json"), late = Path.Combine(folder.Path, "late.json");
        CommandLine.Run("monte-carlo", "--model", model, "--replications", "2:4", "--checkpoint", late, "--threads", "1").Status.Should().Be(0);
        CommandLine.Run("monte-carlo", "--model", model, "--replications", "0:2", "--checkpoint", early).Status.Should().Be(0);
        CommandLine whole = CommandLine.Run("monte-carlo", "--model", model, "--replications", "0:4", "--format", "json");
        whole.Json["estimates"].AsArray().Should().NotBeEmpty();
        CommandLine.Run("monte-carlo", "--merge", late, early, "--format", "json").Output.Should().Be(whole.Output);
    }

    [Theory]
    [InlineData("5:2")]
    [InlineData("500")]
    public void A_bad_range_is_bad_input(string range)
    {
        CommandLine run = CommandLine.Run("monte-carlo", "--model", "fe-sdpd", "--replications", range);
        run.Status.Should().Be(2);
        run.Error.Should().Contain("0:500");
    }
}
