using System.Globalization;

namespace SpatialPanel.Weights;

/// <summary>
/// The fields of each line that has any, trimmed and unquoted. Empty fields at the end of a line, and lines that
/// start with "# " above the data, are passed over.
/// </summary>
internal sealed class FieldReader(WeightsFile file, LineReader lines, char separator)
{
    /// <summary>As a separator: any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const char DosEndOfFile = '\u001a';

    private readonly WeightParser weights = new(separator);
    private readonly List<(int Start, int Length)> fields = [];
    private Memory<char> line;
    private bool started;

    public WeightsFile File => file;

    public int Count => fields.Count;

    public int Line => lines.Number;

    /// <summary>Whether the last line with fields had no line break, so that it may have been cut anywhere.</summary>
    public bool EndedAbruptly { get; private set; }

    public ReadOnlySpan<char> this[int index] => line.Span.Slice(fields[index].Start, fields[index].Length);

    public bool Next() => NextAbove('\0', null);

    /// <summary>Moves on, handing lines that start with <paramref name="mark"/> to <paramref name="comment"/>.</summary>
    public bool NextAbove(char mark, Action<string>? comment)
    {
        while (lines.TryRead(out line))
        {
            line = line.TrimEnd(DosEndOfFile);
            ReadOnlySpan<char> content = line.Span.TrimStart();
            if (content.IsEmpty || (!started && (IsComment(content) || content.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))))
            {
                continue;
            }

            if (comment is not null && content[0] == mark)
            {
                comment(content.ToString());
            }
            else if (Split())
            {
                (started, EndedAbruptly) = (true, lines.IsUnterminated);
                return true;
            }
        }

        fields.Clear();
        weights.Finish(file);
        return false;
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line is ['#'] or ['#', ' ' or '\t' or '#', ..];

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => UnitNames.Canonical(this[index].ToString()))];

    public double Weight(int index) => Weight(this[index], Line, index);

    public double Weight(ReadOnlySpan<char> field, int lineNumber, int index) => weights.TryParse(field, lineNumber, out double value)
        ? value
        : throw file.Error($"field {index + 1} is {(field.IsEmpty ? "empty" : $"'{field}'")}, but a weight must be a finite number. Use 0 where there is no link.", lineNumber);

    public long Whole(int index, string meaning) => long.TryParse(this[index], NumberStyles.None, CultureInfo.InvariantCulture, out long value)
        ? value
        : throw Error($"{meaning} must be a whole number within the limits, not '{this[index]}'.");

    /// <summary>The current line must have this many fields, which <paramref name="layout"/> describes.</summary>
    public void Expect(int count, string layout)
    {
        if (Count != count)
        {
            throw Error($"expected {Phrase.Count(count, "field")} ({layout}) but found {Phrase.Integer(Count)}. {(lines.IsUnterminated ? "The file seems to be cut short." : "Correct the line; an id with a space or separator needs quotes.")}");
        }
    }

    public BadInputException Error(string problem) => file.Error(problem, Line);

    private bool Split()
    {
        fields.Clear();
        Span<char> all = line.Span;
        int used = 0;
        for (int at = SkipSpace(all, 0); at < all.Length; at = SkipSpace(all, at + 1))
        {
            int start = at;
            int length = all[at] == '"' ? Unquote(all, ref at) : Plain(all, ref at);
            fields.Add(length <= WeightsLimits.FieldLength
                ? (start, length)
                : throw Error($"field {Count + 1} is past the limit of {Phrase.Integer(WeightsLimits.FieldLength)} characters. Check that this is a weights file."));
            used = length > 0 ? Count : used;
        }

        fields.RemoveRange(used, Count - used);
        return used > 0;
    }

    private int SkipSpace(ReadOnlySpan<char> all, int at)
    {
        while (at < all.Length && char.IsWhiteSpace(all[at]) && (all[at] != separator || separator == Blanks))
        {
            at++;
        }

        return at;
    }

    private bool Separates(char letter) => separator == Blanks ? char.IsWhiteSpace(letter) : letter == separator;

    private int Plain(ReadOnlySpan<char> all, ref int at)
    {
        int start = at, end = at;
        while (end < all.Length && !Separates(all[end]))
        {
            end++;
        }

        at = end;
        return separator == Blanks ? end - start : all[start..end].TrimEnd().Length;
    }

    // Moves the content to the field's start, with each doubled quote made single.
    private int Unquote(Span<char> all, ref int at)
    {
        int start = at, length = 0;
        for (at++; at < all.Length; at++)
        {
            if (all[at] == '"' && (++at == all.Length || all[at] != '"'))
            {
                ReadOnlySpan<char> content = all.Slice(start, length).Trim();
                content.CopyTo(all[start..]);
                return Plain(all, ref at) == 0 ? content.Length : throw Error($"field {Count + 1} has text after its closing quote. Correct the quotes.");
            }

            all[start + length++] = all[at];
        }

        throw Error($"the quote in field {Count + 1} is not closed. Close it, or copy the file again if it is cut short.");
    }
}
