using System.Globalization;
using ScottPlot;

namespace SpatialPanel.Plots.Drawing;

/// <summary>The range of an axis.</summary>
internal readonly record struct Extent(double Min, double Max)
{
    public static Extent Empty { get; } = new(double.PositiveInfinity, double.NegativeInfinity);

    public double Length => Max - Min;

    public double Middle => Min + (Length / 2);

    public static Extent Of(IEnumerable<double> values) => values.Aggregate(Empty, (extent, value) => extent.With(value));

    /// <summary>A range for the middle 96% of the values, where the rest would squeeze them into a fifth of the axis; or else null.</summary>
    public static Extent? OfBulk(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        int tail = sorted.Length / 50;
        Extent bulk = tail > 0 ? new(sorted[tail], sorted[^(tail + 1)]) : default;
        return bulk.Length > 0 && sorted[^1] - sorted[0] > 5 * bulk.Length ? bulk.With(0).Padded(0.4) : null;
    }

    public bool Holds(double value) => Min <= value && value <= Max;

    public Extent With(double? value) => value is double number && double.IsFinite(number) ? new(Math.Min(Min, number), Math.Max(Max, number)) : this;

    /// <summary>With a margin on each side; never of zero length.</summary>
    public Extent Padded(double share = 0.06)
    {
        double size = Math.Max(Math.Abs(Min), Math.Abs(Max));
        return Min > Max || size == 0 ? new(-1, 1)
            : Length <= 1e-13 * size ? new(Min - (size / 10), Max + (size / 10))
            : new(Min - (share * Length), Max + (share * Length));
    }

    /// <summary>At most about <paramref name="count"/> round ticks, labelled alike in every culture and at any scale.</summary>
    public Tick[] Ticks(double count, double smallestStep = 0)
    {
        double rough = Math.Max(Length / Math.Clamp(count, 4, 10), smallestStep), power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough <= power ? 1 : rough <= 2.2 * power ? 2 : rough <= 5.5 * power ? 5 : 10), size = Math.Max(Math.Abs(Min), Math.Abs(Max));
        int last = (int)Math.Floor(Math.Log10(step) + 1e-9), digits = Math.Max(0, (int)Math.Floor(Math.Log10(size)) - last);
        string format = size is >= 1e-3 and < 1e7 ? $"F{Math.Max(0, -last)}" : $"0.{new string('#', digits)}e0";
        double first = Math.Ceiling((Min / step) - 1e-9);
        return [.. Enumerable.Range(0, (int)(Math.Floor((Max / step) + 1e-9) - first) + 1)
            .Select(index => (first + index) * step)
            .Select(value => Tick.Major(value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')))];
    }
}
