using System.Text.Json;
using System.Text.Json.Serialization;

namespace SpatialPanel.Simulation;

/// <summary>The partial-results file: JSON with a format version, the study's identity and every replication at full precision.</summary>
internal static class MonteCarloFile
{
    private const string Format = "spatialpanel-monte-carlo";
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Layout = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static void Write(string path, StudyIdentity study, IEnumerable<Replication> replications)
    {
        var contents = new Contents(Format, FormatVersion, study, [.. replications.OrderBy(replication => replication.Number)]);
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, contents, Layout));
    }

    public static (StudyIdentity Study, IReadOnlyList<Replication> Replications) Read(string path)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            if (JsonSerializer.Deserialize<Header>(bytes, Layout) is { Format: Format, FormatVersion: > FormatVersion and int version })
            {
                throw new BadInputException($"{path} has format version {version}, from a later release; this one reads version {FormatVersion}. Upgrade SpatialPanel.") { File = path };
            }

            return JsonSerializer.Deserialize<Contents>(bytes, Layout) is { Format: Format, FormatVersion: FormatVersion } contents && IsWhole(contents)
                ? (contents.Study, contents.Replications)
                : throw new JsonException("Its contents are not those of one study.");
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{path} cannot be read as Monte Carlo results: {error.Message}", error) { File = path };
        }
    }

    private static bool IsWhole(Contents contents) =>
        contents.Replications.Count > 0
        && contents.Replications.All(replication => replication is { Number: >= 0 } && replication.Outcomes.Count == contents.Study.Methods.Count
            && replication.Outcomes.All(outcome => outcome is not null && outcome.Estimates.All(e => e is not null) && outcome.Events.All(e => e is not null)))
        && contents.Replications.DistinctBy(replication => replication.Number).Count() == contents.Replications.Count;

    private sealed record Header(string Format, int FormatVersion);

    private sealed record Contents(string Format, int FormatVersion, StudyIdentity Study, IReadOnlyList<Replication> Replications);
}
