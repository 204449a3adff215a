using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Models.Stardl;

public sealed class StardlGoldenTests
{
    public static TheoryData<string> Cases => Golden.Cases("stardl");

    [SkippableTheory]
    [Trait("Category", "Golden")]
    [MemberData(nameof(Cases))]
    public void Every_output_matches(string name)
    {
        Golden golden = Golden.Open("stardl", name);
        foreach (JsonNode expected in golden.Expected["fits"].AsArray())
        {
            var check = new GoldenFit(golden, expected);
            foreach ((string key, JsonNode value) in expected.AsObject())
            {
                check.Check(key, value);
            }
        }
    }
}
