namespace SpatialPanel.Cli.Tests;

public sealed class WeightsFlagsTests : IDisposable
{
    private static readonly SpatialWeights Us48 = SpatialWeights.Read(Files.Sample("us48.gal"));
    private static readonly string[] Lines = File.ReadAllLines(Files.Sample("munnell.csv"));
    private static readonly double Expected = Estimate(Files.Sample("munnell.csv"), Files.Sample("us48.gal"));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sorted", "w.mtx")]
    [InlineData("appearance", "w.mtx")]
    [InlineData("sorted", "w.gal")]
    public void A_W_without_ids_needs_its_order_stated(string order, string name)
    {
        IEnumerable<string> rows = order == "sorted" ? Us48.Units.Order(StringComparer.Ordinal) : Files.Munnell().Units;
        string w = Save(SpatialWeights.FromMatrix(Us48.Subset(rows).ToMatrix()), name);
        Refusal(Files.Sample("munnell.csv"), w).Should().Contain("--weights-order");
        Estimate(Files.Sample("munnell.csv"), w, "--weights-order", order).Should().BeApproximately(Expected, 1e-12);
    }

    [Fact]
    public void Padding_is_named_and_then_ignored()
    {
        Dictionary<string, int> number = Us48.Units.Index().ToDictionary(unit => unit.Item, unit => 990 + unit.Index);
        string data = Panel(Lines.Skip(1).Select(line => $"{number[State(line)]}{line[State(line).Length..]}")), w = Save(Us48.WithIds(Us48.Units.Select(unit => $"{number[unit]:D5}")));
        Refusal(data, w).Should().Contain("'990' and '00990'").And.Contain("--ignore-id-padding");
        Estimate(data, w, "--ignore-id-padding").Should().BeApproximately(Expected, 1e-9);
    }

    [Fact]
    public void Subsetting_is_explicit_and_the_islands_that_it_leaves_are_one_decision()
    {
        // New Hampshire is Maine's only neighbour.
        string data = Without("NH"), w = Files.Sample("us48.gal");
        Refusal(data, w).Should().Contain("(NH)").And.Contain("--subset-weights");
        Fit(data, w, "--subset-weights").Json["warnings"].ToJsonString().Should().Contain("without neighbours").And.Contain("ME");
        Fit(data, w, "--subset-weights", "--islands", "keep").Json["warnings"].ToJsonString().Should().NotContain("without neighbours");
        CommandLine dropped = Fit(data, w, "--subset-weights", "--islands", "drop");
        dropped.Error.Should().Contain("dropped 1 of 47 units").And.Contain("ME");
        dropped.Output.Should().Be(Fit(Without("NH", "ME"), Save(Us48.Subset(Us48.Units.Except(["NH", "ME"])))).Output);
    }

    [Fact]
    public void Units_that_W_lacks_become_islands_on_request()
    {
        string w = Save(Us48.Subset(Us48.Units.Except(["ME"])));
        Refusal(Files.Sample("munnell.csv"), w).Should().Contain("--add-islands");
        Fit(Files.Sample("munnell.csv"), w, "--add-islands").Json["warnings"].ToJsonString().Should().Contain("ME");
    }

    [Fact]
    public void Distances_are_refused_until_a_flag_decides()
    {
        string w = folder.Write("w.gwt", "0 48 map state\n" + string.Concat(Us48.Units.SelectMany((unit, i) => Us48.NeighborsOf(unit).Keys.Select(other => $"{unit} {other} {100 + i}\n"))));
        Refusal(Files.Sample("munnell.csv"), w).Should().Contain("--distances");
        Estimate(Files.Sample("munnell.csv"), w, "--distances", "binary").Should().Be(Expected);
    }

    private static string State(string line) => line.Split(',')[0];

    private static CommandLine Fit(string data, string w, params string[] flags) => CommandLine.Run(
        ["fe-sdpd", "--data", data, "--unit", "state", "--time", "year", "--periods", "1981:1986", "--formula", "log(gsp) ~ log(emp)", "--estimator", "qml", "--spatial-lag", w, "--format", "json", .. flags]);

    private static double Estimate(string data, string w, params string[] flags) => (double)Fit(data, w, flags).Coefficient("spatial_lag")["estimate"];

    private static string Refusal(string data, string w) => Fit(data, w) is { Status: 2 } run ? run.Error : "not refused";

    private string Panel(IEnumerable<string> rows) => folder.Write(Path.GetRandomFileName() + ".csv", string.Join('\n', rows.Prepend(Lines[0])) + "\n");

    private string Without(params string[] states) => Panel(Lines.Skip(1).Where(line => !states.Contains(State(line))));

    private string Save(SpatialWeights w, string name = "w.gal")
    {
        w.Write(Path.Combine(folder.Path, name));
        return Path.Combine(folder.Path, name);
    }
}
