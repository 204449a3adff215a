using System.Net;
using System.Text;
using SpatialPanel.Plots.Drawing;
using SpatialPanel.Reporting;

namespace SpatialPanel.Plots.Html;

/// <summary>Builds HTML. Every piece of text is escaped here, and the page's policy forbids scripts and requests besides.</summary>
internal sealed class Page
{
    private const int MostRows = 2_000;
    private const int WideFigure = 760;
    private const int NarrowFigure = 360;

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private int figures;

    public void Section(string heading, string? style = null)
    {
        sections.Add(heading);
        string start = $"<section id=\"s{sections.Count}\"{(style is null ? "" : $" class=\"{style}\"")}>\n";
        body.Append(sections.Count > 1 ? "</section>\n" : "").Append(start);
        Text("h2", heading);
    }

    public void Text(string tag, string text) => body.Append(Element(tag, text)).Append('\n');

    public void List(IEnumerable<string> items) => body.Append("<ul>\n").AppendJoin('\n', items.Select(item => Element("li", item))).Append("\n</ul>\n");

    public void Facts(IEnumerable<(string Name, string Value)> facts) => body.Append("<dl>\n").AppendJoin('\n', facts.Select(fact => Element("dt", fact.Name) + Element("dd", fact.Value))).Append("\n</dl>\n");

    public void Table(ReportTable table)
    {
        if (table.Title.Length > 0)
        {
            Text("h3", table.Title);
        }

        if (table.Headers.Count > 0)
        {
            string[] styles = [.. table.Headers.Select((_, j) => table.IsNumeric(j) ? " class=\"n\"" : "")];
            string Row(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select((cell, j) => Element(tag, cell, styles[j])))}</tr>\n";
            body.Append("<div class=\"table\" tabindex=\"0\"><table>\n<thead>").Append(Row("th", table.Headers)).Append("</thead>\n<tbody>\n");
            body.AppendJoin("", table.Rows.Take(MostRows).Select(row => Row("td", row.Select(cell => cell.Text)))).Append("</tbody></table></div>\n");
        }

        string[] cut = table.Rows.Count > MostRows ? [$"These are the first {Phrase.Integer(MostRows)} of {Phrase.Integer(table.Rows.Count)} rows. The CSV and JSON formats hold them all."] : [];
        body.AppendJoin("", cut.Concat(table.Notes).Select(note => Element("p", note, " class=\"note\"") + "\n"));
    }

    /// <summary>Drawn twice, since a wide figure that is shrunk to a phone cannot be read; the style sheet shows one.</summary>
    public void Figure(Figure figure)
    {
        Sheet sheet = figure.WithNote("").Sheet;
        string Drawn(string style, int width) => $"<div class=\"{style}\">{Svg.Of(sheet, width, sheet.NaturalHeight(width), $"f{++figures}-")}</div>\n";
        body.Append("<figure>\n").Append(Drawn("wide", WideFigure)).Append(Drawn("narrow", NarrowFigure)).Append(Element("figcaption", figure.Note)).Append("\n</figure>\n");
    }

    public string Finish(string title) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        {Element("title", title)}
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        {Element("h1", title)}
        <nav>{string.Join(' ', sections.Select((heading, index) => Element("a", heading, $" href=\"#s{index + 1}\"")))}</nav>
        <main>
        {body}</section>
        </main>
        </body>
        </html>

        """;

    private static string Element(string tag, string text, string attributes = "") => $"<{tag}{attributes}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
