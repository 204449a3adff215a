using System.Net;
using System.Text.RegularExpressions;

namespace SpatialPanel.Cli.Tests;

public partial class ReportTests
{
    private static readonly string[] Fit =
        ["fe-sdpd", "--data", Files.Sample("munnell.csv"), "--unit", "state", "--time", "year", "--periods", "1981:1986", "--formula", "log(gsp) ~ log(emp)", "--spatial-lag", Files.Sample("us48.geojson"), "--id", "state"];

    public static TheoryData<string> Commands => [.. CommandNames().Matches(CommandLine.Run("--help").Output.Split("Commands:")[1]).Select(match => match.Groups[1].Value)];

    [Fact]
    public void A_report_is_written_beside_the_same_output()
    {
        using var folder = new TemporaryFolder();
        string page = Path.Combine(folder.Path, "report.html");
        CommandLine.Run([.. Fit, "--score-interval", "--report", page]).Should().Be(CommandLine.Run([.. Fit, "--score-interval"])).And.Match<CommandLine>(run => run.Status == 0);
        WebUtility.HtmlDecode(File.ReadAllText(page)).Should().ContainAll("spatialpanel fe-sdpd --data", "--formula 'log(gsp) ~ log(emp)'", "<title>Score test", "<title>Unit effects");
    }

    [Theory]
    [InlineData("panel.csv", "ends in .html")]
    [InlineData("no-such-folder/report.html", "folder does not exist")]
    public void An_unusable_name_is_refused_before_the_fit(string name, string reason)
    {
        CommandLine run = CommandLine.Run([.. Fit, "--report", name]);
        (run.Status, run.Output).Should().Be((2, ""));
        run.Error.Should().Contain(reason);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_command_has_an_example_that_runs_on_the_sample_data(string command)
    {
        using var folder = new TemporaryFolder();
        string help = CommandLine.Run(command, "--help").Output, page = Path.Combine(folder.Path, "report.html");
        string example = help.Split('\n').Select(line => line.Trim()).First(line => line.StartsWith($"spatialpanel {command} ", StringComparison.Ordinal));
        IEnumerable<string> words = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(example).Skip(1).Select(word => File.Exists(Files.Sample(word)) ? Files.Sample(word) : word);
        bool reports = help.Contains("--report", StringComparison.Ordinal);
        CommandLine run = CommandLine.Run([.. words, .. reports ? ["--report", page] : (string[])[]]);
        run.Status.Should().Be(0, run.Error);
        File.Exists(page).Should().Be(reports);
    }

    [GeneratedRegex(@"^  ([a-z][a-z-]+) ", RegexOptions.Multiline)]
    private static partial Regex CommandNames();
}
