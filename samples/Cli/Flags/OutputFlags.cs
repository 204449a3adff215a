using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpatialPanel.Cli;

/// <summary>The flag that chooses the format, and the printing of results in it.</summary>
internal sealed class OutputFlags
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Choice<ReportFormat> format = new("--format", "The format of the results.", [.. Enum.GetValues<ReportFormat>().Select(value => (value.ToString().ToLowerInvariant(), value))]);

    public IEnumerable<Option> Options => [format];

    public void Print(IReadOnlyList<Reportable> results, ParseResult parsed, Terminal terminal)
    {
        ReportFormat chosen = format.In(parsed);
        string[] parts = [.. results.Select(result => result.Render(chosen))];
        terminal.Output.Write((chosen == ReportFormat.Json && parts.Length > 1 ? Merge(parts) : string.Join("\n\n", parts)) + "\n");
    }

    // One object for the whole run: lists under one key are joined, and otherwise the first result's value stands.
    private static string Merge(string[] parts)
    {
        var merged = new JsonObject();
        foreach ((string key, JsonNode? value) in parts.SelectMany(part => JsonNode.Parse(part)!.AsObject()))
        {
            if (merged[key] is JsonArray list && value is JsonArray more)
            {
                foreach (JsonNode? item in more.Where(item => key != "warnings" || !list.Any(known => JsonNode.DeepEquals(known, item))))
                {
                    list.Add(item?.DeepClone());
                }
            }
            else
            {
                merged.TryAdd(key, value?.DeepClone());
            }
        }

        return merged.ToJsonString(Readable);
    }
}
