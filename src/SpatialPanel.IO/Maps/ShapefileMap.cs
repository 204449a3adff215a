using System.Globalization;
using System.Text;
using System.Text.Unicode;
using NetTopologySuite.IO.Esri.Dbf;
using SpatialPanel.Data;

namespace SpatialPanel.IO.Maps;

/// <summary>Joins the files of a shapefile: shapes from the .shp, ids from the .dbf and the kind of coordinates from the .prj.</summary>
internal static class ShapefileMap
{
    public static MapContent Read(string path, string? idField, string? encoding)
    {
        List<MapPoint[][]> shapes = TextFile.ReadBytes(path, stream => ShpRecords.Read(path, stream));
        bool? isGeographic = Beside(path, ".prj") is { } projection ? TextFile.Read(projection, text => text.ReadToEnd()).TrimStart().StartsWith("GEO", StringComparison.OrdinalIgnoreCase) : null;
        if (Beside(path, ".dbf") is not { } table)
        {
            return idField is null ? new MapContent(shapes, null, isGeographic) : throw MapContent.Error(path, $"the field {idField} is kept in {Path.ChangeExtension(Path.GetFileName(path), ".dbf")}, which is missing. Copy it beside the .shp file.");
        }

        List<(string? Id, bool IsDeleted)> rows = TextFile.ReadBytes(table, stream => ReadRows(table, stream, idField, EncodingOf(path, stream, encoding), shapes.Count));
        return new MapContent([.. shapes.Where((_, k) => !rows[k].IsDeleted)], idField is null ? null : [.. rows.Where(row => !row.IsDeleted).Select(row => row.Id)], isGeographic);
    }

    private static List<(string?, bool)> ReadRows(string path, Stream stream, string? idField, Encoding? encoding, int shapes)
    {
        try
        {
            using var table = new DbfReader(stream, encoding);
            if (table.RecordCount != shapes || stream.Position + ((long)shapes * table.RecordSize) > stream.Length)
            {
                throw MapContent.Error(path, $"the table does not have a whole row for each of {Phrase.Count(shapes, "shape")}. Copy or export the shapefile again.");
            }

            string? field = idField is null ? null : MapContent.FindField(path, [.. table.Fields.Select(one => one.Name)], idField);
            List<(string?, bool)> rows = [];
            while (table.Read(out bool deleted))
            {
                rows.Add((field is null ? null : Text(table.Fields[field].Value), deleted));
            }

            return rows;
        }
        catch (Exception error) when (error is not (SpatialPanelException or OutOfMemoryException))
        {
            // The library reports damage with many kinds of exception.
            throw MapContent.Error(path, $"this is not a readable dBASE table ({error.Message.TrimEnd('.')}). Export the shapefile again.", error);
        }
    }

    private static string? Text(object? value) => value is double or decimal or float
        ? ((IFormattable)value).ToString("0.###############", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture);

    // The caller's, the .cpg file's, UTF-8 if the rows are valid as that, the table's own mark (null), or Western European.
    private static Encoding? EncodingOf(string path, Stream table, string? named)
    {
        named ??= Beside(path, ".cpg") is { } file ? TextFile.Read(file, text => text.ReadToEnd()).Trim() : null;
        if (!string.IsNullOrEmpty(named))
        {
            string page = named.Replace("ANSI", "", StringComparison.OrdinalIgnoreCase).Trim();
            return page.Length == 0 || page.Equals("system", StringComparison.OrdinalIgnoreCase) ? TextFile.Legacy
                : TextFile.Named(page.StartsWith("8859", StringComparison.Ordinal) ? $"iso-8859-{page[4..].TrimStart('-', '_')}" : page);
        }

        const int HeaderLengthAt = 8, CodePageAt = 29;
        var bytes = new byte[Math.Clamp(table.Length, 32, Array.MaxLength)];
        table.ReadExactly(bytes);
        int rows = Math.Min(bytes.Length, bytes[HeaderLengthAt] + (bytes[HeaderLengthAt + 1] << 8));
        return Utf8.IsValid(bytes.AsSpan(rows)) ? Encoding.UTF8 : bytes[CodePageAt] is 0 or 0x57 ? TextFile.Legacy : null;
    }

    private static string? Beside(string path, string extension) => new[] { extension, extension.ToUpperInvariant() }.Select(one => Path.ChangeExtension(path, one)).FirstOrDefault(File.Exists);
}
