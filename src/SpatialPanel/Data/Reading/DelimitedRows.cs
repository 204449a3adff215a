using nietras.SeparatedValues;

namespace SpatialPanel.Data;

/// <summary>The rows of delimited text, trimmed and unquoted. A space as the delimiter stands for any run of spaces.</summary>
internal sealed class DelimitedRows(RowOrigin origin, TextReader text, char delimiter) : TableRows(origin), IDisposable
{
    private readonly EndWatcher watcher = new(text);
    private SepReader? reader;
    private char[] chars = [];
    private int[] ends = [0];
    private int nextLine = 1;

    public override bool EndsAbruptly => watcher.Last is not ('\n' or '\r' or '\u001A');

    public override bool Read()
    {
        Line = nextLine;
        try
        {
            reader ??= new SepReaderOptions(new Sep(delimiter)) { HasHeader = false, DisableColCountCheck = true }.From(watcher);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw Error("this line is longer than the limit of 16 million characters. Look for a quote that is not closed.");
        }

        SepReader.Row row = reader.Current;
        bool hasQuotes = row.Span.Contains('"');
        nextLine += 1 + (hasQuotes ? row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n") : 0);
        Split(row, hasQuotes);
        return true;
    }

    public override ReadOnlySpan<char> Text(int field) => chars.AsSpan(ends[field], ends[field + 1] - ends[field]);

    public void Dispose()
    {
        reader?.Dispose();
        watcher.Dispose();
    }

    private void Split(SepReader.Row row, bool hasQuotes)
    {
        if (row.ColCount > PanelLimits.Columns)
        {
            throw Error($"there are {Phrase.Count(row.ColCount, "field")}; the limit is {Phrase.Integer(PanelLimits.Columns)}.");
        }

        chars = chars.Length < row.Span.Length ? new char[2 * row.Span.Length] : chars;
        ends = ends.Length <= row.ColCount ? new int[row.ColCount + 1] : ends;
        Count = 0;
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> field = Labels.Trim(row[column].Span);
            if (field.IsEmpty && delimiter == ' ')
            {
                continue;
            }

            field = hasQuotes && field.Contains('"') ? Unquoted(field) : field;
            if (field.Length > PanelLimits.FieldLength)
            {
                throw Error($"a field has {Phrase.Count(field.Length, "character")}; the limit is {Phrase.Integer(PanelLimits.FieldLength)}. Remove that column.");
            }

            field.CopyTo(chars.AsSpan(ends[Count]));
            ends[Count + 1] = ends[Count] + field.Length;
            Count++;
        }
    }

    private ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> field)
    {
        // ="01001" is how an export keeps a spreadsheet from dropping the zero.
        ReadOnlySpan<char> quoted = field.StartsWith("=\"") ? field[1..] : field;
        if (quoted is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            return Labels.Trim(inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner);
        }

        // A stray quote would swallow the fields and lines after it.
        return field.Count('"') % 2 == 0 && !field.ContainsAny(delimiter, '\n', '\r')
            ? field
            : throw Error($"a quote is not closed, or stands inside a field, at {Labels.Clip(field)} If the file is not truncated, put the field in quotes and double the quotes inside it.");
    }

    private sealed class EndWatcher(TextReader inner) : TextReader
    {
        public char Last { get; private set; } = '\n';

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int count = inner.Read(buffer);
            Last = buffer[..count].TrimEnd(" \t") is [.., char last] ? last : Last;
            return count;
        }
    }
}
