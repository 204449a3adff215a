using System.Globalization;
using System.Text;

namespace SpatialPanel.Reporting;

/// <summary>
/// One rectangular table (RFC 4180), so that any reader takes it. The first column names the section, the tables share
/// the columns that have one header, and facts, notes and warnings follow with their words in the last column.
/// </summary>
internal static class CsvFormat
{
    private const string NameColumn = "name";

    public static string Render(IReadOnlyList<Report> reports)
    {
        List<(string Header, int Repeat)> columns = [.. reports.SelectMany(report => report.Tables).SelectMany(KeysOf).Prepend((NameColumn, 0)).Distinct()];
        var text = new StringBuilder().AppendJoin(',', ["section", .. columns.Select(column => Quote(column.Header)), "text"]);
        foreach (Report report in reports)
        {
            foreach (ReportTable table in report.Tables)
            {
                int[] places = [.. KeysOf(table).Select(key => columns.IndexOf(key))];
                foreach (IReadOnlyList<Cell> row in table.Rows)
                {
                    var fields = new string?[columns.Count + 1];
                    foreach ((int place, Cell cell) in places.Zip(row))
                    {
                        fields[place] = cell.Value?.ToString("R", CultureInfo.InvariantCulture) ?? (cell is { IsNumeric: true, Text: "-" } ? "" : Quote(cell.DataText ?? cell.Text));
                    }

                    text.Append('\n').Append(Quote(table.Title.Length > 0 ? table.Title : report.Title)).Append(',').AppendJoin(',', fields);
                }
            }
        }

        foreach ((string section, string name, string words) in reports.SelectMany(Remarks))
        {
            text.Append('\n').Append(section).Append(',').Append(Quote(name)).Append(',', columns.Count).Append(Quote(words));
        }

        return text.ToString();
    }

    private static IEnumerable<(string Header, int Repeat)> KeysOf(ReportTable table)
    {
        string[] headers = [.. table.Headers.Select(header => header.Length == 0 ? NameColumn : header)];
        return headers.Select((header, column) => (header, headers.Take(column).Count(earlier => earlier == header)));
    }

    private static IEnumerable<(string Section, string Name, string Words)> Remarks(Report report) =>
    [
        .. report.Facts.Select(fact => ("fact", fact.Name, fact.Value)),
        .. report.Tables.SelectMany(table => table.Notes.Select(note => ("note", table.Title, note))),
        .. report.Warnings.Select(warning => ("warning", "", warning)),
    ];

    // Spreadsheets run a field that starts like a formula, quoted or not; a leading apostrophe keeps it text.
    private static string Quote(string text)
    {
        string safe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return safe.Any(letter => letter is ',' or ';' or '"' || char.IsControl(letter)) ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
