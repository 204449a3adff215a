using System.Text.RegularExpressions;

namespace SpatialPanel.Reporting;

/// <summary>CommonMark with pipe tables.</summary>
internal static partial class MarkdownFormat
{
    public static string Render(Report report) => string.Join("\n\n", ((string[])[
        Heading("##", report.Title),
        string.Join("\n", report.Facts.Select(fact => $"- **{Escape(fact.Name)}:** {Escape(fact.Value)}")),
        .. report.Tables.SelectMany(table => (string[])[Heading("###", table.Title), Table(table), .. table.Notes.Select(Paragraph)]),
        .. report.Warnings.Select(warning => $"**Warning:** {Escape(warning)}"),
    ]).Where(block => block.Length > 0));

    private static string Heading(string marks, string title) => title.Length == 0 ? "" : $"{marks} {Escape(title)}";

    private static string Paragraph(string text) => BlockMarker().Replace(Escape(text).TrimStart(), @"\$0");

    private static string Table(ReportTable table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        return table.Headers.Count == 0 ? "" : string.Join("\n", [
            Line(table.Headers.Select(Escape)),
            Line(table.Headers.Select((_, column) => table.IsNumeric(column) ? "--:" : ":--")),
            .. table.Rows.Select(row => Line(row.Select(cell => Escape(cell.Text)))),
        ]);
    }

    private static string Escape(string text) => Markup().Replace(text, match => char.IsControl(match.Value[0]) ? " " : @"\" + match.Value);

    // An underscore inside a word, as in time_lag, is never emphasis.
    [GeneratedRegex(@"[\\`*\[\]<>|&~$#\p{Cc}]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^[-+=]|(?<=^\d+)[.)]")]
    private static partial Regex BlockMarker();
}
