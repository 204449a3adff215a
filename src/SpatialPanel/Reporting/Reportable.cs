using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The formats in which a result can be written.</summary>
public enum ReportFormat
{
    /// <summary>Aligned plain text.</summary>
    Text,

    /// <summary>JSON, with every number at full precision.</summary>
    Json,

    /// <summary>Markdown with pipe tables.</summary>
    Markdown,

    /// <summary>A LaTeX fragment that needs no package.</summary>
    Latex,

    /// <summary>One rectangular comma-separated table, with every number at full precision.</summary>
    Csv,
}

/// <summary>A result that can write itself as a summary in each <see cref="ReportFormat"/>.</summary>
public abstract class Reportable
{
    private protected Reportable()
    {
    }

    /// <summary>The summary as plain text.</summary>
    public string Summary() => Render(ReportFormat.Text);

    /// <summary>The summary in a format. The text is the same on every machine and in every culture.</summary>
    public string Render(ReportFormat format) => RenderAll([this], format);

    /// <summary>
    /// Several results as one document, with each warning once: one after another, or as one CSV table or one JSON object. In JSON, lists under
    /// one key are joined and otherwise the first result's value stands, so use <see cref="FitComparison"/> for several fits.
    /// </summary>
    public static string RenderAll(IEnumerable<Reportable> results, ReportFormat format)
    {
        ArgumentNullException.ThrowIfNull(results);
        HashSet<string> warned = [];
        IEnumerable<Report> reports = results.Select(result => result.Describe()).Select(report => report with { Warnings = [.. report.Warnings.Where(warned.Add)] });
        string InTurn(Func<Report, string> render) => string.Join("\n\n", reports.Select(render));
        return format switch
        {
            ReportFormat.Text => InTurn(TextFormat.Render),
            ReportFormat.Markdown => InTurn(MarkdownFormat.Render),
            ReportFormat.Latex => InTurn(LatexFormat.Render),
            ReportFormat.Csv => CsvFormat.Render([.. reports]),
            ReportFormat.Json => Json.Render(Json.Merge(results.Select(result => result.ToJsonObject()))),
            _ => throw new BadInputException($"{format} is not a report format."),
        };
    }

    /// <summary>The <see cref="Summary"/>.</summary>
    public sealed override string ToString() => Summary();

    internal abstract Report Describe();

    /// <summary>An object whose top-level keys name this kind of result, so that several can be merged into one.</summary>
    internal abstract JsonObject ToJsonObject();
}
