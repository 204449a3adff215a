using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Links between ids that a file names in any order. Units are numbered as they are met, and finally put in the order of their rows.</summary>
internal sealed class LinkTable(WeightsFile file)
{
    // Most ids are small whole numbers, and an array finds those several times faster than a hash table.
    private readonly long directLimit = Math.Min(file.Bytes.Length, WeightsLimits.Units);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> byText = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> names = [];
    private readonly List<int> rowOf = [];
    private int[] byNumber = [];

    public EntryList Entries { get; } = new(file);

    /// <summary>Every id so far, in the order met.</summary>
    public IReadOnlyList<string> Names => names;

    public int RowCount { get; private set; }

    /// <summary>The units that are neighbours but have no row.</summary>
    public IEnumerable<int> Rowless => Enumerable.Range(0, names.Count).Where(unit => rowOf[unit] < 0);

    public int Unit(ReadOnlySpan<char> id, int line)
    {
        int number = UnitNames.PlainNumber(id);
        if (number >= 0 && number < directLimit)
        {
            if (number >= byNumber.Length)
            {
                Array.Resize(ref byNumber, (int)Math.Min(directLimit, (2L * number) + 64));
            }

            return (byNumber[number] > 0 ? byNumber[number] : byNumber[number] = Append(id.ToString(), line) + 1) - 1;
        }

        if (!byText.TryGetValue(id, out int unit))
        {
            string spelt = id.ToString(), canonical = UnitNames.Canonical(spelt);
            byText.Dictionary.Add(spelt, unit = canonical == spelt ? Append(spelt, line) : Unit(canonical, line));
        }

        return unit;
    }

    /// <summary>Gives the unit the next row, unless it has one.</summary>
    public bool TryAddRow(int unit)
    {
        bool isNew = rowOf[unit] < 0;
        rowOf[unit] = isNew ? RowCount++ : rowOf[unit];
        return isNew;
    }

    /// <summary>Starts the record of a unit, in a format that has one for each.</summary>
    public int Record(ReadOnlySpan<char> id, int line) => Unit(id, line) is int unit && TryAddRow(unit)
        ? unit
        : throw file.Error($"unit {id} has a second record. Give every unit one record and its own id.", line > 0 ? line : null, id.ToString());

    /// <summary>Adds a binary link to each field of the current line from <paramref name="first"/> on.</summary>
    public void AddNeighbours(int unit, FieldReader fields, int first)
    {
        for (int k = first; k < fields.Count; k++)
        {
            Entries.Add(unit, Unit(fields[k], fields.Line), 1, fields.Line);
        }
    }

    /// <summary>In a format with a record for each unit, a neighbour without one is a fault.</summary>
    public void RequireRecords()
    {
        if (RowCount < names.Count)
        {
            int entry = Entries.Find(link => rowOf[link.Column] < 0);
            string id = names[Entries.All[entry].Column];
            string? twin = names.Find(other => other != id && UnitNames.Unpadded(other) == UnitNames.Unpadded(id));
            throw file.Error($"the neighbour {id} has no record of its own. {(twin is null ? "Correct the id, or copy the file again if it is cut short." : $"Unit {twin} differs only by padding; spell them alike.")}", Entries.LineOf(entry), id);
        }
    }

    /// <summary>Renumbers <see cref="Entries"/> by row; units without a row come last.</summary>
    public (IdList Ids, CsrMatrix Matrix) Finish()
    {
        var ids = new string[names.Count];
        for (int unit = 0; unit < ids.Length; unit++)
        {
            TryAddRow(unit);
            ids[rowOf[unit]] = names[unit];
        }

        foreach (ref (int Row, int Column, double Value) entry in Entries.All)
        {
            (entry.Row, entry.Column) = (rowOf[entry.Row], rowOf[entry.Column]);
        }

        return (new IdList(ids), Entries.ToMatrix(ids));
    }

    private int Append(string id, int line)
    {
        names.Add(id.Length == 0 ? throw file.Error("an id is empty. Give both units of every link.", line) : id);
        rowOf.Add(-1);
        return names.Count - 1;
    }
}
