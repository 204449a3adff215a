using SpatialPanel.Data;

namespace SpatialPanel;

public sealed partial class PanelData
{
    /// <summary>The periods from <paramref name="first"/> to <paramref name="last"/>, both included. A year stands for all its quarters, months or dates.</summary>
    /// <exception cref="BadInputException">A label is unknown, or the two are in the wrong order.</exception>
    public PanelData SelectPeriods(string first, string last)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(last);
        int from = Axis.Span(first).First, count = Axis.Span(last).Last - from + 1;
        return count > 0
            ? Select([.. Enumerable.Range(0, Units.Count)], from, count, Heading)
            : throw new BadInputException($"Period {first} comes after {last}. Give the earlier one first.") { Period = first };
    }

    /// <summary>The periods numbered <paramref name="first"/> to <paramref name="last"/>, such as years.</summary>
    /// <exception cref="BadInputException">A period is unknown, or the two are in the wrong order.</exception>
    public PanelData SelectPeriods(int first, int last) => SelectPeriods(Labels.Of(first), Labels.Of(last));

    /// <summary>Only these units, in the panel's order. Subset the weights to match.</summary>
    /// <exception cref="BadInputException">An id is unknown, or there are none.</exception>
    public PanelData SelectUnits(IEnumerable<string> ids) => Select([.. PositionsOf(ids).Order()], 0, Periods.Count, Heading);

    /// <summary>All units but these. Subset the weights to match.</summary>
    /// <exception cref="BadInputException">An id is unknown, or no unit is left.</exception>
    public PanelData DropUnits(IEnumerable<string> ids) => Select([.. Enumerable.Range(0, Units.Count).Except(PositionsOf(ids))], 0, Periods.Count, Heading);

    /// <summary>Declares that each period follows the one before it, however unevenly they are spaced, as trading days or survey waves do.</summary>
    public PanelData WithConsecutivePeriods() => new(UnitIds, Axis.Consecutive(), [.. columns.Values], Origin, Heading);

    /// <summary>Drops the units that lack a row, or a value in one of the columns, and says what was lost.</summary>
    /// <param name="columns">The columns that must be complete; by default all.</param>
    /// <exception cref="BadInputException">A column is unknown, or no unit is complete.</exception>
    public BalancedPanel Balance(IEnumerable<string>? columns = null) => new(this, [.. columns?.Distinct().Select(Column) ?? this.columns.Values]);

    /// <summary>As <see cref="Balance"/>, for the columns that a formula uses.</summary>
    /// <exception cref="BadInputException">The formula cannot be read, a column is unknown, or no unit is complete.</exception>
    public BalancedPanel BalanceFor(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        Formula parsed = FormulaParser.Parse(formula);
        return Balance(parsed.Regressors.SelectMany(factors => factors).Prepend(parsed.Response).SelectMany(term => term.Expression.Columns));
    }

    internal PanelData Select(int[] units, int firstPeriod, int periods, PanelHeading heading)
    {
        if (units.Length == 0)
        {
            throw new BadInputException("The selection leaves no unit. Keep at least one.");
        }

        int[] cells = new int[units.Length * periods];
        for (int at = 0; at < cells.Length; at++)
        {
            cells[at] = (units[at / periods] * Periods.Count) + firstPeriod + (at % periods);
        }

        IdList ids = units.Length == Units.Count ? UnitIds : new IdList(Array.ConvertAll(units, unit => Units[unit]));
        return new PanelData(ids, Axis.Slice(firstPeriod, periods), [.. columns.Values.Select(column => column.Select(cells))], Origin.Select(cells), heading with { SourceUnits = heading.SourceUnits ?? UnitIds });
    }

    private int[] PositionsOf(IEnumerable<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        string[] wanted = [.. ids.Select(id => id?.Trim() ?? "").DistinctBy(Labels.Composed)], unknown = [.. wanted.Where(id => UnitIds.IndexOf(id) < 0)];
        return unknown.Length == 0
            ? Array.ConvertAll(wanted, UnitIds.IndexOf)
            : throw new BadInputException($"{Origin.Name} has no unit {Phrase.List(unknown.Select(id => $"'{id}'"))}. Its units are {Phrase.List(Units)}.") { File = Origin.File, Unit = unknown[0] };
    }
}
