using ScottPlot;

namespace SpatialPanel.Plots.Drawing;

/// <summary>Colours for values: blue through white to orange around zero, or else viridis. Both suit colour-blind readers.</summary>
internal sealed class ColourScale : IHasColorAxis
{
    private const double Shades = 128;

    private static readonly IColormap Diverging = new ScottPlot.Colormaps.Custom(Color.FromHex(["#08386B", "#3F8FC5", "#FFFFFF", "#EE8A2E", "#7F2F04"]));

    private readonly Extent range;

    public ColourScale(string label, Extent values, bool aroundZero)
    {
        double reach = Math.Max(Math.Abs(values.Min), Math.Abs(values.Max));
        range = (aroundZero && values.Min <= values.Max ? new Extent(-reach, reach) : values).Padded(0);
        (Label, Colormap, Ticks) = (label, aroundZero ? Diverging : new ScottPlot.Colormaps.Viridis(), range.Ticks(6));
    }

    public string Label { get; }

    public IColormap Colormap { get; }

    public Tick[] Ticks { get; }

    public ScottPlot.Range GetRange() => new(range.Min, range.Max);

    public Color ColourOf(double value) => double.IsFinite(value) ? Colormap.GetColor(Math.Round(Shades * (value - range.Min) / range.Length) / Shades) : Color.FromHex("#B8B8B8");
}
