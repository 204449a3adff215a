using System.Text;

namespace SpatialPanel.Cli.Tests;

public sealed class PanelFlagsTests : IDisposable
{
    private static readonly string[][] Rows = [.. File.ReadLines(Files.Sample("munnell.csv")).Select(line => line.Split(',')).Where(row => row[1] == "year" || string.CompareOrdinal(row[1], "1981") >= 0)];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_European_export_gives_the_same_fit()
    {
        string text = "Bruttoprodukt;;\r\n" + string.Concat(Rows.Select(row => string.Join(';', row).Replace('.', ',') + "\r\n")) + "Summe;;1;1;1;1;1\r\n";
        string path = folder.Write("p.txt", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)]);
        Fit(path).Error.Should().Contain("--last-line 290");
        CommandLine run = Fit(path, "--last-line", "290", "--header-line", "2", "--delimiter", "semicolon", "--decimal", "comma");
        Estimates(run).Should().Be(Estimates(Fit(Write(Rows))));
    }

    [Fact]
    public void A_wide_table_gives_the_same_fit()
    {
        string[] header = ["state", .. Enumerable.Range(1981, 6).SelectMany(year => new[] { $"gsp{year}", $"emp_{year}" })];
        string path = Write(Rows.Skip(1).GroupBy(row => row[0]).Select(unit => (string[])[unit.Key, .. unit.SelectMany(row => new[] { row[2], row[5] })]).Prepend(header));
        Estimates(Fit(path, "--wide", "gsp,emp")).Should().Be(Estimates(Fit(Write(Rows))));
    }

    [Fact]
    public void Balancing_drops_a_unit_from_the_panel_and_W_and_says_so()
    {
        string path = Write(Rows.Select(row => row is ["OH", "1984", ..] ? [.. row[..5], "-999", row[6]] : row));
        Fit(path, "--missing", "-999").Error.Should().Contain("column 'emp' is missing for unit OH in period 1984").And.Contain("--balance");
        CommandLine run = Fit(path, "--missing", "-999", "--balance");
        run.Error.Should().Contain("dropped 1 of 48 units and 6 rows: OH (no emp in 1984)");
        run.Json["warnings"].ToJsonString().Should().Contain("dropped 1 of 48");
        Estimates(Fit(path, "--drop-units", "OH")).Should().Be(Estimates(run));
        Estimates(Fit(path, "--keep-units", string.Join(',', Rows.Select(row => row[0]).Except(["state", "OH"])))).Should().Be(Estimates(run));
        Estimates(Fit(Write(Rows.Where(row => row[0] != "OH")), "--subset-weights")).Should().Be(Estimates(run));
    }

    [Fact]
    public void A_gap_is_refused_unless_it_is_declared_or_outside_the_window()
    {
        string path = Write(Rows.Select(row => row[1] == "1981" ? [row[0], "1975", .. row[2..]] : row));
        Fit(path).Error.Should().Contain("gap in time between periods 1975 and 1982");
        Estimates(Fit(path, "--consecutive")).Should().Be(Estimates(Fit(Write(Rows))));
        Estimates(Fit(path, "--periods", "1982:")).Should().Be(Estimates(Fit(Write(Rows), "--periods", "1982:1986")));
    }

    [Theory]
    [InlineData("1990:1|1990:2|1990:3|1990:4|1991:1|1991:2", "--periods", "1990:1:1991:2")]
    [InlineData("1/9/1990|1/10/1990|1/11/1990|1/12/1990|1/1/1991|1/2/1991", "--date-order", "day-first")]
    public void Other_period_forms_give_the_same_fit(string labels, string flag, string value)
    {
        string path = Write(Rows.Skip(1).Select(row => (string[])[row[0], labels.Split('|')[row[1][^1] - '1'], .. row[2..]]).Prepend(Rows[0]));
        Estimates(Fit(path, flag, value)).Should().Be(Estimates(Fit(Write(Rows))));
    }

    [Theory]
    [InlineData("--periods", "1981", "FROM:TO")]
    [InlineData("--delimiter", "dots", "one character")]
    [InlineData("--encoding", "klingon", "not a known encoding")]
    [InlineData("--drop-units", "OH,XX", "no unit 'XX'")]
    [InlineData("--header-line", "0", "counted from 1")]
    public void A_bad_flag_is_bad_input(string flag, string value, string words)
    {
        CommandLine run = Fit(Write(Rows), flag, value);
        run.Status.Should().Be(2);
        run.Error.Should().Contain(words);
    }

    private static string Estimates(CommandLine run) => run.Json["coefficients"].ToJsonString();

    private static CommandLine Fit(string path, params string[] flags) => CommandLine.Run(
        ["fe-sdpd", "--data", path, "--unit", "state", "--time", "year", "--formula", "log(gsp) ~ log(emp)", "--spatial-lag", Files.Sample("us48.gal"), "--estimator", "qml", "--format", "json", .. flags]);

    private string Write(IEnumerable<string[]> rows) => folder.Write(Path.GetRandomFileName(), string.Concat(rows.Select(row => string.Join(',', row) + "\n")));
}
