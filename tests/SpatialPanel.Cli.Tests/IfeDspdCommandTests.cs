using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public class IfeDspdCommandTests
{
    [Fact]
    public void Fits_a_window_of_a_real_panel()
    {
        CommandLine run = Munnell("--factors", "1", "--effects", "unit", "--format", "json");
        ((double)run.Coefficient("time_lag")["estimate"]).Should().BeApproximately(0.086, 5e-4);
        ((string)run.Json["model"], (string)run.Json["estimator"], (int)run.Json["factors"]).Should().Be(("ife-dspd", "m", 1));
    }

    [Fact]
    public void Chooses_the_factors_by_default_and_shows_the_candidates() =>
        Munnell("--most-factors", "1").Output.Should().Contain("0 (no root)").And.Contain("1 (chosen)");

    [Theory]
    [InlineData(3, "no stable root", "--factors", "0")]
    [InlineData(2, "at most 4 factors", "--factors", "5")]
    [InlineData(2, "auto or a whole number", "--factors", "two")]
    [InlineData(2, "only to --factors auto", "--factors", "1", "--penalty", "as-printed")]
    [InlineData(2, "a lag and a file", "--further-lag", "w.gal")]
    public void Says_why_there_is_no_result(int status, string words, params string[] flags)
    {
        CommandLine run = Munnell(flags);
        (run.Status, run.Output).Should().Be((status, ""));
        run.Error.Should().Contain(words);
    }

    [Fact]
    public void Reads_a_matrix_for_each_period()
    {
        using var folder = new TemporaryFolder();
        JsonNode fit = Expected("09-varying-all-three");
        List<string> flags = [];
        foreach ((string role, JsonNode term) in fit["spec"]["lag_terms"].AsObject().Concat(fit["spec"]["error_terms"].AsObject()).Where(term => term.Value["weights"] is not null))
        {
            flags.AddRange([$"--{role.Replace('_', '-')}", Path.Combine(folder.Path, $"{role}{{period}}.mtx")]);
            foreach ((string period, JsonNode file) in term["weights"].AsObject())
            {
                File.Copy(InCase("09-varying-all-three", (string)file), Path.Combine(folder.Path, $"{role}{period}.mtx"));
            }
        }

        ((double)Case("09-varying-all-three", [.. flags]).Coefficient("spatial_error")["estimate"]).Should().BeApproximately((double)fit["estimates"]["spatial_error"], 1e-6);
    }

    [Fact]
    public void Takes_further_lags_and_error_terms()
    {
        static string W(int number) => InCase("10-higher-order", $"w{number}.mtx");
        CommandLine run = Case(
            "10-higher-order", "--spatial-lag", W(1), "--space-time-lag", W(2), "--spatial-error", W(3), "--time-lags", "2",
            "--further-lag", $"0:{W(4)}", "--further-lag", $"2:{W(2)}", "--further-lag", $"1:{W(4)}", "--further-error", W(5));
        foreach ((string name, JsonNode value) in Expected("10-higher-order")["estimates"].AsObject())
        {
            ((double)run.Coefficient(name.Replace("_2", "2", StringComparison.Ordinal).Replace("_3", "3", StringComparison.Ordinal))["estimate"]).Should().BeApproximately((double)value, 1e-6);
        }
    }

    private static string InCase(string name, string file) => Path.Combine(Files.Repository, "tests", "golden", "ife-dspd", name, file);

    private static JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(InCase(name, "expected.json")))["fits"][0];

    private static CommandLine Case(string name, params string[] flags) => CommandLine.Run(
        ["ife-dspd", "--data", InCase(name, "panel.csv"), "--unit", "unit", "--time", "time", "--formula", "y ~ x1 + x2", "--standardize", "none", "--factors", "1", "--format", "json", .. flags]);

    private static CommandLine Munnell(params string[] flags) => CommandLine.Run(
    [
        "ife-dspd", "--data", Files.Sample("munnell.csv"), "--unit", "state", "--time", "year", "--periods", "1981:1986",
        "--formula", "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", "--spatial-lag", Files.Sample("us48.gal"), "--space-time-lag", Files.Sample("us48.gal"), .. flags,
    ]);
}
