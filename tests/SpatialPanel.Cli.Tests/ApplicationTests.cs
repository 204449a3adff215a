namespace SpatialPanel.Cli.Tests;

public class ApplicationTests
{
    [Fact]
    public void An_unknown_command_is_bad_input()
    {
        CommandLine run = CommandLine.Run("no-such-model");
        (run.Status, run.Output).Should().Be((2, ""));
        run.Error.Should().Contain("no-such-model");
    }

    [Fact]
    public void Help_states_the_exit_statuses() => CommandLine.Run("--help").Output.Should().Contain("2 bad input");
}
