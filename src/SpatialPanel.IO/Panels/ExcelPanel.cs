using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using SpatialPanel.Data;

namespace SpatialPanel.IO.Panels;

/// <summary>Finds the sheet that holds a panel, and reads it as a text file is read.</summary>
internal static class ExcelPanel
{
    public const long LargestUnpacked = 4L << 30;

    public static PanelData Read(Stream stream, string path, PanelRequest request)
    {
        var origin = new RowOrigin(path, []) { RowWord = "row" };
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true, FallbackEncoding = request.Options.Encoding is { } name ? TextFile.Named(name) : TextFile.Legacy };
        using IExcelDataReader book = Guarded(path, () => ExcelReaderFactory.CreateReader(CheckedArchive(stream, path), configuration));
        List<(string Name, TableHeader? Header)> sheets = [];
        for (bool more = book.ResultsCount > 0; more; more = Guarded(path, book.NextResult))
        {
            sheets.Add((book.Name ?? "", TableHeader.Find(new ObjectRows(origin, Rows(book, path)), request)));
        }

        int chosen = Choose(sheets, path, request);
        Guarded(path, () =>
        {
            book.Reset();
            return Enumerable.Range(0, chosen).All(_ => book.NextResult());
        });
        if (sheets.Count > 1 && request.Options.Sheet is null)
        {
            request.Notes.Add($"{path}: read the sheet '{sheets[chosen].Name}'.");
        }

        return request.Read(new ObjectRows(origin, Rows(book, path)), sheets[chosen].Header!);
    }

    private static int Choose(List<(string Name, TableHeader? Header)> sheets, string path, PanelRequest request)
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name.Trim())];
        BadInputException Refusal(string fault) => new($"{path} {fault}") { File = path };
        if (request.Options.Sheet is { } wanted)
        {
            int at = Labels.Find(names, wanted);
            return at >= 0 && sheets[at].Header is not null ? at : throw Refusal($"has no sheet '{wanted}' with data. Its sheets are {Phrase.List(names, 20)}.");
        }

        int[] filled = [.. Enumerable.Range(0, names.Length).Where(at => sheets[at].Header is not null)];
        return (filled.Where(at => sheets[at].Header!.HasKeys).ToArray(), filled) switch
        {
            ([int only], _) => only,
            (_, [int only]) => only,
            (_, []) => throw Refusal("is empty. It needs a header, and a row for each unit and period."),
            ([], _) => throw Refusal($"has no sheet with the columns {string.Join(" and ", request.Keys)}. Its sheets are {Phrase.List(names, 20)}; set Sheet (--sheet) to see the columns of one."),
            var (several, _) => throw Refusal($"has a panel on each of the sheets {Phrase.List(several.Select(at => names[at]), 20)}. Choose one with Sheet (--sheet)."),
        };
    }

    private static IEnumerator<object?[]> Rows(IExcelDataReader sheet, string path)
    {
        object?[] row = new object?[Guarded(path, () => sheet.FieldCount) is <= PanelLimits.Columns and int width ? width : throw Damaged(path, null)];
        bool Fill()
        {
            bool found = sheet.Read();
            for (int column = 0; found && column < row.Length; column++)
            {
                row[column] = Value(sheet, column);
            }

            return found;
        }

        while (Guarded(path, Fill))
        {
            yield return Array.TrueForAll(row, value => value is null) ? [] : row;
        }
    }

    // A code such as 01001 is stored as 1001 with the format 00000, and what the sheet shows is the id.
    private static object? Value(IExcelDataReader sheet, int column) =>
        sheet.GetValue(column) is var value && value is double number && double.IsInteger(number) && sheet.GetNumberFormatString(column) is ['0', '0', ..] format && !format.AsSpan().ContainsAnyExcept('0')
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : value;

    private static Stream CheckedArchive(Stream stream, string path)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > LargestUnpacked)
            {
                throw new BadInputException($"{path} unpacks to more than the limit of 4 GiB. Save the sheet as CSV.") { File = path };
            }
        }

        stream.Position = 0;
        return stream;
    }

    // The library meets damage with exceptions of many kinds.
    private static T Guarded<T>(string path, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw Damaged(path, error);
        }
    }

    private static BadInputException Damaged(string path, Exception? cause) =>
        new($"{path} cannot be read as an Excel workbook: it is truncated, damaged, protected by a password or of another kind. Save it again, or give a text file the extension .csv.", cause) { File = path };
}
