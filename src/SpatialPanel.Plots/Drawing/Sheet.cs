using ScottPlot;
using SkiaSharp;

namespace SpatialPanel.Plots.Drawing;

/// <summary>A whole figure: title, legend, a grid of panels and a note, laid out for any width.</summary>
internal sealed record Sheet(string Title, string Note, params IReadOnlyList<Action<Chart>> Panels)
{
    private const float Margin = 10;
    private const float NarrowestPanel = 330;

    public IReadOnlyList<(string Name, Pen Pen)> Legend { get; init; } = [];

    /// <summary>A panel's natural height, from its width.</summary>
    public Func<float, float> PanelHeight { get; init; } = width => Math.Clamp(0.55f * width, 255, 380);

    public int NaturalHeight(int width) => (int)Math.Ceiling(Header(null, width) + (Rows(width) * PanelHeight((float)width / Columns(width))) + Footer(null, width, 0));

    public void Draw(SKCanvas canvas, int width, int height)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, width, height, white);
        float top = Header(canvas, width), bottom = height - Footer(null, width, 0);
        (int columns, float panelHeight) = (Columns(width), (bottom - top) / Rows(width));
        if (panelHeight < 90)
        {
            throw new BadInputException($"A height of {height} leaves no room for the panels. Leave the height out, or give at least {(int)(height + (Rows(width) * (91 - panelHeight)))}.");
        }

        foreach ((int index, Action<Chart> fill) in Panels.Index())
        {
            using var chart = new Chart();
            fill(chart);
            chart.Render(canvas, SKRect.Create(index % columns * width / columns, MathF.Floor(top + (index / columns * panelHeight)), width / columns, panelHeight));
        }

        Footer(canvas, width, bottom);
    }

    private static float Paragraph(SKCanvas? canvas, string text, int width, float top, float size, SKColor colour)
    {
        foreach (string line in Lettering.Wrap(text, width - (2 * Margin), size))
        {
            top += 1.3f * size;
            if (canvas is not null)
            {
                Lettering.Draw(canvas, line, Margin, top, size, colour);
            }
        }

        return top;
    }

    private int Columns(int width) => Math.Clamp((int)(width / NarrowestPanel), 1, Panels.Count);

    private int Rows(int width) => (Panels.Count + Columns(width) - 1) / Columns(width);

    // Each returns where it ends, and without a canvas only measures.
    private float Footer(SKCanvas? canvas, int width, float top) => Paragraph(canvas, Note, width, top, 12, new SKColor(0x44, 0x44, 0x44)) + Margin;

    private float Header(SKCanvas? canvas, int width)
    {
        const float Key = 32;
        float baseline = Paragraph(canvas, Title, width, 2, 16, SKColors.Black), left = width;
        foreach ((string name, Pen pen) in Legend)
        {
            string text = Lettering.Fit(name, width - Key - (2 * Margin));
            float length = Key + Lettering.Width(text);
            (left, baseline) = left + length > width - Margin ? (Margin, baseline + 21) : (left, baseline);
            if (canvas is not null)
            {
                using Paint paint = Paint.NewDisposablePaint();
                ScottPlot.Drawing.DrawLine(canvas, paint, new PixelLine(left, baseline - 4, left + Key - 6, baseline - 4), new LineStyle(1.8f, pen.Colour, pen.Pattern));
                Dots.Draw(canvas, [new SKPoint(left + (Key / 2) - 3, baseline - 4)], pen, 7);
                Lettering.Draw(canvas, text, left + Key, baseline, Lettering.Size, SKColors.Black);
            }

            left += length + 16;
        }

        return baseline + 8;
    }
}
