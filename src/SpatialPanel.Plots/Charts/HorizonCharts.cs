using System.Globalization;
using MathNet.Numerics.Statistics;
using ScottPlot;
using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>Cumulative responses against the periods since a change, with the long run set apart on the right.</summary>
internal static class HorizonCharts
{
    private static readonly string[] Kinds = ["Direct", "Indirect", "Total"];

    public static Sheet Impacts(ImpactTable table, string? term, string? period)
    {
        string[] terms = term is null ? [.. table.Rows.Select(row => row.Term).Distinct()] : [term];
        bool byPeriod = period is null && table.Rows.Any(row => row.Period is not null);
        Action<Chart> Panel(string name)
        {
            // This refuses an unknown term or period by name.
            table.ShortRun(name, period ?? table.Rows.FirstOrDefault(row => row.Term == name)?.Period);
            Impact[] rows = [.. table.Rows.Where(row => row.Term == name && (byPeriod ? row.Horizon == 0 : row.Period is null || row.Period == period))];
            return chart =>
            {
                (chart.Title, chart.Y) = (name, new Axis(byPeriod || table.IsStatic ? "Impact" : "Cumulative impact"));
                chart.HorizontalRule(0);
                DrawImpacts(chart, rows, byPeriod);
            };
        }

        string title = byPeriod ? "Short-run impacts by period" : period is null ? "Impacts" : $"Impacts in {period}";
        string note = $"The average response to a lasting unit change in a regressor, with pointwise {Phrase.Number(100 * table.ConfidenceLevel)}% intervals."
            + (byPeriod || table.IsStatic || table.Rows.Any(row => row.Horizon is null) ? "" : " There is no long run, since the fitted process is not stable.");
        return terms.Length > 0
            ? new Sheet(title, note, [.. terms.Select(Panel)]) { Legend = [.. Kinds.Select((kind, series) => (kind, Pen.Of(series)))] }
            : throw new BadInputException("The model has no regressor, so there are no impacts to draw.");
    }

    public static Sheet Multipliers(StardlMultipliers multipliers, string? source, string? unit)
    {
        string[] sources = source is not null ? [source] : [.. multipliers.Sources.Where(name => unit is null || multipliers.ByUnit(name).ContainsKey(unit))];
        Action<Chart> Panel(string name)
        {
            IReadOnlyDictionary<string, ByHorizon<Multiplier>> units = multipliers.ByUnit(name);
            (int? Horizon, Mark Mark)[] line = unit is null
                ? [.. multipliers.MeanGroup(name).Present.Select(row => (row.Horizon, new Mark(0, row.Value.Estimate, row.Value.Lower, row.Value.Upper)))]
                : [.. units[unit].Present.Select(row => (row.Horizon, new Mark(0, row.Value.Estimate, row.Value.Lower, row.Value.Upper)))];
            double[][] spread = unit is null ? [.. multipliers.Horizons.Select(horizon => units.Values.Select(own => own[horizon].Estimate).ToArray())] : [];
            Mark[][] quartiles = [.. ((double[])[0.25, 0.75]).Select(share => spread.Zip(multipliers.Horizons, (values, horizon) => new Mark(horizon, values.Quantile(share))).ToArray())];
            return chart =>
            {
                (chart.Title, chart.Y) = (name, new Axis("Cumulative multiplier"));
                chart.HorizontalRule(0);
                Array.ForEach(quartiles, quartile => chart.Path(quartile, Pen.Faint));
                DrawByHorizon(chart, [line]);
            };
        }

        const string Note = "The response to a lasting unit step in one source, with the others held still. Intervals are pointwise. The long run is drawn where it exists.";
        return sources.Length > 0
            ? new Sheet(unit is null ? "Dynamic multipliers" : $"Dynamic multipliers of {unit}", Note, [.. sources.Select(Panel)])
            {
                Legend = unit is null ? [("Mean group", Pen.First), ("Quartiles of the units", Pen.Faint)] : [],
            }
            : throw new BadInputException(unit is null ? "The model has no multipliers to draw." : $"There are no multipliers of a unit '{unit}'. Check its id.") { Unit = unit };
    }

    private static void DrawImpacts(Chart chart, Impact[] rows, bool byPeriod)
    {
        if (!byPeriod)
        {
            DrawByHorizon(chart, [.. Kinds.Select((_, kind) => rows.Select(row => (row.Horizon, Mark.Of(0, row.Kinds[kind]))).ToArray())]);
            return;
        }

        chart.X = Axis.Of("Period", [.. rows.Select(row => row.Period ?? "all")]);
        for (int kind = 0; kind < Kinds.Length; kind++)
        {
            chart.Path([.. rows.Select((row, t) => Mark.Of(t, row.Kinds[kind]))], Pen.Of(kind));
        }
    }

    // A null horizon is the long run. Points that stand alone are spread sideways, so that their whiskers do not cover each other.
    private static void DrawByHorizon(Chart chart, (int? Horizon, Mark Mark)[][] series)
    {
        int[] horizons = [.. series[0].Select(row => row.Horizon).OfType<int>()];
        (int first, int last) = horizons.Length > 0 ? (horizons[0], horizons[^1]) : (0, 0);
        double gap = last > first ? 0.22 * (last - first) : 1;
        bool hasLongRun = series[0].Any(row => row.Horizon is null);
        foreach ((int index, (int? Horizon, Mark Mark)[] rows) in series.Index())
        {
            double shift = 0.2 * gap * (index - ((series.Length - 1) / 2.0));
            ILookup<bool, Mark> joined = rows.ToLookup(row => last > first && row.Horizon is not null, row => row.Mark with { At = row.Horizon ?? last + gap });
            chart.Path([.. joined[true]], Pen.Of(index));
            chart.Whiskers([.. joined[false].Select(mark => mark with { At = mark.At + shift })], Pen.Of(index));
        }

        IEnumerable<Tick> ticks = last > first ? new Extent(first, last).Ticks(5, 1) : horizons.Select(horizon => Tick.Major(horizon, horizon == 0 ? "Short run" : horizon.ToString(CultureInfo.InvariantCulture)));
        chart.X = new Axis("Periods since the change")
        {
            Names = [.. ticks, .. hasLongRun ? [Tick.Major(last + gap, "Long run")] : (Tick[])[]],
            Range = new Extent(first - (gap * (last > first ? 0.15 : 0.5)), last + (gap * (hasLongRun ? 1.5 : 0.5))),
            KeepsLast = true,
        };
    }
}
