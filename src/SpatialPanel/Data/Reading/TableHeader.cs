namespace SpatialPanel.Data;

/// <summary>Where a table's header stands, judged from its first rows.</summary>
/// <param name="Line">The header's line.</param>
/// <param name="Names">A name for each field of a data row; empty for row names and other unnamed fields.</param>
/// <param name="HasKeys">Whether it names the unit and time columns. If not, it is a best guess, for the message.</param>
/// <param name="Above">The rows above it that are not empty.</param>
internal sealed record TableHeader(int Line, string[] Names, bool HasKeys, IReadOnlyList<(int Line, string[] Fields)> Above)
{
    private const int SampleCharacters = 2_000_000;

    /// <summary>Of several readings of one file, the one with the highest score is right.</summary>
    public (bool, int) Score => (HasKeys, Filled(Names));

    /// <summary>Null if the table is empty.</summary>
    public static TableHeader? Find(TableRows rows, PanelRequest request)
    {
        List<(int Line, string[] Fields)> sample = Sample(rows, request.Options.HeaderLine);
        if (sample.Count == 0)
        {
            return null;
        }

        bool NamesKeys(string[] fields) => fields.Length > 1 && request.Keys.All(key => Labels.Find(fields, key) >= 0);
        (int line, string[] names) = request.Options.HeaderLine is null ? sample.MaxBy(row => (NamesKeys(row.Fields), row.Fields.Count(IsWord))) : sample[0];
        string[][] below = [.. sample.Where(row => row.Line > line && Filled(row.Fields) > 1).Select(row => row.Fields)];
        return new TableHeader(line, HasRowNames(names.Length, below) ? ["", .. names] : names, NamesKeys(names), [.. sample.TakeWhile(row => row.Line < line)]);
    }

    public static bool IsNumber(ReadOnlySpan<char> field) => NumberText.Parse(field, out _) != Spelling.Text;

    private static bool IsWord(string field) => field.Length > 0 && !IsNumber(field);

    private static int Filled(string[] fields) => fields.Count(field => field.Length > 0);

    // R's write.table starts each row with a distinct name, for which the header has no field.
    private static bool HasRowNames(int names, string[][] rows) =>
        rows.Any(row => row[^1].Length > 0) && rows.All(row => row.Length == names + 1) && rows.DistinctBy(row => row[0]).Count() == rows.Length;

    private static List<(int Line, string[] Fields)> Sample(TableRows rows, int? firstLine)
    {
        List<(int Line, string[] Fields)> sample = [];
        try
        {
            for (long size = 0; sample.Count < PanelLimits.TitleRows && size < SampleCharacters && rows.Read();)
            {
                if (rows.Line >= (firstLine ?? 1) && rows.Texts() is var fields && Filled(fields) > 0)
                {
                    sample.Add((rows.Line, fields));
                    size += fields.Sum(field => field.Length + 1L);
                }
            }
        }
        catch (BadInputException) when (sample.Count > 0)
        {
            // Reading the whole table meets this fault again, unless it came from trying the wrong delimiter.
        }

        return sample;
    }
}
