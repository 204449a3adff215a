using SpatialPanel.Data;

namespace SpatialPanel;

/// <summary>A unit that balancing dropped, and the first hole in its data.</summary>
/// <param name="Unit">The unit's id.</param>
/// <param name="Period">The first period in which it is incomplete.</param>
/// <param name="Column">The column that is missing then; null if the whole row is.</param>
public sealed record DroppedUnit(string Unit, string Period, string? Column);

/// <summary>The complete units of a panel, and what was lost in keeping only them. Every fit to it repeats the loss as a warning.</summary>
public sealed class BalancedPanel
{
    private readonly string summary;

    internal BalancedPanel(PanelData source, PanelColumn[] columns)
    {
        int units = source.Units.Count, periods = source.Periods.Count;
        int[] starts = Array.ConvertAll(columns, column => FirstObserved(column, units, periods));
        DroppedUnit? FirstHole(int unit)
        {
            for (int t = 0, cell = unit * periods; t < periods; t++, cell++)
            {
                for (int at = -1; at < columns.Length; at++)
                {
                    if (at < 0 ? source.Origin.Lines[cell] == 0 : t >= starts[at] && columns[at].IsMissing(cell))
                    {
                        return new DroppedUnit(source.Units[unit], source.Periods[t], at < 0 ? null : columns[at].Name);
                    }
                }
            }

            return null;
        }

        DroppedUnit?[] holes = [.. Enumerable.Range(0, units).Select(FirstHole)];
        int[] kept = [.. Enumerable.Range(0, units).Where(unit => holes[unit] is null)];
        Dropped = [.. holes.OfType<DroppedUnit>()];
        DroppedRows = source.Origin.Lines.Count(line => line > 0) - (kept.Length * periods);
        string reasons = Phrase.List(Dropped.Select(hole => $"{hole.Unit} (no {hole.Column ?? "row"} in {hole.Period})"), 10);
        if (kept.Length == 0)
        {
            throw new BadInputException($"No unit is complete, so balancing would drop them all: {reasons}. Select fewer periods or columns first.") { File = source.Origin.File };
        }

        summary = Dropped.Count == 0 ? "The panel is balanced; nothing was dropped."
            : $"Balancing dropped {Phrase.Integer(Dropped.Count)} of {Phrase.Count(units, "unit")} and {Phrase.Count(DroppedRows, "row")}: {reasons}.";
        Panel = Dropped.Count == 0 ? source : source.Select(kept, 0, periods, source.Heading with { Warnings = [.. source.Heading.Warnings, summary] });
    }

    /// <summary>The units that are complete.</summary>
    public PanelData Panel { get; }

    /// <summary>The units that are not, in the panel's order.</summary>
    public IReadOnlyList<DroppedUnit> Dropped { get; }

    /// <summary>How many rows those units had.</summary>
    public int DroppedRows { get; }

    /// <summary>The loss, in a sentence.</summary>
    public override string ToString() => summary;

    // A growth rate or a lag starts late for every unit. That is no unit's fault, and a model may not need those periods.
    private static int FirstObserved(PanelColumn column, int units, int periods) =>
        Enumerable.Range(0, periods).FirstOrDefault(t => Enumerable.Range(0, units).Any(unit => !column.IsMissing((unit * periods) + t)), periods);
}
