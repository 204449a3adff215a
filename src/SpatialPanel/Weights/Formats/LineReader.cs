namespace SpatialPanel.Weights;

/// <summary>Lines of bounded length, ended by LF, CRLF or CR, without a string for each.</summary>
internal sealed class LineReader(WeightsFile file, TextReader text)
{
    private char[] buffer = new char[1 << 14];
    private int next;
    private int filled;
    private bool afterReturn;

    /// <summary>Counted from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the current line is the file's last and has no line break.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>The next line, valid until the following call.</summary>
    public bool TryRead(out Memory<char> line)
    {
        if (afterReturn && (next < filled || Fill()) && buffer[next] == '\n')
        {
            next++;
        }

        int length;
        while ((length = buffer.AsSpan(next..filled).IndexOfAny('\n', '\r')) < 0 && Fill())
        {
        }

        IsUnterminated = length < 0;
        line = buffer.AsMemory(next, IsUnterminated ? filled - next : length);
        afterReturn = !IsUnterminated && buffer[next + length] == '\r';
        next += line.Length + (IsUnterminated ? 0 : 1);
        Number++;
        return !IsUnterminated || !line.IsEmpty;
    }

    private bool Fill()
    {
        buffer.AsSpan(next..filled).CopyTo(buffer);
        (filled, next) = (filled - next, 0);
        if (filled == buffer.Length)
        {
            Array.Resize(ref buffer, filled < WeightsLimits.LineLength
                ? 2 * filled
                : throw file.Error($"the line is past the limit of {Phrase.Integer(WeightsLimits.LineLength)} characters. Check that this is a weights file.", Number + 1));
        }

        int fresh = text.ReadBlock(buffer.AsSpan(filled));
        filled += fresh;
        return fresh > 0;
    }
}
