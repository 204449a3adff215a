using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Which fields of a line hold a link. <paramref name="Weight"/> is -1 where every link weighs one.</summary>
internal sealed record LinkColumns(int Width, int From, int To, int Weight);

/// <summary>The formats with a line for each link: GWT, KWT and edge lists. The line "a a 0" names a unit without linking it.</summary>
internal static class LinkFormats
{
    /// <summary>The layer names with which our own GWT files say what their values are.</summary>
    public const string WeightsLayer = "spatialpanel_weights", DistancesLayer = "spatialpanel_distances";

    public static SpatialWeights ReadGwt(WeightsFile file, bool isKernel)
    {
        FieldReader fields = file.Fields();
        int size = RecordFormats.Header(fields);
        string layer = fields.Count > 2 ? fields[2].ToString() : "";
        LinkTable table = fields.Next() ? ReadLinks(fields, new LinkColumns(3, 0, 1, 2)) : throw file.Truncated("there is no link after the header");
        if (table.Names.Count > size)
        {
            throw file.Error($"the header declares {Phrase.Count(size, "unit")}, but the links name {Phrase.Integer(table.Names.Count)}. Correct the header or the ids.");
        }

        if (layer is WeightsLayer or DistancesLayer ? table.RowCount < size : MayHaveLostRows(table))
        {
            throw file.Truncated($"only {Phrase.Integer(table.RowCount)} of {Phrase.Count(size, "unit")} have links of their own (if the others are islands, add the line 'ID ID 0' for each)");
        }

        SpatialWeights w = Finish(fields, table, AddUnlisted(table, size));
        return layer == DistancesLayer || (layer != WeightsLayer && !isKernel && Distances.Resemble(w)) ? Distances.Mark(w, table.Entries) : w;
    }

    public static SpatialWeights ReadEdgeList(WeightsFile file, char separator)
    {
        EdgeHeader header = EdgeHeader.Find(file.Fields(separator));
        FieldReader fields = file.Fields(separator);
        while (fields.Next() && fields.Line < header.FirstLine)
        {
        }

        LinkTable table = ReadLinks(fields, header.Columns);
        if (header.MayBeMissed && table.Entries.All[1..].ToArray().All(link => link.Row > 1 && link.Column > 1))
        {
            throw file.Error($"the names {Phrase.List(table.Names.Take(2))} occur nowhere else, so they may be a header or a link. Begin the file with the header 'from' and 'to'.", header.FirstLine);
        }

        SpatialWeights w = Finish(fields, table, (WeightsOrigin.Named with { MayBeUndirected = true }).Warn(Misspelt(table.Names)));
        return header.NamesDistances ? Distances.Mark(w, table.Entries) : w;
    }

    // Nothing lists an edge list's units, so a slip in an id makes a new one.
    private static string? Misspelt(IReadOnlyList<string> ids) =>
        ids.Where(id => id.Any(char.IsLetter)).GroupBy(UnitNames.Simplified).FirstOrDefault(alike => alike.Count() > 1) is { } twins
            ? $"The ids {Phrase.List(twins.Select(id => $"'{id}'"))} of W differ only in case, spaces or punctuation, and were taken as different units."
            : null;

    // Starts on the current line.
    private static LinkTable ReadLinks(FieldReader fields, LinkColumns columns)
    {
        var table = new LinkTable(fields.File);
        do
        {
            fields.Expect(columns.Width, columns.Weight < 0 ? "from and to" : "from, to and a value");
            int from = table.Unit(fields[columns.From], fields.Line);
            table.TryAddRow(from);
            table.Entries.Add(from, table.Unit(fields[columns.To], fields.Line), columns.Weight < 0 ? 1 : fields.Weight(columns.Weight), fields.Line);
        }
        while (fields.Next());
        return table;
    }

    private static SpatialWeights Finish(FieldReader fields, LinkTable table, WeightsOrigin origin)
    {
        (IdList ids, CsrMatrix matrix) = table.Finish();
        int row = table.Entries.All[^1].Row;
        if (row == ids.Count - 1 && Truncation.LastRowIsShort(Listed(table, matrix)))
        {
            throw fields.File.Truncated($"the last unit, {ids[row]}, lacks links that the others imply (if that is meant, end the file with a line from {ids[row]} to itself with the value 0)");
        }

        Truncation.CheckLastField(fields, matrix, table.Entries);
        return new SpatialWeights(ids, matrix, origin: origin);
    }

    // With the links whose value is zero.
    private static CsrMatrix Listed(LinkTable table, CsrMatrix matrix) => table.Entries.All.Length == matrix.Count ? matrix : SparseAlgebra.Assemble(matrix.Size, table.Entries.All);

    // A neighbour without a row lost it to a cut, unless the rows ascend by number and its own would have come earlier.
    private static bool MayHaveLostRows(LinkTable table)
    {
        int previous = -1;
        foreach ((int row, _, _) in table.Entries.All)
        {
            int number = UnitNames.PlainNumber(table.Names[row]);
            if (number < Math.Max(previous, 0))
            {
                return table.Rowless.Any();
            }

            previous = number;
        }

        return table.Rowless.Any(unit => UnitNames.PlainNumber(table.Names[unit]) is int number && (number < 0 || number > previous));
    }

    // GeoDa leaves islands out. Their ids are known only where the others are record numbers.
    private static WeightsOrigin AddUnlisted(LinkTable table, int size)
    {
        int missing = size - table.Names.Count;
        if (missing == 0)
        {
            return WeightsOrigin.Named;
        }

        int[] numbers = [.. table.Names.Select(id => UnitNames.PlainNumber(id))];
        int first = Math.Min(numbers.Min(), 1);
        bool numbered = first >= 0 && numbers.Max() < first + size;
        string[] added = numbered
            ? [.. Enumerable.Range(first, size).Except(numbers).Select(UnitNames.Text)]
            : [.. Enumerable.Range(1, size).Select(number => $"(unnamed {number})").Except(table.Names).Take(missing)];
        Array.ForEach(added, id => table.Unit(id, 0));
        return WeightsOrigin.Named with { Unnamed = numbered ? [] : [.. added] };
    }
}
