using System.Text.Json.Nodes;
using SpatialPanel.Design;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The network of one regressor's cumulative diffusion multipliers. The summary shows the totals by horizon, and the units at the farthest.</summary>
public sealed class StardlConnectedness : Reportable
{
    private readonly MultiplierTable table;

    internal StardlConnectedness(string regressor, Sample sample, NetworkMeasures layout, IReadOnlyList<int> horizons, MultiplierTable table)
    {
        (Regressor, this.table) = (regressor, table);
        Tables = new ByHorizon<ConnectednessTable>(horizons, row => table[row, layout.Heatwave] is null ? null : new ConnectednessTable(sample, layout, table, row));
    }

    /// <summary>The regressor that steps.</summary>
    public string Regressor { get; }

    /// <summary>The table at each horizon.</summary>
    public ByHorizon<ConnectednessTable> Tables { get; }

    /// <summary>What is doubtful or withheld, and why.</summary>
    public IReadOnlyList<string> Warnings => table.Warnings;

    internal override Report Describe() => new(
        $"Connectedness of {Regressor}",
        [("Intervals", table.Method)],
        [
            new ReportTable("Totals", ["Horizon", "Heatwave", "Std. error", "Lower", "Upper", "Spillover", "Std. error", "Lower", "Upper"], [.. Tables.Present.Select(row =>
                (Cell[])[MultiplierTable.HorizonInWords(row.Horizon), .. MultiplierTable.Cells(row.Value.Heatwave), .. MultiplierTable.Cells(row.Value.Spillover)])]),
            .. Tables.Present.TakeLast(1).Select(row => UnitTable(row.Horizon, row.Value)),
        ],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["connectedness"] = Json.List(Tables.Present, row => new JsonObject
        {
            ["term"] = Regressor,
            ["horizon"] = MultiplierTable.HorizonInJson(row.Horizon),
            ["heatwave"] = MultiplierTable.ToJson(row.Value.Heatwave),
            ["spillover"] = MultiplierTable.ToJson(row.Value.Spillover),
            ["total"] = MultiplierTable.ToJson(row.Value.Total),
            ["units"] = Json.List(row.Value.Units, unit => new JsonObject
            {
                ["unit"] = unit.Key,
                ["direct"] = MultiplierTable.ToJson(unit.Value.Direct),
                ["spill_in"] = MultiplierTable.ToJson(unit.Value.SpillIn),
                ["spill_out"] = MultiplierTable.ToJson(unit.Value.SpillOut),
                ["net"] = MultiplierTable.ToJson(unit.Value.Net),
                ["dependence"] = MultiplierTable.ToJson(unit.Value.Dependence),
                ["influence"] = MultiplierTable.ToJson(unit.Value.Influence),
                ["dependence_abs"] = MultiplierTable.ToJson(unit.Value.AbsoluteDependence),
                ["influence_abs"] = MultiplierTable.ToJson(unit.Value.AbsoluteInfluence),
            }),
        }),
        ["multiplier_intervals"] = table.Method,
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static ReportTable UnitTable(int? horizon, ConnectednessTable table) => new(
        horizon is null ? "Units in the long run" : $"Units at horizon {MultiplierTable.HorizonInWords(horizon)}",
        ["Unit", "Direct", "S.e.", "Spill-in", "S.e.", "Spill-out", "S.e.", "Net", "S.e.", "Dependence", "Influence", "Abs. dep.", "Abs. infl."],
        [.. table.Units.Select(unit => (Cell[])
        [
            unit.Key,
            .. ((Multiplier[])[unit.Value.Direct, unit.Value.SpillIn, unit.Value.SpillOut, unit.Value.Net]).SelectMany(m => MultiplierTable.Cells(m)[..2]),
            .. ((Multiplier?[])[unit.Value.Dependence, unit.Value.Influence, unit.Value.AbsoluteDependence, unit.Value.AbsoluteInfluence]).Select(index => Cell.Fixed(index?.Estimate, 3)),
        ])])
    {
        Notes = ["Where effects differ in sign, only the indices on absolute values stay within [0, 1] and [-1, 1]."],
    };
}

/// <summary>The connectedness table at one horizon.</summary>
public sealed class ConnectednessTable
{
    private readonly Lazy<IReadOnlyDictionary<string, UnitConnectedness>> units;

    internal ConnectednessTable(Sample sample, NetworkMeasures layout, MultiplierTable table, int row)
    {
        (Heatwave, Spillover, Total) = (table[row, layout.Heatwave]!, table[row, layout.Heatwave + 1]!, table[row, layout.Heatwave + 2]!);
        units = new(() => sample.ByUnit<UnitConnectedness>([.. Enumerable.Range(0, sample.Units).Select(unit => new UnitConnectedness(measure => table[row, layout.ColumnOf(measure, unit)]))]));
    }

    /// <summary>The sum of the direct effects.</summary>
    public Multiplier Heatwave { get; }

    /// <summary>The sum of all effects between different units.</summary>
    public Multiplier Spillover { get; }

    /// <summary>The heatwave plus the spillover.</summary>
    public Multiplier Total { get; }

    /// <summary>Each unit's place in the network.</summary>
    public IReadOnlyDictionary<string, UnitConnectedness> Units => units.Value;
}

/// <summary>One unit's place in the network. An index is null where its denominator is zero.</summary>
public sealed class UnitConnectedness
{
    private readonly Func<UnitMeasure, Multiplier?> measure;

    internal UnitConnectedness(Func<UnitMeasure, Multiplier?> measure) => this.measure = measure;

    /// <summary>The effect of its own regressor on its response, feedback included.</summary>
    public Multiplier Direct => measure(UnitMeasure.Direct)!;

    /// <summary>The effect on its response of a step in every other unit.</summary>
    public Multiplier SpillIn => measure(UnitMeasure.SpillIn)!;

    /// <summary>The effect of its own step, summed over every other unit.</summary>
    public Multiplier SpillOut => measure(UnitMeasure.SpillOut)!;

    /// <summary>Spill-out less spill-in.</summary>
    public Multiplier Net => measure(UnitMeasure.Net)!;

    /// <summary>Spill-in over direct effect plus spill-in. It lies in [0, 1] only if all effects have one sign.</summary>
    public Multiplier? Dependence => measure(UnitMeasure.Dependence);

    /// <summary>Net over spill-out plus spill-in. It lies in [-1, 1] only if all effects have one sign.</summary>
    public Multiplier? Influence => measure(UnitMeasure.Influence);

    /// <summary>The dependence index of the absolute effects. Only the bootstrap gives it an interval.</summary>
    public Multiplier? AbsoluteDependence => measure(UnitMeasure.AbsoluteDependence);

    /// <summary>The influence index of the absolute effects. Only the bootstrap gives it an interval.</summary>
    public Multiplier? AbsoluteInfluence => measure(UnitMeasure.AbsoluteInfluence);
}
