using System.Text.Json.Nodes;

namespace SpatialPanel.Cli.Tests;

public sealed class WeightsCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_is_described_as_read_even_if_a_fit_would_refuse_it()
    {
        JsonNode json = Describe(folder.Write("w.kwt", "0 3 map id\n1 1 1\n1 2 0.5\n2 1 0.25\n3 3 1\n"));
        ((int)json["units"], (int)json["links"], (int)json["components"], (double)json["sum"]).Should().Be((3, 2, 2, 2.75));
        json["islands"].AsArray().GetValues<string>().Should().Equal("3");
        ((string)json["warnings"][0]).Should().Contain("--diagonal drop");
    }

    [Fact]
    public void The_flags_decide_on_a_diagonal_and_on_distances() =>
        ((double)Describe(folder.Write("w.gwt", "0 2 map id\n1 1 9\n1 2 4\n2 1 2\n"), "--diagonal", "drop", "--distances", "inverse")["sum"]).Should().Be(0.75);

    [Theory]
    [InlineData("w.gal")]
    [InlineData("w.gwt")]
    [InlineData("w.mtx")]
    public void A_converted_file_has_the_same_description(string name)
    {
        string copy = Path.Combine(folder.Path, name);
        Describe(Files.Sample("us48.gal"), "--convert", copy).ToJsonString().Should().Be(Describe(copy).ToJsonString());
    }

    [Theory]
    [InlineData("", 2, 1)]
    [InlineData("--snap 0.2", 4, 0)]
    [InlineData("--snap 0.2 --neighbor-order 2", 2, 1)]
    [InlineData("--islands nearest", 4, 0)]
    [InlineData("--islands drop", 2, 0)]
    [InlineData("--nearest 1", 3, 0)]
    [InlineData("--nearest 1 --symmetrize", 4, 0)]
    [InlineData("--band 115", 2, 1)]
    [InlineData("--inverse-distance 1 --band 1.5 --metric planar", 4, 0)]
    public void A_map_gives_the_weights_that_the_flags_ask_for(string flags, int links, int islands)
    {
        static string Square(string name, string left, string right) =>
            $$$"""{"properties":{"name":"{{{name}}}"},"geometry":{"type":"Polygon","coordinates":[[[{{{left}}},0],[{{{right}}},0],[{{{right}}},1],[{{{left}}},1]]]}}""";
        string map = folder.Write("map.geojson", $$"""{"features":[{{Square("a", "0", "1")}},{{Square("b", "1", "2")}},{{Square("c", "2.1", "3.1")}}]}""");
        JsonNode json = Describe([map, "--id", "name", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        ((int)json["links"], json["islands"].AsArray().Count).Should().Be((links, islands));
    }

    [Theory]
    [InlineData("--contiguity rook", "applies to maps")]
    [InlineData("--include-lower", "needs --neighbor-order")]
    [InlineData("--convert w.xyz", ".gal, .gwt")]
    [InlineData("--weights-format mtx", "line 1")]
    public void A_flag_that_cannot_be_followed_is_bad_input(string flags, string message)
    {
        CommandLine run = CommandLine.Run(["weights", Files.Sample("us48.gal"), .. flags.Split(' ')]);
        (run.Status, run.Output).Should().Be((2, ""));
        run.Error.Should().Contain(message);
    }

    private static JsonNode Describe(params string[] args) => CommandLine.Run(["weights", .. args, "--format", "json"]).Json;
}
