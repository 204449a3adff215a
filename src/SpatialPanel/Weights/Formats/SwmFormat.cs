using System.Text;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>
/// ArcGIS's binary weights: a line of text, the number of units, a flag for row standardisation, and for each unit its
/// id and number of neighbours, then (if it has any) their ids, their weights and the row's unscaled sum.
/// </summary>
internal static class SwmFormat
{
    private const int HeaderLimit = 1 << 16;

    /// <summary>A line with a semicolon, a count, and a flag of 0 or 1.</summary>
    public static bool Resembles(Stream stream) => ReadHeader(stream) is { } header && header.Contains(';', StringComparison.Ordinal) && !header.Contains('\0', StringComparison.Ordinal)
        && stream.Length - stream.Position >= 8 && new BinaryReader(stream).ReadInt64() >> 32 is 0 or 1;

    public static SpatialWeights Read(WeightsFile file)
    {
        if (!Resembles(file.Bytes))
        {
            throw file.Error("this is not the header of an ArcGIS weights matrix. Export the file again, or name its format (--weights-format).");
        }

        bool oneWeightARow = ReadHeader(file.Bytes)!.Contains("FIXEDWEIGHTS@True", StringComparison.OrdinalIgnoreCase);
        using var reader = new BinaryReader(file.Bytes, Encoding.ASCII, leaveOpen: true);
        int size = file.DeclaredUnits(reader.ReadInt32(), null);
        _ = reader.ReadInt32();
        var table = new LinkTable(file);
        for (int record = 0; record < size; record++)
        {
            ReadRow(file, reader, table, size, oneWeightARow);
        }

        if (file.Bytes.Position < file.Bytes.Length)
        {
            throw file.Error($"the file goes on after the {Phrase.Count(size, "unit")} that its header declares. Export it again.");
        }

        table.RequireRecords();
        (IdList ids, CsrMatrix matrix) = table.Finish();
        return new SpatialWeights(ids, matrix);
    }

    private static void ReadRow(WeightsFile file, BinaryReader reader, LinkTable table, int size, bool oneWeightARow)
    {
        string id = UnitNames.Text(reader.ReadInt32());
        int unit = table.Record(id, 0), count = reader.ReadInt32();
        if (count < 0 || count > size || 4L * count > file.Bytes.Length)
        {
            throw file.Error($"unit {id} declares {count} neighbours among {Phrase.Count(size, "unit")}. The file is damaged; export it again.", unit: id);
        }

        int[] neighbours = [.. Enumerable.Range(0, count).Select(_ => table.Unit(UnitNames.Text(reader.ReadInt32()), 0))];
        double weight = 0;
        for (int k = 0; k < count; k++)
        {
            weight = k == 0 || !oneWeightARow ? reader.ReadDouble() : weight;
            table.Entries.Add(unit, neighbours[k], double.IsFinite(weight) ? weight : throw file.Error($"a weight of unit {id} is not a finite number. Export the file again.", unit: id), 0);
        }

        _ = count > 0 ? reader.ReadDouble() : 0;
    }

    private static string? ReadHeader(Stream stream)
    {
        var head = new byte[Math.Min(HeaderLimit, stream.Length)];
        stream.Position = 0;
        stream.ReadExactly(head);
        int end = Array.IndexOf(head, (byte)'\n');
        stream.Position = end + 1;
        return end < 0 ? null : Encoding.Latin1.GetString(head, 0, end);
    }
}
