using System.CommandLine;
using System.CommandLine.Parsing;
using SpatialPanel.IO;
using SpatialPanel.Plots;

namespace SpatialPanel.Cli;

/// <summary>The flag that also writes a model's results as a web page.</summary>
internal sealed class ReportFlags
{
    private readonly Option<string> report = new("--report") { Description = "Also write a self-contained page with tables and figures; with maps, if a W comes from one.", HelpName = "FILE.html" };

    public IEnumerable<Option> Options => [report];

    /// <summary>Refuses, before the fit, a name that cannot work or that might be an input's.</summary>
    public void Check(ParseResult parsed)
    {
        string? fault = parsed.GetValue(report) is not { } path ? null
            : Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm") ? $"--report takes a name that ends in .html, not '{path}'."
            : Path.GetDirectoryName(path) is { Length: > 0 } folder && !Directory.Exists(folder) ? $"Cannot write {path}: its folder does not exist."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    public void Write(IReadOnlyList<Reportable> results, ParseResult parsed, RoleFlags roles)
    {
        if (parsed.GetValue(report) is not { } path)
        {
            return;
        }

        string? mapFile = roles.Paths(parsed, results.OfType<FitResult>().FirstOrDefault()?.Periods ?? []).FirstOrDefault(UnitMap.IsMapFile);

        // Without --id a map's units are numbers, which need not be the panel's.
        UnitMap? map = mapFile is not null && parsed.GetValue<string>("--id") is { } id ? UnitMap.Read(mapFile, id, parsed.GetValue<string>("--weights-encoding")) : null;
        new HtmlReport([.. results]) { Map = map, Command = string.Join(' ', parsed.Tokens.Select(Quoted).Prepend("spatialpanel")) }.Save(path);
    }

    // As a POSIX shell reads it.
    private static string Quoted(Token token) => token.Value.Length > 0 && token.Value.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:,=+".Contains(letter, StringComparison.Ordinal))
        ? token.Value
        : $"'{token.Value.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
