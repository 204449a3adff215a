using System.Globalization;
using SpatialPanel.Data;

namespace SpatialPanel;

/// <summary>Named columns observed for units over periods. Immutable; rows may come in any order, and ids are text.</summary>
public sealed partial class PanelData
{
    private readonly Dictionary<string, PanelColumn> columns;
    private readonly Lazy<PanelColumn> unitColumn;
    private readonly Lazy<PanelColumn> timeColumn;

    internal PanelData(IdList units, PeriodAxis periods, IReadOnlyList<PanelColumn> columns, RowOrigin origin, PanelHeading? heading = null)
    {
        (UnitIds, Axis, Origin) = (units, periods, origin);
        this.columns = columns.ToDictionary(column => column.Name, StringComparer.Ordinal);
        Heading = heading ?? new PanelHeading([.. columns.Select(column => column.Name)]);
        unitColumn = new(() => KeyColumn(Heading.Unit!, units, cell => cell / Periods.Count));
        timeColumn = new(() => KeyColumn(Heading.Time!, periods.Labels, cell => cell % Periods.Count));
    }

    /// <summary>The unit ids, in order of first appearance.</summary>
    public IReadOnlyList<string> Units => UnitIds;

    /// <summary>The ids as they were read, before selecting or balancing left any out.</summary>
    public IReadOnlyList<string> SourceUnits => Heading.SourceUnits ?? UnitIds;

    /// <summary>The period labels, in order of time.</summary>
    public IReadOnlyList<string> Periods => Axis.Labels;

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => Heading.Columns;

    /// <summary>What reading passed over or assumed, such as title lines and a code page.</summary>
    public IReadOnlyList<string> Notes => Heading.Notes;

    internal IdList UnitIds { get; }

    internal PeriodAxis Axis { get; }

    internal RowOrigin Origin { get; }

    internal PanelHeading Heading { get; }

    /// <summary>A column by unit and period. A value that is missing, or is text, is NaN.</summary>
    /// <exception cref="BadInputException">There is no such column, or its numbers are ambiguous.</exception>
    public PanelValues this[string column] => new(UnitIds, Axis.Labels, Column(column).Numbers);

    /// <inheritdoc/>
    public override string ToString() => $"{Phrase.Count(Units.Count, "unit")}, periods {Periods[0]} to {Periods[^1]}; columns {Phrase.List(Columns, 12)}";

    /// <summary>A balanced panel with periods numbered from <paramref name="firstPeriod"/>, from columns stored unit by unit.</summary>
    internal static PanelData FromCells(IdList units, int firstPeriod, int periods, IEnumerable<(string Name, double[] Values)> columns)
    {
        long[] numbers = [.. Enumerable.Range(firstPeriod, periods).Select(number => (long)number)];
        return new PanelData(
            units,
            new PeriodAxis(new IdList([.. numbers.Select(number => Labels.Of(number))]), numbers),
            [.. columns.Select(column => new PanelColumn(column.Name, column.Values, null))],
            new RowOrigin(null, [.. Enumerable.Range(1, units.Count * periods)]));
    }

    /// <summary>The column of this name, or else the only one whose name differs in case alone.</summary>
    internal PanelColumn Column(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        name = columns.ContainsKey(name) ? name : Columns[Origin.Find(Columns, name)];
        PanelColumn column = columns.GetValueOrDefault(name) ?? (name == Heading.Unit ? unitColumn : timeColumn).Value;
        return column.Fault is { } fault ? throw new BadInputException(fault.Message) { File = fault.File, Line = fault.Line, Column = fault.Column } : column;
    }

    // Labels serve as categories, and as numbers where they are numbers.
    private PanelColumn KeyColumn(string name, IdList labels, Func<int, int> labelOfCell) =>
        new PanelColumn(name, [.. labels.Select(label => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)], [.. labels])
            .Select([.. Origin.Lines.Select((line, cell) => line == 0 ? -1 : labelOfCell(cell))]);
}
