using System.Text;

namespace SpatialPanel.Data;

/// <summary>Reads a panel from delimited text, with the delimiter under which the header names the unit and time columns.</summary>
internal static class CsvPanel
{
    public static PanelData Read(Stream stream, string path, PanelRequest request)
    {
        var origin = new RowOrigin(path, []);
        Encoding encoding = TextFile.Detect(stream, path, request.Options.Encoding);
        if (request.Options.Encoding is null && encoding.CodePage == TextFile.Legacy.CodePage)
        {
            request.Notes.Add($"{path} is not UTF-8, and was read as windows-1252. If names look wrong, set Encoding (--encoding).");
        }

        if (ReferenceEquals(encoding, TextFile.PatchedUtf8))
        {
            request.Notes.Add($"{path} is UTF-8 but for a few bytes, which could not be read. If names look wrong, save it again or set Encoding (--encoding).");
        }

        DelimitedRows Open(char delimiter) => new(origin, TextFile.Decode(stream, encoding), delimiter);
        (char chosen, TableHeader header) = ChooseDelimiter(Open, path, request);
        using DelimitedRows rows = Open(chosen);
        return request.Read(rows, header, commaDelimited: chosen == ',');
    }

    private static (char, TableHeader) ChooseDelimiter(Func<char, DelimitedRows> open, string path, PanelRequest request)
    {
        List<(char Delimiter, TableHeader Header)> readings = [];
        BadInputException? fault = null;
        foreach (char delimiter in request.Options.Delimiter?.ToString() ?? ",;\t| ")
        {
            try
            {
                // Titles and names hold spaces too, so a space is the last resort.
                using DelimitedRows rows = open(delimiter);
                if (TableHeader.Find(rows, request) is { } header && (delimiter != ' ' || readings.Count == 0 || (header.HasKeys && !readings.Any(other => other.Header.HasKeys) && !header.Names.Any(IsDelimited))))
                {
                    readings.Add((delimiter, header));
                }
            }
            catch (BadInputException error)
            {
                fault ??= error;
            }
        }

        return readings.Count > 0 && (fault is null || readings.Any(reading => reading.Header.HasKeys))
            ? readings.MaxBy(reading => reading.Header.Score)
            : throw fault ?? new BadInputException($"{path} is empty{(request.Options.HeaderLine is int line ? $" from line {line}" : "")}. It needs a header, and a row for each unit and period.") { File = path };
    }

    private static bool IsDelimited(string name) => name.AsSpan().ContainsAny(",;\t");
}
