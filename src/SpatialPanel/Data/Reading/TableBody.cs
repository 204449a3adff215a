namespace SpatialPanel.Data;

/// <summary>The data rows under a header. Titles, empty rows and remarks are passed over; a row that holds data never is.</summary>
internal sealed class TableBody : TableRows
{
    private readonly TableRows rows;
    private readonly TableHeader header;
    private readonly PanelRequest request;
    private readonly int[] keys;
    private readonly int named;
    private readonly List<int> skipped;
    private bool endsInPartOfRow;

    public TableBody(TableRows rows, TableHeader header, PanelRequest request)
        : base(rows.Origin)
    {
        (this.rows, this.header, this.request) = (rows, header, request);
        if (!header.HasKeys && Labels.Find(header.Names, request.Unit) >= 0 && header.Names.Count(name => PeriodParser.YearOf(name).Length > 0) > 2)
        {
            throw new BadInputException($"{Origin.Name} has no column '{request.Time}', but has years in the names of its columns: {Phrase.List(header.Names.Select(name => Labels.Clip(name)), 8)}. For a table with one row a unit, name its variables in Wide (--wide).") { File = Origin.File, Column = request.Time };
        }

        keys = [.. request.Keys.Select(key => Origin.Find(header.Names, key))];
        Count = header.Names.Length;
        named = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
        skipped = [.. header.Above.Select(row => row.Line)];
        foreach ((int line, string[] fields) in header.Above)
        {
            if (request.Options.Wide.Count == 0 && fields.Length >= named && keys.All(key => fields[key].Length > 0) && fields[keys[1]].Any(char.IsAsciiDigit) && fields.Count(text => TableHeader.IsNumber(text)) > 1)
            {
                throw Origin.Error(line, $"this looks like data, but the header comes later, at {header.Line}. Move the header to the top, or set HeaderLine (--header-line {header.Line}) to skip what is above it.");
            }
        }
    }

    public override bool Read()
    {
        while (rows.Read())
        {
            if (rows.Line > request.Options.LastLine)
            {
                return Finish(endsAbruptly: false);
            }

            if (rows.Line > header.Line && IsData())
            {
                (Line, endsInPartOfRow) = (rows.Line, false);
                return true;
            }
        }

        return Finish(rows.EndsAbruptly);
    }

    public override ReadOnlySpan<char> Text(int field) => field < rows.Count ? rows.Text(field) : [];

    public override bool TryNumber(int field, out double value)
    {
        value = 0;
        return field < rows.Count && rows.TryNumber(field, out value);
    }

    private bool IsData()
    {
        bool fits = rows.Count >= named && (rows.Count <= Count || rows.Texts().Skip(Count).All(text => text.Length == 0));
        if (fits && !Text(keys[0]).IsEmpty && Text(keys[^1]) is [not '#', ..] key && !key.SequenceEqual(header.Names[keys[^1]]) && (keys.Length > 1 || HasValueBesideKey()))
        {
            return true;
        }

        string[] fields = rows.Texts(), filled = [.. fields.Where(text => text.Length > 0)];
        bool isFence = filled is [['`', '`', '`', ..]];
        bool isRemark = (keys.Any(at => Text(at).IsEmpty) || filled.Length == 1 || filled is [['#', ..], ..]) && !filled.Any(text => TableHeader.IsNumber(text));
        if (isRemark || filled.SequenceEqual(header.Names.Where(name => name.Length > 0)))
        {
            endsInPartOfRow = filled.Length > 0 && !fits && !isFence;
            skipped.AddRange(filled.Length > 0 ? [rows.Line] : []);
            return false;
        }

        return fits ? true : throw rows.Error($"there {(rows.Count == 1 ? "is 1 field" : $"are {rows.Count} fields")}, but the header has {named}. " + (rows.Count < named
            ? "The file may be truncated; if the data end above this line, set LastLine (--last-line)."
            : "Put quotes around text and numbers that hold the delimiter."));
    }

    private bool HasValueBesideKey() => Enumerable.Range(0, Count).Any(field => field != keys[0] && !Text(field).IsEmpty);

    private bool Finish(bool endsAbruptly)
    {
        if (endsAbruptly && endsInPartOfRow)
        {
            throw Origin.Error(skipped[^1], "the file stops in the middle of a row, so it may be truncated. If this line is a remark, delete it or set LastLine (--last-line).");
        }

        if (skipped.Count > 0)
        {
            request.Notes.Add($"{Origin.Name}: skipped {Phrase.Count(skipped.Count, Origin.RowWord)} of titles or remarks ({Phrase.List(skipped.Select(line => Labels.Of(line)))}).");
        }

        if (endsAbruptly && Line > skipped.LastOrDefault())
        {
            request.Notes.Add($"{Origin.Describe(Line)} has no line break at its end. If the file was cut short, the last value is incomplete.");
        }

        return false;
    }
}
