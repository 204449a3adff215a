using System.Text;
using System.Text.Unicode;
using SpatialPanel.Data;

namespace SpatialPanel.IO.Panels;

/// <summary>The bytes of a Stata file. Every length that the file declares is checked against what is left of it.</summary>
internal sealed class StataInput(Stream stream, string path, Encoding? encoding)
{
    private readonly long length = stream.Length;

    public string Path => path;

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => stream.Position;
        set => stream.Position = value;
    }

    public long Remaining => length - stream.Position;

    public BadInputException Error(string fault) => new($"{path} {fault}") { File = path };

    public BadInputException Damaged(string detail) => Error($"is truncated or damaged: {detail}. Save or copy it again.");

    /// <summary>The size of <paramref name="count"/> items, which must all lie ahead.</summary>
    public long Require(long count, long size = 1) =>
        count >= 0 && (size == 0 || count <= Remaining / size) ? count * size : throw Damaged("it declares more than it holds");

    public void Skip(long count, long size = 1) => stream.Position += Require(count, size);

    public void Fill(Span<byte> bytes) => stream.ReadExactly(bytes);

    public byte[] Bytes(long count)
    {
        byte[] bytes = new byte[Require(count) <= Array.MaxLength ? count : throw Damaged("a field is too long")];
        Fill(bytes);
        return bytes;
    }

    public long Unsigned(int size) => Unsigned(Bytes(size));

    public long Unsigned(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int at = 0; at < bytes.Length; at++)
        {
            value = (value << 8) | bytes[IsBigEndian ? at : bytes.Length - 1 - at];
        }

        return value;
    }

    public string Text(long width) => Text(Bytes(width));

    /// <summary>Up to the first zero byte. Before format 118 text is in the writer's code page, which the file does not name.</summary>
    public string Text(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes;
        return (encoding ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : TextFile.Legacy)).GetString(bytes);
    }

    /// <summary>Moves past a marker if it comes next.</summary>
    public bool Take(string marker)
    {
        long start = Position;
        bool found = Remaining >= marker.Length && Ascii.Equals(Bytes(marker.Length), marker);
        Position = found ? Position : start;
        return found;
    }

    public void Expect(string marker)
    {
        if (!Take(marker))
        {
            throw Damaged($"{marker} is not where it belongs");
        }
    }
}
