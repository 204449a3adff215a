namespace SpatialPanel.Data;

/// <summary>Collects rows in any order and lays them out by unit and period.</summary>
internal sealed class PanelBuilder
{
    private const int RowsBetweenChecks = 1 << 12;

    private readonly RowOrigin origin;
    private readonly PanelReadOptions options;
    private readonly LabelPool units = new();
    private readonly LabelPool periods = new();
    private readonly List<int> firstLineOfPeriod = [];
    private readonly ColumnBuilder?[] columns;
    private ChunkedList<(int Unit, int Period, int Line)> rows = new();

    public PanelBuilder(RowOrigin origin, IEnumerable<string> names, PanelReadOptions options)
    {
        var missing = new MissingCodes(options.MissingValues);
        (this.origin, this.options, columns) = (origin, options, [.. names.Select(name => new ColumnBuilder(name, missing))]);
    }

    public ColumnBuilder this[int column] => columns[column]!;

    public static PanelData Read(TableRows rows, IReadOnlyList<string> names, PanelRequest request, bool commaDelimited)
    {
        int unit = rows.Origin.Find(names, request.Unit), time = rows.Origin.Find(names, request.Time);
        if (unit == time || new[] { unit, time }.Any(key => names.Count(name => name == names[key]) > 1))
        {
            throw new BadInputException($"{rows.Origin.Name} needs one column of units and another of periods, but '{names[unit]}' and '{names[time]}' do not name one each. Rename or choose other columns.") { File = rows.Origin.File };
        }

        int[] fields = [.. Enumerable.Range(0, names.Count).Where(at => at != unit && at != time && names[at].Length > 0)];
        var builder = new PanelBuilder(rows.Origin, fields.Select(at => names[at]), request.Options);
        while (rows.Read())
        {
            builder.StartRow(rows.Text(unit), rows.Text(time), rows.Line);
            for (int column = 0; column < fields.Length; column++)
            {
                if (rows.TryNumber(fields[column], out double value))
                {
                    builder[column].Add(value);
                }
                else
                {
                    builder[column].Add(rows.Text(fields[column]));
                }
            }
        }

        return builder.Build(new PanelHeading([.. names.Where(name => name.Length > 0).Distinct()], names[unit], names[time]) { Notes = request.Notes.AsReadOnly() }, commaDelimited);
    }

    public void StartRow(ReadOnlySpan<char> unit, ReadOnlySpan<char> period, int line)
    {
        if (unit.IsEmpty || period.IsEmpty)
        {
            string footer = origin.File is null || rows.Count == 0 ? "" : $" If it is a total or a remark below the data, set LastLine (--last-line {line - 1}).";
            throw origin.Error(line, $"the row{(unit.IsEmpty ? "" : $" of '{Labels.Clip(unit)}'")} has no {(unit.IsEmpty ? "unit id" : "period")}. Fill it in or delete the row.{footer}");
        }

        if (Math.Max(unit.Length, period.Length) > PanelLimits.LabelLength || periods.Texts.Count > PanelLimits.Periods)
        {
            throw origin.Error(line, $"ids and periods are limited to {Phrase.Count(PanelLimits.LabelLength, "character")}, and a panel to {Phrase.Count(PanelLimits.Periods, "period")}. Check the unit and time columns.");
        }

        rows.Add((units.Add(unit), periods.Add(period), line));
        if (firstLineOfPeriod.Count < periods.Texts.Count)
        {
            firstLineOfPeriod.Add(line);
        }

        // While they are laid out, the values are held twice.
        if (rows.Count % RowsBetweenChecks == 0 && (rows.Count > PanelLimits.Cells || !PanelLimits.FitInMemory(2.0 * rows.Count * (columns.Length + 1))))
        {
            throw origin.Error(line, "the table is too large for this machine's memory. Leave out columns or periods.");
        }
    }

    /// <summary>Can be called once: it lets go of each column as it is laid out.</summary>
    public PanelData Build(PanelHeading heading, bool commaDelimited = false)
    {
        if (rows.Count == 0)
        {
            throw new BadInputException($"{origin.Name} has no rows of data. It needs one for each unit and period.") { File = origin.File };
        }

        var ids = new IdList([.. units.Texts]);
        (PeriodAxis axis, int[] place) = PeriodAxis.Arrange(periods.Texts.ConvertAll(Labels.Composed), options.DateOrder, (at, fault) => origin.Error(firstLineOfPeriod[at], fault, heading.Time, period: periods.Texts[at]));
        PanelLimits.RequireGrid(origin, ids.Count, axis.Labels.Count, columns.Length, rows.Count);
        (int[] cellOfRow, RowOrigin placed) = Place(ids, axis, place);
        char? sharedMark = columns.Where(column => column!.IsNumeric).Select(column => column!.ProvenMark).OfType<char>().Distinct().ToArray() is [char only] ? only : null;
        string[] borrowing = [.. columns.Where(column => column!.NeedsMark && options.DecimalMark is null).Select(column => column!.Name)];
        if (borrowing.Length > 0 && sharedMark is not null && !(commaDelimited && sharedMark == '.'))
        {
            heading = heading with { Notes = [.. heading.Notes, $"{origin.Name}: the decimal mark of {Phrase.List(borrowing)} was taken to be '{sharedMark}', as in the other columns. If it is not, set DecimalMark (--decimal)."] };
        }

        var built = new PanelColumn[columns.Length];
        for (int at = 0; at < built.Length; at++)
        {
            built[at] = this[at].Build(cellOfRow, placed, options.DecimalMark ?? this[at].ProvenMark ?? sharedMark, commaDelimited);
            columns[at] = null;
        }

        return new PanelData(ids, axis, [.. built.GroupBy(column => column.Name).Select(OneOf)], placed, heading);
    }

    private PanelColumn OneOf(IGrouping<string, PanelColumn> namesakes) => namesakes.Count() == 1 ? namesakes.First() : namesakes.First() with
    {
        Fault = new BadInputException($"{origin.Name} has {namesakes.Count()} columns named '{namesakes.Key}'. Rename all but one.") { File = origin.File, Column = namesakes.Key },
    };

    private (int[] CellOfRow, RowOrigin Origin) Place(IdList ids, PeriodAxis axis, int[] place)
    {
        int[] cellOfRow = new int[rows.Count], lines = new int[ids.Count * axis.Labels.Count];
        for (int row = 0; row < cellOfRow.Length; row++)
        {
            (int unit, int period, int line) = rows[row];
            int cell = cellOfRow[row] = (unit * axis.Labels.Count) + place[period];
            if (lines[cell] > 0)
            {
                string label = axis.Labels[place[period]];
                throw origin.Error(line, $"unit {ids[unit]} already has a row for period {label} ({origin.RowWord} {lines[cell]}). Keep one of them.", unit: ids[unit], period: label);
            }

            lines[cell] = line;
        }

        rows = new();
        return (cellOfRow, origin with { Lines = lines });
    }
}
