using System.Text;

namespace SpatialPanel.Data;

/// <summary>The one place where input files are opened and their text is decoded.</summary>
internal static class TextFile
{
    private const int Chunk = 1 << 16;
    private const char Fault = '\uFDD0';

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>UTF-8 in which a stray byte becomes a code point that no text holds.</summary>
    public static Encoding PatchedUtf8 { get; } = Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new DecoderReplacementFallback(Fault.ToString()));

    /// <summary>Western European Windows, which holds Latin-1 too: what text is taken to be when it is not Unicode.</summary>
    public static Encoding Legacy => Encoding.GetEncoding(1252);

    /// <summary>Runs <paramref name="read"/> on the file's text, without a byte-order mark.</summary>
    /// <param name="path">The file.</param>
    /// <param name="read">Consumes the text. Errors of reading and decoding inside it become bad input too.</param>
    /// <param name="encoding">A name such as "windows-1250", for a file that has no mark; null to detect it.</param>
    public static T Read<T>(string path, Func<TextReader, T> read, string? encoding = null) =>
        ReadBytes(path, stream => read(Decode(stream, Detect(stream, path, encoding))));

    /// <summary>Runs <paramref name="read"/> on a seekable stream of the file; errors of reading become bad input.</summary>
    public static T ReadBytes<T>(string path, Func<Stream, T> read) => ReadBytes(path, () => Open(path), read);

    /// <summary>The same for a stream from elsewhere, which <paramref name="path"/> only names.</summary>
    public static T ReadBytes<T>(string path, Func<Stream> open, Func<Stream, T> read)
    {
        try
        {
            using Stream stream = open();
            return read(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or DecoderFallbackException)
        {
            string fault = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "does not exist. Check the name and the working folder.",
                EndOfStreamException => "ends too early: it is truncated or damaged. Save or copy it again.",
                DecoderFallbackException => "holds bytes that are not text in its encoding. Save it again as UTF-8.",
                _ => Directory.Exists(path) ? "is a folder, not a file." : $"cannot be read: {error.Message}",
            };
            throw new BadInputException($"{path} {fault}", error) { File = path };
        }
    }

    /// <summary>The text from the start of the stream, which stays open.</summary>
    public static TextReader Decode(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, Chunk, leaveOpen: true);
    }

    /// <summary>The named encoding; else the mark's, UTF-16 by its zero bytes, UTF-8 if nearly all of it is, or <see cref="Legacy"/>.</summary>
    public static Encoding Detect(Stream stream, string path, string? encoding = null)
    {
        if (encoding is not null)
        {
            return Named(encoding);
        }

        Span<byte> head = stackalloc byte[1024];
        stream.Position = 0;
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        string? binary = head switch
        {
            [0x50, 0x4B, 3, 4, ..] => "a zip archive or an Excel workbook",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
            [0x1F, 0x8B, ..] => "compressed with gzip",
            _ => head.StartsWith("<stata_dta>"u8) ? "a Stata data file" : null,
        };
        Encoding? unicode = binary is null ? Marked(head) ?? UnmarkedUtf16(head) : null;
        if (unicode is null && (binary is not null || (head.Contains((byte)0) && head.ContainsAnyInRange((byte)1, (byte)8))))
        {
            throw new BadInputException($"{path} is not a text file{(binary is null ? "" : $": it is {binary}")}. Give it its right extension, or save it as text.") { File = path };
        }

        return unicode ?? Utf8OrLegacy(stream);
    }

    /// <summary>An encoding by name or code-page number, which throws on bytes that it does not have.</summary>
    public static Encoding Named(string name)
    {
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return number.Length is > 0 and < 6 && number.All(char.IsAsciiDigit)
                ? Encoding.GetEncoding(int.Parse(number, System.Globalization.CultureInfo.InvariantCulture), EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"'{name}' is not a known encoding. Try utf-8, utf-16, windows-1250, windows-1252, macintosh or shift_jis.", error);
        }
    }

    private static Stream Open(string path)
    {
        if (string.IsNullOrEmpty(path) || path.Contains('\0', StringComparison.Ordinal))
        {
            throw new BadInputException("The file name is empty or not valid.");
        }

        // A spreadsheet program may have the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, Chunk);
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            var piped = new MemoryStream();
            file.CopyTo(piped);
            piped.Position = 0;
            return piped;
        }
    }

    private static Encoding? Marked(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, true),
        [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, true, true),
        [0xFF, 0xFE, ..] => new UnicodeEncoding(false, true, true),
        [0xFE, 0xFF, ..] => new UnicodeEncoding(true, true, true),
        _ => null,
    };

    // Digits and delimiters have a zero high byte, so the zeros fall on every other position.
    private static UnicodeEncoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int[] zeros = [0, 0];
        for (int at = 0; at < head.Length; at++)
        {
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        }

        return zeros.Max() * 4 > head.Length && zeros.Min() * 10 < zeros.Max() ? new UnicodeEncoding(zeros[0] > zeros[1], false, true) : null;
    }

    // Text in a code page seldom forms UTF-8 sequences by chance, so a file with many of them and few faults is damaged UTF-8.
    private static Encoding Utf8OrLegacy(Stream stream)
    {
        const int SequencesPerFault = 4;
        (long sequences, long faults) = (0, 0);
        using TextReader text = Decode(stream, PatchedUtf8);
        char[] chars = new char[Chunk];
        while (text.Read(chars) is > 0 and int count)
        {
            foreach (char c in Ascii.IsValid(chars.AsSpan(0, count)) ? [] : chars.AsSpan(0, count))
            {
                faults += c == Fault ? 1 : 0;
                sequences += c > 127 && c != Fault ? 1 : 0;
            }
        }

        return faults == 0 ? StrictUtf8 : sequences > SequencesPerFault * faults ? PatchedUtf8 : Legacy;
    }
}
