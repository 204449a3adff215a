using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Diagnostics;

/// <summary>One file of a peer package's results, with the panel and formula that it is about.</summary>
internal sealed record PeerCases(JsonObject File, PanelData Panel, SpatialWeights W)
{
    public IEnumerable<JsonNode> Cases => File["cases"].AsArray();

    /// <summary>The peer's name of each regressor, and ours.</summary>
    public Dictionary<string, string> Terms => File["data"]["regressors"].AsObject().ToDictionary(entry => entry.Key, entry => (string)entry.Value);

    public string Formula => $"{(string)File["data"]["response"].AsObject().Single().Value} ~ {string.Join(" + ", Terms.Values)}";

    public static PeerCases Open(string package, string data) =>
        data == "munnell" ? new(Golden.Peer($"{package}_{data}"), Files.Munnell(), Files.Us48()) : new(Golden.Peer($"{package}_{data}"), Files.Cigarettes(), Files.Us46());

    public static Effects EffectsOf(JsonNode options) => (string)options["effect"] switch { "individual" => Effects.Unit, "twoways" => Effects.TwoWay, _ => Effects.None };
}
