using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>A full matrix as delimited text. Whether its first row and column are ids is known only at its end, so they are kept as text till then.</summary>
internal sealed class DenseFormat
{
    private readonly FieldReader fields;
    private readonly EntryList entries;
    private readonly List<(string Text, int Line)> side = [];
    private readonly string[] top;
    private readonly int topLine;

    private DenseFormat(FieldReader fields)
    {
        (this.fields, entries) = (fields, new EntryList(fields.File));
        while (fields.Next() && fields.Count == 1 && !WeightParser.IsNumber(fields[0]))
        {
        }

        (top, topLine) = fields.Count > 0 ? (fields.ToArray(), fields.Line) : throw fields.File.Error("the file has no matrix.");
        while (fields.Next())
        {
            // R's write.table leaves out the corner, and blanks cannot mark an empty one.
            top = side.Count == 0 && fields.Count == top.Length + 1 && top.Distinct().Count() == top.Length ? ["", .. top] : top;
            ReadRow();
        }
    }

    /// <param name="file">The file.</param>
    /// <param name="separator">What separates its fields.</param>
    /// <param name="isStated">The caller named this format, so a square table of numbers is the matrix whatever else it resembles.</param>
    public static SpatialWeights Read(WeightsFile file, char separator, bool isStated) => new DenseFormat(file.Fields(separator)).Finish(isStated);

    private static bool AreIds(IEnumerable<string> texts) => texts.Distinct().Count() == texts.Count()
        && (texts.All(text => UnitNames.IsDigits(UnitNames.Unpadded(text))) || texts.Count(text => !WeightParser.IsNumber(text)) * 2 > texts.Count());

    private void ReadRow()
    {
        fields.Expect(top.Length, "as in the first row of the matrix");
        side.Add((UnitNames.Canonical(fields[0].ToString()), fields.Line));
        for (int column = 1; column < top.Length; column++)
        {
            if (fields.Weight(column) is not 0 and double weight)
            {
                entries.Add(side.Count, column, weight, fields.Line);
            }
        }
    }

    private SpatialWeights Finish(bool isStated)
    {
        (bool hasHeader, bool hasRowIds) = FindLabels(isStated);
        for (int column = hasRowIds ? 1 : 0; !hasHeader && column < top.Length; column++)
        {
            entries.Add(0, column, fields.Weight(top[column], topLine, column), topLine);
        }

        for (int row = 0; !hasRowIds && row < side.Count; row++)
        {
            entries.Add(row + 1, 0, fields.Weight(side[row].Text, side[row].Line, 0), side[row].Line);
        }

        string[]? rowIds = hasRowIds ? [.. top.Take(hasHeader ? 0 : 1), .. side.Select(cell => cell.Text)] : null;
        (string[]? ids, int[]? unitOfColumn) = DenseLabels.Match(fields.File, hasHeader ? top[(hasRowIds ? 1 : 0)..] : null, rowIds, topLine);
        foreach (ref (int Row, int Column, double Value) entry in entries.All)
        {
            int column = entry.Column - (hasRowIds ? 1 : 0);
            (entry.Row, entry.Column) = (entry.Row - (hasHeader ? 1 : 0), unitOfColumn?[column] ?? column);
        }

        // Checks the decimal marks of the first row and column too.
        fields.Next();
        IdList units = ids is null ? IdList.Numbered(top.Length - (hasRowIds ? 1 : 0)) : new IdList(ids);
        CsrMatrix matrix = entries.ToMatrix(units);
        return new SpatialWeights(units, matrix, origin: ids is null ? WeightsOrigin.Numbered : WeightsOrigin.Named);
    }

    private (bool Header, bool RowIds) FindLabels(bool isStated)
    {
        int rows = side.Count + 1, columns = top.Length;
        bool textOnTop = top.Any(text => !WeightParser.IsNumber(text)), textAtSide = side.Any(cell => !WeightParser.IsNumber(cell.Text));
        if (rows == columns && rows > 1)
        {
            // A stray NA is a bad weight, not a label.
            bool labelled = (textOnTop || textAtSide) && top.Skip(1).Distinct().Count() == side.Count && (side.Count < 3 || top[1..].Any(IsLabel) || AreIds(side.Select(cell => cell.Text)));
            if (!labelled && !isStated)
            {
                RefuseLookAlikes();
            }

            return (labelled, labelled);
        }

        return rows == columns + 1 && columns > 1 && top[0].Length > 0 && AreIds(top) && !textAtSide ? (true, false)
            : rows == columns - 1 && rows > 1 && AreIds([top[0], .. side.Select(cell => cell.Text)]) && !top.Skip(1).Any(IsLabel) && top[0].Length > 0 && (isStated || !HeaderAscends()) ? (false, true)
            : throw fields.File.Error($"the table has {Phrase.Count(rows, "row")} and {Phrase.Count(columns, "column")}, but W is square, with at most one row and one column of distinct ids. Correct it, or copy the file again if it is cut short.");
    }

    private static bool IsLabel(string text) => !WeightParser.IsNumber(text);

    private bool HeaderAscends() => top.Length > 3 && top.All(text => UnitNames.PlainNumber(text) >= 0) && top.Skip(1).Zip(top.Skip(2)).All(pair => UnitNames.PlainNumber(pair.First) < UnitNames.PlainNumber(pair.Second));

    private void RefuseLookAlikes()
    {
        const string WayOut = "If the whole table is the matrix, name the format (WeightsFormat.Dense or --weights-format dense).";
        if (HeaderAscends() && top[1] != "0")
        {
            throw fields.File.Error($"the first row, {Phrase.List(top)}, may hold ids or weights. If the first row and column are ids, write 'id' in the corner. {WayOut}", topLine);
        }

        if (top.Length <= 3 && top.Take(2).All(text => UnitNames.IsDigits(text)) && (top[0] != "0" || entries.Find(entry => entry.Row == entry.Column) >= 0))
        {
            throw fields.File.Error($"so small a table may be a matrix or a list of links. If it lists links, begin it with the header 'from', 'to', 'weight'. {WayOut}");
        }
    }
}
