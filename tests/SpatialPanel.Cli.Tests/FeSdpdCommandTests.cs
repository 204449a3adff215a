using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public class FeSdpdCommandTests
{
    private const string Production = "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp";

    [Fact]
    public void The_default_fit_is_the_quick_starts()
    {
        CommandLine run = Munnell("--periods", "1981:1986", "--format", "json");
        ((string)run.Json["model"], (string)run.Json["estimator"], (string)run.Json["variance"]).Should().Be(("fe-sdpd", "robust", "pairwise"));
        ((double)run.Coefficient("time_lag")["estimate"]).Should().BeApproximately(0.616, 6e-4);
        ((double)run.Coefficient("space_time_lag")["std_error"]).Should().BeApproximately(0.0737, 1e-4);
    }

    [Theory]
    [InlineData("qml", "hessian")]
    [InlineData("homoskedastic", "opmd")]
    [InlineData("robust-full", "opmd-unit")]
    [InlineData("robust", "opmd-averaged")]
    [InlineData("robust", "plugin")]
    public void A_named_estimator_and_variance_are_honoured(string estimator, string variance)
    {
        CommandLine run = Munnell("--periods", "1981:1986", "--estimator", estimator, "--variance", variance, "--effects", "two-way", "--format", "json");
        ((string)run.Json["estimator"], (string)run.Json["variance"]).Should().Be((estimator, variance));
        ((double)run.Coefficient("time_effect_diff[1983]")["std_error"]).Should().BePositive();
    }

    [Fact]
    public void No_root_exits_with_three_unless_the_score_interval_is_asked_for()
    {
        string[] cigarettes =
        [
            "fe-sdpd", "--data", Files.Sample("cigarettes.csv"), "--unit", "state", "--time", "year", "--periods", "1986:1992",
            "--formula", "log(sales) ~ price + log(ndi)", "--spatial-lag", Files.Sample("us46.gal"), "--effects", "two-way", "--format", "json",
        ];
        CommandLine plain = CommandLine.Run(cigarettes);
        (plain.Status, plain.Output).Should().Be((3, ""));
        plain.Error.Should().Contain("too persistent").And.Contain("--score-interval");
        JsonNode json = CommandLine.Run([.. cigarettes, "--score-interval"]).Json;
        json["coefficients"].AsArray().Should().BeEmpty();
        ((string)json["warnings"][0]).Should().Contain("no stable root");
        ((double)json["score_interval"]["pieces"][0]["lower"]).Should().BeApproximately(0.35, 0.01);
    }

    [Fact]
    public void With_a_root_the_score_interval_follows_the_fit()
    {
        JsonNode json = Munnell("--periods", "1981:1986", "--score-interval", "--format", "json").Json;
        json["coefficients"].AsArray().Should().HaveCount(8);
        JsonNode piece = json["score_interval"]["pieces"][0];
        0.616.Should().BeInRange((double)piece["lower"], (double)piece["upper"]);
    }

    [Theory]
    [InlineData("Too few periods", "--periods", "1985:1986")]
    [InlineData("is for QML", "--variance", "hessian")]
    [InlineData("two-way", "--effects", "random")]
    [InlineData("QML", "--estimator", "qml", "--score-interval")]
    public void Bad_flags_exit_with_two(string culprit, params string[] flags) => ShouldBeRefused(Munnell(flags), culprit);

    [Theory]
    [InlineData("log(gsp) ~ capital", "capital")]
    [InlineData("log(gsp) ~ unemp + C(state)", "absorbed")]
    public void Bad_formulas_exit_with_two(string formula, string culprit) => ShouldBeRefused(Run(Files.Sample("munnell.csv"), formula), culprit);

    [Theory]
    [InlineData("missing row", "AZ")]
    [InlineData("repeated row", "AZ")]
    [InlineData("missing value", "unemp")]
    [InlineData("gap", "1976")]
    [InlineData("stranger", "ZZ")]
    public void Bad_files_exit_with_two(string fault, string culprit)
    {
        string[] lines = File.ReadAllLines(Files.Sample("munnell.csv"));
        string row = lines.Single(line => line.StartsWith("AZ,1975,", StringComparison.Ordinal));
        IEnumerable<string> damaged = fault switch
        {
            "missing row" => lines.Where(line => line != row),
            "repeated row" => lines.Append(row),
            "missing value" => lines.Select(line => line == row ? line[..(line.LastIndexOf(',') + 1)] : line),
            "gap" => lines.Where(line => line.Split(',')[1] != "1975"),
            _ => lines.Select(line => line.Replace("AZ,", "ZZ,", StringComparison.Ordinal)),
        };
        using var folder = new TemporaryFolder();
        ShouldBeRefused(Run(folder.Write("panel.csv", string.Join('\n', damaged)), Production), culprit);
    }

    private static void ShouldBeRefused(CommandLine run, string culprit)
    {
        (run.Status, run.Output).Should().Be((2, ""));
        run.Error.Should().Contain(culprit);
    }

    private static CommandLine Munnell(params string[] flags) => Run(Files.Sample("munnell.csv"), Production, flags);

    private static CommandLine Run(string data, string formula, params string[] flags) => CommandLine.Run(
        ["fe-sdpd", "--data", data, "--unit", "state", "--time", "year", "--formula", formula, "--spatial-lag", Files.Sample("us48.gal"), "--space-time-lag", Files.Sample("us48.gal"), .. flags]);
}
