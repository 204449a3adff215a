using ScottPlot;

namespace SpatialPanel.Plots.Drawing;

/// <summary>An axis of numbers, or of names at given positions.</summary>
internal sealed record Axis(string Label)
{
    public const float TickSize = 12;

    public IReadOnlyList<Tick>? Names { get; init; }

    /// <summary>By default what was added, with a margin.</summary>
    public Extent? Range { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>Whether the last name is never thinned out.</summary>
    public bool KeepsLast { get; init; }

    /// <summary>Whether the names on a horizontal axis are turned, so that more fit.</summary>
    public bool Upright { get; init; }

    /// <summary>Names at 0, 1, 2...; or at 0, -1, -2... to read down a vertical axis.</summary>
    public static Axis Of(string label, IReadOnlyList<string> names, bool downward = false) => new(label)
    {
        Names = [.. names.Select((name, index) => Tick.Major(downward ? -index : index, name))],
        Range = downward ? new Extent(0.5 - names.Count, 0.5) : new Extent(-0.5, names.Count - 0.5),
    };

    public Extent Limits(Extent added) => Range ?? added.Padded();

    /// <summary>Names are thinned evenly until they no longer touch.</summary>
    public Tick[] Ticks(Extent range, float length, float longestName, bool across)
    {
        if (Names is null)
        {
            Tick[] ticks = range.Ticks(length / (across ? 30 : 50), IsWhole ? 1 : 0);
            float widest = ticks.Select(tick => Lettering.Width(tick.Label, TickSize)).DefaultIfEmpty().Max();
            return across || widest < 45 ? ticks : range.Ticks(length / (widest + 25), IsWhole ? 1 : 0);
        }

        Tick[] named = [.. Names.Where((_, index) => index % (1 + (Names.Count / 400)) == 0).Select(name => Tick.Major(name.Position, Lettering.Fit(name.Label, longestName, TickSize)))];
        float line = Names.Count * (TickSize - 1) <= length ? TickSize - 1 : 2 * TickSize;
        double Half(Tick tick) => (across ? line : Lettering.Width(tick.Label, TickSize) + 12) / 2 / length * range.Length;
        List<Tick> kept = [];
        foreach (Tick tick in named)
        {
            bool Clears(Tick other) => Math.Abs(tick.Position - other.Position) >= Half(tick) + Half(other);
            if ((kept.Count == 0 || Clears(kept[^1])) && (!KeepsLast || tick.Position == named[^1].Position || Clears(named[^1])))
            {
                kept.Add(tick);
            }
        }

        return [.. kept];
    }
}
