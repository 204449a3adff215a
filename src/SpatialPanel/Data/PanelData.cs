using System.Globalization;
using SpatialPanel.Data;

namespace SpatialPanel;

/// <summary>Named columns observed for units over periods. Immutable; rows may come in any order, and ids are text.</summary>
public sealed partial class PanelData
{
    private readonly Dictionary<string, PanelColumn> columns;

    internal PanelData(IdList units, PeriodAxis periods, IReadOnlyList<PanelColumn> columns, RowOrigin origin)
    {
        (UnitIds, Axis, Origin) = (units, periods, origin);
        this.columns = columns.ToDictionary(column => column.Name, StringComparer.Ordinal);
        Columns = [.. columns.Select(column => column.Name)];
    }

    /// <summary>The unit ids, in order of first appearance.</summary>
    public IReadOnlyList<string> Units => UnitIds;

    /// <summary>The period labels, in order of time.</summary>
    public IReadOnlyList<string> Periods => Axis.Labels;

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns { get; }

    internal IdList UnitIds { get; }

    internal PeriodAxis Axis { get; }

    internal RowOrigin Origin { get; }

    /// <summary>A numeric column by unit and period; a missing value is NaN.</summary>
    /// <exception cref="BadInputException">There is no such column.</exception>
    public PanelValues this[string column] => new(UnitIds, Axis.Labels, Column(column).Numbers);

    /// <summary>A panel from parallel arrays with one entry for each row. A missing value is NaN.</summary>
    /// <exception cref="BadInputException">The lengths differ, or a unit and period occur twice.</exception>
    public static PanelData FromArrays<TUnit, TPeriod>(IReadOnlyList<TUnit> units, IReadOnlyList<TPeriod> periods, IReadOnlyDictionary<string, double[]> columns)
    {
        foreach ((string name, int length) in columns.Select(column => (column.Key, column.Value.Length)).Prepend(("periods", periods.Count)))
        {
            if (length != units.Count)
            {
                throw new BadInputException($"'{name}' has {Phrase.Count(length, "value")}, but there are {Phrase.Count(units.Count, "row")} of units. Give one value for each row.") { Column = name };
            }
        }

        var builder = new PanelBuilder(null, [.. columns.Keys]);
        double[][] values = [.. columns.Values];
        for (int row = 0; row < units.Count; row++)
        {
            builder.StartRow(Label(units[row]), Label(periods[row]), row + 1);
            for (int column = 0; column < values.Length; column++)
            {
                builder.Add(column, values[column][row]);
            }
        }

        return builder.Build();
    }

    /// <summary>The periods from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    /// <exception cref="BadInputException">A label is unknown, or the two are in the wrong order.</exception>
    public PanelData SelectPeriods(string first, string last)
    {
        int from = Axis.IndexOf(first), count = Axis.IndexOf(last) - from + 1;
        if (count < 1)
        {
            throw new BadInputException($"Period {first} comes after {last}. Give the earlier one first.") { Period = first };
        }

        int[] cells = [.. Enumerable.Range(0, Units.Count * count).Select(cell => (cell / count * Periods.Count) + from + (cell % count))];
        return new PanelData(UnitIds, Axis.Slice(from, count), [.. Columns.Select(name => columns[name].Select(cells))], Origin.Select(cells));
    }

    /// <summary>The periods numbered <paramref name="first"/> to <paramref name="last"/>, such as years.</summary>
    /// <exception cref="BadInputException">A period is unknown, or the two are in the wrong order.</exception>
    public PanelData SelectPeriods(int first, int last) => SelectPeriods(Label(first), Label(last));

    /// <inheritdoc/>
    public override string ToString() => $"{Phrase.Count(Units.Count, "unit")}, periods {Periods[0]} to {Periods[^1]}; columns {Phrase.List(Columns, 12)}";

    /// <summary>A balanced panel with periods numbered from <paramref name="firstPeriod"/>, from columns stored unit by unit.</summary>
    internal static PanelData FromCells(IdList units, int firstPeriod, int periods, IEnumerable<(string Name, double[] Values)> columns) => new(
        units,
        PeriodAxis.Order([.. Enumerable.Range(firstPeriod, periods).Select(Label)]),
        [.. columns.Select(column => new PanelColumn(column.Name, column.Values, null))],
        new RowOrigin(null, [.. Enumerable.Range(1, units.Count * periods)]));

    internal PanelColumn Column(string name) => columns.TryGetValue(name, out PanelColumn? column)
        ? column
        : throw new BadInputException($"{Origin.Name} has no column '{name}'. Its columns are {Phrase.List(Columns, 20)}.") { File = Origin.File, Column = name };

    private static string Label<T>(T value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
