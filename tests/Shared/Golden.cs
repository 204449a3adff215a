using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Support;

/// <summary>
/// Reference cases in root/model/case/expected.json; the variable SPATIALPANEL_GOLDEN names another root. Golden tests are
/// [SkippableTheory] with [Trait("Category", "Golden")], take their data from <see cref="Cases"/> and start with <see cref="Open"/>.
/// </summary>
internal sealed class Golden
{
    private const string NoCase = "(none)";

    private readonly Dictionary<string, SpatialWeights> weights = [];

    private Golden(string folder) => (Folder, Expected) = (folder, JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).AsObject());

    public static string Root { get; } = Environment.GetEnvironmentVariable("SPATIALPANEL_GOLDEN") is { Length: > 0 } root
        ? Path.GetFullPath(root, Files.Repository)
        : Path.Combine(Files.Repository, "tests", "golden");

    public string Folder { get; }

    public JsonObject Expected { get; }

    public PanelData Panel => field ??= PanelData.ReadCsv(Path.Combine(Folder, "panel.csv"), "unit", "time");

    public static TheoryData<string> Cases(string model)
    {
        string folder = Path.Combine(Root, model);
        string[] cases = Directory.Exists(folder) ? [.. Directory.GetDirectories(folder).Where(path => File.Exists(Path.Combine(path, "expected.json"))).Select(Path.GetFileName).Order()] : [];
        return new TheoryData<string>(cases.DefaultIfEmpty(NoCase));
    }

    public static Golden Open(string model, string name)
    {
        Skip.If(name == NoCase, $"The golden root has no cases for {model}.");
        return new Golden(Path.Combine(Root, model, name));
    }

    /// <summary>A file of what a peer package returned, such as "splm_cigar".</summary>
    public static JsonObject Peer(string name)
    {
        string file = Path.Combine(Root, "peers", name + ".json");
        Skip.IfNot(File.Exists(file), $"The golden root has no peers/{name}.json.");
        return JsonNode.Parse(File.ReadAllText(file)).AsObject();
    }

    /// <summary>Fails on a key that the harness does not know, since ignoring it would test another model than the one meant.</summary>
    public static void RequireKnownKeys(JsonNode node, params string[] known) =>
        node.AsObject().Select(entry => entry.Key).Except(known).Should().BeEmpty("the harness must understand every key");

    public static Dictionary<string, double?> Numbers(JsonNode node) => node.AsObject().ToDictionary(entry => entry.Key, entry => (double?)entry.Value);

    /// <summary>The fit has exactly these coefficients, each within an absolute tolerance.</summary>
    public static void CheckEstimates(FitResult fit, JsonNode expected, double tolerance = 1e-6)
    {
        fit.Coefficients.Names.Should().BeEquivalentTo(Numbers(expected).Keys);
        foreach ((string name, double? value) in Numbers(expected))
        {
            fit.Coefficients[name].Estimate.Should().BeApproximately(value.Value, tolerance, $"that is the estimate of {name}");
        }
    }

    /// <summary>Each listed standard error is within a relative tolerance, or null where none is expected.</summary>
    public static void CheckStdErrors(FitResult fit, JsonNode expected, double tolerance = 1e-4)
    {
        foreach ((string name, double? value) in Numbers(expected))
        {
            fit.Coefficients[name].StdError.Should().BeApproximately(value, tolerance * (value ?? 0), $"that is the standard error of {name}");
        }
    }

    /// <summary>A weights file of the case, as it stands; null for a null name.</summary>
    public SpatialWeights Weights(JsonNode file) => (string)file is not { } name ? null
        : weights.TryGetValue(name, out SpatialWeights known) ? known
        : weights[name] = SpatialWeights.Read(Path.Combine(Folder, name));
}
