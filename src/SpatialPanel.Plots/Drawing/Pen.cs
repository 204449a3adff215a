using ScottPlot;

namespace SpatialPanel.Plots.Drawing;

/// <summary>The look of one series. Series differ in marker and dashes as well as colour, so they stay apart in grey.</summary>
internal sealed record Pen(Color Colour, MarkerShape Marker, LinePattern Pattern)
{
    // Okabe and Ito's colours for readers with any kind of colour blindness, less their yellow, which is faint on white.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#000000", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    private static readonly MarkerShape[] Markers =
        [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledDiamond, MarkerShape.FilledTriangleUp, MarkerShape.FilledTriangleDown, MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenDiamond];

    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];

    public static Pen First { get; } = Of(0);

    public static Pen Second { get; } = Of(1);

    /// <summary>For what is only context.</summary>
    public static Pen Faint { get; } = new(Color.FromHex("#666666"), MarkerShape.None, LinePattern.Dotted);

    /// <summary>The fill of an interval; lighter for black, which would swamp the others.</summary>
    public Color Band => Colour.WithAlpha(Colour == Colors.Black ? 0.08 : 0.17);

    public static Pen Of(int series) => new(Color.FromHex(Colours[series % Colours.Length]), Markers[series % Markers.Length], Patterns[series % Patterns.Length]);
}

/// <summary>A value at a position, with its interval if it has one. A value that is not finite is a gap.</summary>
internal readonly record struct Mark(double At, double Value, double? Lower = null, double? Upper = null)
{
    public bool HasInterval => Lower is double lower && Upper is double upper && double.IsFinite(lower) && double.IsFinite(upper);

    public static Mark Of(double at, Coefficient value) => new(at, value.Estimate, value.Lower, value.Upper);
}
