using System.Text;

namespace SpatialPanel.Reporting;

/// <summary>Plain text in aligned columns.</summary>
internal static class TextFormat
{
    private const int LineWidth = 100;

    public static string Render(Report report)
    {
        var text = new StringBuilder().Append(report.Title).Append('\n');
        int width = report.Facts.Select(fact => fact.Name.Length).DefaultIfEmpty().Max() + 2;
        foreach ((string name, string value) in report.Facts)
        {
            AppendWrapped(text, name.PadRight(width), value);
        }

        foreach (ReportTable table in report.Tables)
        {
            Append(text.Append('\n'), table);
        }

        text.Append(report.Warnings.Count > 0 ? "\n" : "");
        foreach (string warning in report.Warnings)
        {
            AppendWrapped(text, "Warning: ", warning);
        }

        return text.ToString().Trim('\n');
    }

    private static void Append(StringBuilder text, ReportTable table)
    {
        int[] widths = [.. table.Headers.Select((header, j) => table.Rows.Select(row => row[j].Text.Length).Append(header.Length).Max())];
        bool[] numeric = [.. widths.Select((_, j) => table.IsNumeric(j))];
        string Line(IEnumerable<string> cells) => string.Join("  ", cells.Select((cell, j) => numeric[j] ? cell.PadLeft(widths[j]) : cell.PadRight(widths[j]))).TrimEnd() + "\n";
        text.Append(table.Title.Length > 0 ? table.Title + "\n" : "").Append(widths.Length > 0 ? Line(table.Headers) : "");
        foreach (IReadOnlyList<Cell> row in table.Rows)
        {
            text.Append(Line(row.Select(cell => cell.Text)));
        }

        foreach (string note in table.Notes)
        {
            AppendWrapped(text, "", note);
        }
    }

    private static void AppendWrapped(StringBuilder text, string lead, string sentence)
    {
        int column = lead.Length;
        text.Append(lead);
        foreach (string word in sentence.Split(' '))
        {
            if (column > lead.Length)
            {
                bool breaks = column + 1 + word.Length > LineWidth;
                text.Append(breaks ? "\n" + new string(' ', lead.Length) : " ");
                column = breaks ? lead.Length : column + 1;
            }

            text.Append(word);
            column += word.Length;
        }

        text.Append('\n');
    }
}
