using System.Collections;

namespace SpatialPanel;

/// <summary>One value of a unit in a period.</summary>
/// <param name="Unit">The unit's id.</param>
/// <param name="Period">The period's label.</param>
/// <param name="Value">The value.</param>
public readonly record struct PanelValue(string Unit, string Period, double Value);

/// <summary>A number for each unit and period, such as residuals. It is enumerated unit by unit, in the panel's order.</summary>
public sealed class PanelValues : IEnumerable<PanelValue>
{
    private readonly IdList units;
    private readonly IdList periods;

    internal PanelValues(IdList units, IdList periods, double[] cells) => (this.units, this.periods, Cells) = (units, periods, cells);

    /// <summary>The unit ids.</summary>
    public IReadOnlyList<string> Units => units;

    /// <summary>The period labels, in order of time.</summary>
    public IReadOnlyList<string> Periods => periods;

    /// <summary>The number of values.</summary>
    public int Count => Cells.Length;

    internal double[] Cells { get; }

    /// <summary>The value of a unit in a period.</summary>
    /// <exception cref="BadInputException">The unit or the period is unknown.</exception>
    public double this[string unit, string period] => Cells[(UnitIndex(unit) * periods.Count) + PeriodIndex(period)];

    /// <summary>One unit's values, by period.</summary>
    /// <exception cref="BadInputException">The unit is unknown.</exception>
    public IReadOnlyDictionary<string, double> OfUnit(string unit) => new Keyed<double>(periods, Cells.AsSpan(UnitIndex(unit) * periods.Count, periods.Count).ToArray(), "period");

    /// <summary>One period's values, by unit.</summary>
    /// <exception cref="BadInputException">The period is unknown.</exception>
    public IReadOnlyDictionary<string, double> OfPeriod(string period)
    {
        int t = PeriodIndex(period);
        return new Keyed<double>(units, [.. Enumerable.Range(0, units.Count).Select(i => Cells[(i * periods.Count) + t])], "unit");
    }

    /// <inheritdoc/>
    public IEnumerator<PanelValue> GetEnumerator() =>
        Cells.Select((value, cell) => new PanelValue(units[cell / periods.Count], periods[cell % periods.Count], value)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int UnitIndex(string unit) => units.IndexOf(unit) is >= 0 and int index
        ? index
        : throw new BadInputException($"There is no unit '{unit}'. The units are {Phrase.List(units)}.") { Unit = unit };

    private int PeriodIndex(string period) => periods.IndexOf(period) is >= 0 and int index
        ? index
        : throw new BadInputException($"There is no value for period '{period}'. The periods run from {periods[0]} to {periods[^1]}.") { Period = period };
}
