using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Matrix Market (Boisvert, Pozo and Remington 1996). The format has no ids, so ours go in comments, one a line.</summary>
internal sealed class MatrixMarketFormat
{
    public const string Banner = "%%MatrixMarket";
    public const string IdComment = "%spatialpanel id ";
    public const string DistancesComment = "%spatialpanel distances";

    private readonly FieldReader fields;
    private readonly EntryList entries;
    private readonly bool isArray;
    private readonly bool isPattern;

    // The factor of an entry's mirror image: 0 general, 1 symmetric, -1 skew-symmetric.
    private readonly int mirror;

    private MatrixMarketFormat(FieldReader fields)
    {
        (this.fields, entries) = (fields, new EntryList(fields.File));
        string[] words = fields.Next() ? Array.ConvertAll(fields.ToArray(), word => word.ToLowerInvariant()) : [];
        if (words is not ["%%matrixmarket", "matrix", "coordinate" or "array", "real" or "double" or "integer" or "unsigned-integer" or "pattern", "general" or "symmetric" or "skew-symmetric"] or [_, _, "array", "pattern", _])
        {
            throw fields.Error($"expected the header '{Banner} matrix coordinate|array real|integer|pattern general|symmetric|skew-symmetric'. Correct it, or name the file's format (--weights-format).");
        }

        (isArray, isPattern, mirror) = (words[2] == "array", words[3] == "pattern", words[4] == "general" ? 0 : words[4] == "symmetric" ? 1 : -1);
    }

    public static SpatialWeights Read(WeightsFile file) => new MatrixMarketFormat(file.Fields()).ReadBody();

    private SpatialWeights ReadBody()
    {
        List<string> comments = [];
        if (!fields.NextAbove('%', comments.Add))
        {
            throw fields.File.Truncated("the line with the matrix's size is missing");
        }

        (int size, long count) = ReadSize();
        ReadEntries(size, count);
        string[] named = [.. comments.Where(line => line.StartsWith(IdComment, StringComparison.Ordinal)).Select(line => UnitNames.Canonical(line[IdComment.Length..]))];
        IdList ids = named.Length == 0 ? IdList.Numbered(size) : new IdList(named);
        if (named.Length > 0 && (named.Length != size || named.Contains("") || ids.FirstRepeat() is not null))
        {
            throw fields.File.Error($"the comments '{IdComment}...' do not give one distinct id for each of {Phrase.Count(size, "unit")}. Correct or remove them.");
        }

        CsrMatrix matrix = entries.ToMatrix(ids);
        Truncation.CheckLastField(fields, matrix, entries);
        var w = new SpatialWeights(ids, matrix, origin: named.Length > 0 ? WeightsOrigin.Named : WeightsOrigin.Numbered);
        return comments.Exists(line => line.TrimEnd() == DistancesComment) ? Distances.Mark(w, entries) : w;
    }

    private (int Size, long Count) ReadSize()
    {
        fields.Expect(isArray ? 2 : 3, isArray ? "rows and columns" : "rows, columns and entries");
        long rows = fields.Whole(0, "the number of rows"), columns = fields.Whole(1, "the number of columns");
        int size = rows == columns ? fields.File.DeclaredUnits(rows, fields.Line) : throw fields.Error($"the matrix is {rows} by {columns}, but W must be square.");
        long count = !isArray ? fields.Whole(2, "the number of entries") : mirror == 0 ? rows * rows : rows * (rows + mirror) / 2;
        return count <= Math.Min(WeightsLimits.Links, fields.File.Bytes.Length)
            ? (size, count)
            : throw fields.Error($"the header declares {Phrase.Integer(count)} entries, past the limit for a file of {Phrase.Count(fields.File.Bytes.Length, "byte")}. The header is wrong or the file is cut short.");
    }

    private void ReadEntries(int size, long count)
    {
        (int row, int column) = (mirror < 0 ? 1 : 0, 0);
        for (long entry = 0; entry < count; entry++)
        {
            if (!fields.NextAbove('%', static _ => { }))
            {
                throw fields.File.Truncated($"the header declares {Phrase.Integer(count)} entries, but the file ends after {Phrase.Integer(entry)}");
            }

            if (isArray)
            {
                // By columns, and only the lower triangle where there is a mirror image.
                fields.Expect(1, "a weight");
                Add(row, column, fields.Weight(0));
                (row, column) = row + 1 < size ? (row + 1, column) : (mirror == 0 ? 0 : column + (mirror > 0 ? 1 : 2), column + 1);
            }
            else
            {
                fields.Expect(isPattern ? 2 : 3, isPattern ? "row and column" : "row, column and weight");
                Add(Index(0, size), Index(1, size), isPattern ? 1 : fields.Weight(2));
            }
        }

        if (fields.NextAbove('%', static _ => { }))
        {
            throw fields.Error($"the file goes on after the {Phrase.Integer(count)} entries that its header declares. Correct the header, or remove the extra lines.");
        }
    }

    private int Index(int field, int size) => fields.Whole(field, "a row or column") is long index && index >= 1 && index <= size
        ? (int)index - 1
        : throw fields.Error($"rows and columns are numbered from 1 to {size}, so {fields[field]} is not one. Correct the entry or the header.");

    private void Add(int row, int column, double weight)
    {
        if (isArray && weight == 0)
        {
            return;
        }

        entries.Add(row, column, weight, fields.Line);
        if (mirror != 0 && row != column)
        {
            entries.Add(column, row, mirror * weight, fields.Line);
        }
    }
}
