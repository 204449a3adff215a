using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>The text formats that state the number of units and then hold one record for each: GAL and Stata's two.</summary>
internal static class RecordFormats
{
    /// <summary>Reads "n" or "0 n layer id-field", the header of GeoDa's formats.</summary>
    public static int Header(FieldReader fields)
    {
        if (!fields.Next())
        {
            throw fields.File.Error("the file is empty.");
        }

        return fields.Count == 1 || fields[0] is "0"
            ? fields.File.DeclaredUnits(fields.Whole(fields.Count == 1 ? 0 : 1, "the number of units in the header"), fields.Line)
            : throw fields.Error("expected a header with the number of units: 'n' or '0 n layer id'. Add it, or name the file's format (--weights-format).");
    }

    public static SpatialWeights ReadGal(WeightsFile file) => ReadLists(file, static (fields, table) =>
    {
        fields.Expect(2, "a unit and its number of neighbours");
        int unit = table.Record(fields[0], fields.Line);
        long count = fields.Whole(1, "the number of neighbours");
        if (count > 0 && !fields.Next())
        {
            throw fields.File.Truncated($"the neighbours of unit {table.Names[unit]} are missing");
        }

        if (count > 0 && count != fields.Count)
        {
            throw fields.File.Error($"unit {table.Names[unit]} declares {Phrase.Count(count, "neighbour")} but lists {fields.Count}. Correct the count or the list, or copy the file again if it is cut short.", fields.Line, table.Names[unit]);
        }

        table.AddNeighbours(unit, fields, count > 0 ? 0 : fields.Count);
    });

    public static SpatialWeights ReadStataList(WeightsFile file)
    {
        SpatialWeights w = ReadLists(file, static (fields, table) => table.AddNeighbours(table.Record(fields[0], fields.Line), fields, 1), out bool endedAbruptly);
        return endedAbruptly && Truncation.LastRowIsShort(w.Matrix)
            ? throw file.Truncated($"the last line has no line break, and unit {w.Units[^1]} lacks neighbours that the others imply (if it is right, add the line break)")
            : w;
    }

    /// <summary>Each row follows its id; Stata's "noid" leaves the ids out.</summary>
    public static SpatialWeights ReadStataFull(WeightsFile file)
    {
        FieldReader fields = file.Fields();
        int size = Header(fields), first = -1;
        var table = new LinkTable(file);
        ReadRecords(fields, size, () =>
        {
            first = first >= 0 ? first : fields.Count == size ? 0 : 1;
            fields.Expect(size + first, first == 0 ? "a row of weights" : "an id and a row of weights");
            int row = table.Record(first == 0 ? UnitNames.Text(table.RowCount + 1) : fields[0], fields.Line);
            for (int column = 0; column < size; column++)
            {
                if (fields.Weight(first + column) is not 0 and double weight)
                {
                    table.Entries.Add(row, column, weight, fields.Line);
                }
            }
        });
        (IdList ids, CsrMatrix matrix) = table.Finish();
        return new SpatialWeights(ids, matrix, origin: first == 0 ? WeightsOrigin.Numbered : WeightsOrigin.Named);
    }

    private static SpatialWeights ReadLists(WeightsFile file, Action<FieldReader, LinkTable> readRecord) => ReadLists(file, readRecord, out _);

    private static SpatialWeights ReadLists(WeightsFile file, Action<FieldReader, LinkTable> readRecord, out bool endedAbruptly)
    {
        FieldReader fields = file.Fields();
        var table = new LinkTable(file);
        ReadRecords(fields, Header(fields), () => readRecord(fields, table));
        table.RequireRecords();
        (IdList ids, CsrMatrix matrix) = table.Finish();
        Truncation.CheckLastField(fields, matrix, table.Entries);
        endedAbruptly = fields.EndedAbruptly;
        return new SpatialWeights(ids, matrix);
    }

    private static void ReadRecords(FieldReader fields, int size, Action readRecord)
    {
        for (int record = 0; record < size; record++)
        {
            if (!fields.Next())
            {
                throw fields.File.Truncated($"the header declares {Phrase.Count(size, "unit")}, but the file ends after {Phrase.Integer(record)}");
            }

            readRecord();
        }

        if (fields.Next())
        {
            throw fields.Error($"the file goes on after the {Phrase.Count(size, "unit")} that its header declares. Correct the header, or remove the extra lines.");
        }
    }
}
