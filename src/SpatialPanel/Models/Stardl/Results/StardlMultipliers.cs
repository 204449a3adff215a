using System.Text.Json.Nodes;
using SpatialPanel.Design;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>
/// Cumulative dynamic multipliers: a unit's response to a lasting unit step in one source of its own equation, with the other sources
/// held still. Their long run is the long-run coefficient. The summary shows the mean group.
/// </summary>
public sealed class StardlMultipliers : Reportable
{
    private readonly Sample sample;
    private readonly UnitMultipliers layout;
    private readonly MultiplierTable table;

    internal StardlMultipliers(Sample sample, UnitMultipliers layout, IReadOnlyList<int> horizons, MultiplierTable table)
    {
        (this.sample, this.layout, this.table, Horizons) = (sample, layout, table, horizons);
        Sources = [.. layout.Sources.Where((_, source) => Members(source).Any())];
    }

    /// <summary>What steps: <c>W:y</c>, each regressor <c>x</c>, its spatial lag <c>W:x</c>, and each observed factor.</summary>
    public IReadOnlyList<string> Sources { get; }

    /// <summary>The horizons in ascending order; 0 is the impact.</summary>
    public IReadOnlyList<int> Horizons { get; }

    /// <summary>What is doubtful or withheld, and why.</summary>
    public IReadOnlyList<string> Warnings => table.Warnings;

    /// <summary>The average of the units' multipliers.</summary>
    /// <exception cref="BadInputException">The source is unknown.</exception>
    public ByHorizon<MeanGroupEstimate> MeanGroup(string source)
    {
        int index = IndexOf(source);
        return new(Horizons, row => table[row, layout.ColumnOf(index, sample.Units)] is { } mean
            ? new MeanGroupEstimate(mean, [.. Members(index).Select(unit => table.Values[row, layout.ColumnOf(index, unit)])])
            : null);
    }

    /// <summary>The multipliers of every unit that has the source.</summary>
    /// <exception cref="BadInputException">The source is unknown.</exception>
    public IReadOnlyDictionary<string, ByHorizon<Multiplier>> ByUnit(string source)
    {
        int index = IndexOf(source);
        int[] units = [.. Members(index).OrderBy(unit => sample.PanelUnit[unit])];
        return new Keyed<ByHorizon<Multiplier>>(
            new IdList([.. units.Select(unit => sample.Ids[unit])]),
            [.. units.Select(unit => new ByHorizon<Multiplier>(Horizons, row => table[row, layout.ColumnOf(index, unit)]))],
            $"unit with the source {source}");
    }

    /// <summary>Every unit's multipliers, as a table for each source.</summary>
    public Reportable UnitTables()
    {
        IEnumerable<(string Unit, int? Horizon, Multiplier Value)> Rows(string source) => ByUnit(source).SelectMany(unit => unit.Value.Present.Select(row => (unit.Key, row.Horizon, row.Value)));
        return new Extract(
            () => new Report("Dynamic multipliers by unit", [("Intervals", table.Method)], [.. Sources.Select(source => new ReportTable(
                source,
                ["Unit", "Horizon", "Estimate", "Std. error", "Lower", "Upper"],
                [.. Rows(source).Select(row => (Cell[])[row.Unit, MultiplierTable.HorizonInWords(row.Horizon), .. MultiplierTable.Cells(row.Value)])]))], []),
            () => new JsonObject
            {
                ["unit_multipliers"] = Json.List(Sources.SelectMany(source => Rows(source).Select(row =>
                    MultiplierTable.ToJson(row.Value, new JsonObject { ["source"] = source, ["unit"] = row.Unit, ["horizon"] = MultiplierTable.HorizonInJson(row.Horizon) }))), json => json),
            });
    }

    internal override Report Describe() => new(
        "Cumulative dynamic multipliers: mean group",
        [("Intervals", table.Method)],
        [.. Sources.Select(source => new ReportTable(
            source,
            ["Horizon", "Mean", "S.e. (dispersion)", "S.e. (sampling)", "Lower", "Upper", "Median"],
            [.. MeanGroup(source).Present.Select(row => (Cell[])[MultiplierTable.HorizonInWords(row.Horizon), .. ((double?[])
                [row.Value.Estimate, row.Value.DispersionStdError, row.Value.SamplingStdError, row.Value.Lower, row.Value.Upper, row.Value.Median]).Select(Cell.Number)])]))],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["multipliers"] = Json.List(
            Sources.SelectMany(source => MeanGroup(source).Present.Select(row => row.Value.ToJson(new JsonObject { ["source"] = source, ["horizon"] = MultiplierTable.HorizonInJson(row.Horizon) }))),
            json => json),
        ["multiplier_intervals"] = table.Method,
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private IEnumerable<int> Members(int source) => Enumerable.Range(0, sample.Units).Where(unit => layout.Has(source, unit));

    private int IndexOf(string source) => Sources.Contains(source)
        ? layout.Sources.IndexOf(source)
        : throw new BadInputException($"There is no source '{source}'. There are {Phrase.List(Sources, 12)}.") { Column = source };
}
