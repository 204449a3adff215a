using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpatialPanel.Reporting;

/// <summary>The pieces of the JSON output. Numbers keep every digit; one that does not exist is null.</summary>
internal static class Json
{
    public const int SchemaVersion = 1;

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Render(JsonObject json)
    {
        json.Insert(0, "schema_version", SchemaVersion);
        return json.ToJsonString(Readable);
    }

    /// <summary>Lists under one key are joined, with each warning once; otherwise the first object's value stands.</summary>
    public static JsonObject Merge(IEnumerable<JsonObject> parts)
    {
        var merged = new JsonObject();
        foreach (JsonObject part in parts)
        {
            KeyValuePair<string, JsonNode?>[] entries = [.. part];
            part.Clear();
            foreach ((string key, JsonNode? value) in entries)
            {
                if (!merged.TryAdd(key, value) && merged[key] is JsonArray list && value is JsonArray more)
                {
                    foreach (JsonNode? item in more.Where(item => key != "warnings" || !list.Any(known => JsonNode.DeepEquals(known, item))))
                    {
                        list.Add(item?.DeepClone());
                    }
                }
            }
        }

        return merged;
    }

    public static JsonNode? Number(double? value) => value is double number && double.IsFinite(number) ? number : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    public static JsonObject Of(IEnumerable<KeyValuePair<string, double>> values) => new(values.Select(entry => KeyValuePair.Create(entry.Key, Number(entry.Value))));

    public static JsonObject Of(Coefficient c) => new()
    {
        ["name"] = c.Name,
        ["estimate"] = Number(c.Estimate),
        ["std_error"] = Number(c.StdError),
        ["z"] = Number(c.Z),
        ["p_value"] = Number(c.PValue),
        ["lower"] = Number(c.Lower),
        ["upper"] = Number(c.Upper),
    };

    public static JsonObject Of(TestResult test) => new()
    {
        ["name"] = test.Name,
        ["hypothesis"] = test.Hypothesis,
        ["statistic"] = Number(test.Statistic),
        ["df"] = test.DegreesOfFreedom,
        ["p_value"] = Number(test.PValue),
        ["invalid_reason"] = test.InvalidReason,
    };
}
