using ScottPlot;
using SkiaSharp;

namespace SpatialPanel.Plots.Drawing;

/// <summary>Something drawn in a plot's data area. Layers skip what would fall on the same pixel, which keeps an SVG small at any number of units.</summary>
internal abstract class Layer : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public abstract void Render(RenderPack rp);

    protected static SKPaint Ink(Color colour, float? stroke = null) => new() { Color = colour.ToSKColor(), IsAntialias = true, IsStroke = stroke is not null, StrokeWidth = stroke ?? 0 };

    protected SKPoint ToPoint(Coordinates at) => new(MathF.Round(Axes.GetPixelX(at.X), 1), MathF.Round(Axes.GetPixelY(at.Y), 1));
}

internal sealed class Dots(Coordinates[] points, Pen pen, float size) : Layer
{
    // A paint that has drawn a dashed line keeps its dashes, of which Skia's SVG writer complains on standard error.
    public static void Draw(SKCanvas canvas, IEnumerable<SKPoint> centres, Pen pen, float size)
    {
        using Paint paint = Paint.NewDisposablePaint();
        var style = new MarkerStyle(pen.Marker, size, pen.Colour);
        foreach (SKPoint at in centres)
        {
            ScottPlot.Drawing.DrawMarker(canvas, paint, new Pixel(at.X, at.Y), style);
        }
    }

    public override void Render(RenderPack rp)
    {
        float cell = points.Length > 10_000 ? 2.5f : 0.5f;
        Draw(rp.Canvas, points.Where(point => point.AreReal).Select(ToPoint).DistinctBy(at => ((int)(at.X / cell), (int)(at.Y / cell))), pen, size);
    }
}

internal sealed class Strokes(CoordinateLine[] lines, Color colour, float width) : Layer
{
    public override void Render(RenderPack rp)
    {
        using var path = new SKPath();
        foreach ((SKPoint from, SKPoint to) in lines.Select(line => (From: ToPoint(line.Start), To: ToPoint(line.End))).DistinctBy(line => ((int)line.From.X, (int)line.From.Y, (int)line.To.X, (int)line.To.Y)))
        {
            path.MoveTo(from);
            path.LineTo(to);
        }

        using SKPaint ink = Ink(colour, width);
        rp.Canvas.DrawPath(path, ink);
    }
}

/// <summary>Names beside their points, in order, each in the first corner where it covers no other name or named point.</summary>
internal sealed class Names((string Name, Coordinates At)[] points) : Layer
{
    private const float Size = 11;

    public override void Render(RenderPack rp)
    {
        List<SKRect> taken = [.. points.Select(point => ToPoint(point.At)).Select(at => SKRect.Create(at.X - 2, at.Y - 2, 4, 4))];
        foreach ((string name, Coordinates point) in points)
        {
            (string text, SKPoint at) = (Lettering.Fit(name, rp.DataRect.Width / 3, Size), ToPoint(point));
            float width = Lettering.Width(text, Size);
            SKRect[] corners = [.. from dy in (float[])[-Size - 1, 1] from dx in (float[])[4, -4 - width] select SKRect.Create(at.X + dx, at.Y + dy, width, Size)];
            if (corners.Where(box => rp.DataRect.ToSKRect().Contains(box) && !taken.Any(box.IntersectsWith)).ToArray() is [SKRect free, ..])
            {
                taken.Add(free);
                Lettering.Draw(rp.Canvas, text, free.Left, free.Bottom - 2, Size, new SKColor(0x33, 0x33, 0x33));
            }
        }
    }
}

/// <summary>Closed rings with one value, which is NaN if it is missing. A ring of one is a point.</summary>
internal sealed record Patch(Coordinates[][] Rings, double Value);

internal sealed class Patches(IReadOnlyList<Patch> patches, ColourScale scale, float outline) : Layer
{
    public override void Render(RenderPack rp)
    {
        // One path for each colour. Holes run the other way round, so the winding rule leaves them open.
        foreach (IGrouping<Color, Patch> alike in patches.GroupBy(patch => scale.ColourOf(patch.Value)))
        {
            using var path = new SKPath();
            foreach (Coordinates[] ring in alike.SelectMany(patch => patch.Rings))
            {
                Trace(path, ring);
            }

            // Without an outline, a hairline in the same colour closes the seams between neighbours.
            using SKPaint fill = Ink(alike.Key), edge = outline > 0 ? Ink(Color.FromHex("#555555"), outline) : Ink(alike.Key, 0.4f);
            rp.Canvas.DrawPath(path, fill);
            rp.Canvas.DrawPath(path, edge);
        }
    }

    private void Trace(SKPath path, Coordinates[] ring)
    {
        if (ring is [Coordinates only])
        {
            path.AddCircle(ToPoint(only).X, ToPoint(only).Y, Math.Clamp(120 / MathF.Sqrt(patches.Count), 1, 7));
            return;
        }

        List<SKPoint> corners = [];
        foreach (SKPoint at in ring.Select(ToPoint))
        {
            if (corners.Count == 0 || SKPoint.Distance(at, corners[^1]) >= 0.3f)
            {
                corners.Add(at);
            }
        }

        path.AddPoly([.. corners]);
    }
}
