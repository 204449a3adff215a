using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace SpatialPanel.Plots.Drawing;

/// <summary>One panel of a figure: a ScottPlot plot in the house style, whose axes fit what is added.</summary>
internal sealed partial class Chart : IDisposable
{
    private const float TickSize = Axis.TickSize;

    private readonly Plot plot = new();
    private Extent xs = Extent.Empty;
    private Extent ys = Extent.Empty;
    private ColourScale? colours;

    public string Title { get; set; } = "";

    public Axis X { get; set; } = new("");

    public Axis Y { get; set; } = new("");

    /// <summary>The length on paper of a unit of x over that of a unit of y; null to fill the panel.</summary>
    public double? Aspect { get; set; }

    public void Dispose() => plot.Dispose();

    public void Render(SKCanvas canvas, SKRect area)
    {
        (Extent x, Extent y) = (X.Limits(xs), Y.Limits(ys));
        float top = Title.Length > 0 ? 26 : 8, bottom = 44, right = colours is null ? 18 : 40 + colours.Ticks.Max(tick => Lettering.Width(tick.Label, TickSize)) + 26;
        if (X.Upright)
        {
            bottom += X.Names!.Max(name => Lettering.Width(Lettering.Fit(name.Label, area.Height / 5, TickSize), TickSize)) - 3;
        }

        float height = Math.Max(area.Height - top - bottom, 20);
        Tick[] yTicks = Y.Ticks(y, height, area.Width * (Aspect is null ? 0.42f : 0.2f), across: true);
        float left = Math.Max(yTicks.Select(tick => Lettering.Width(tick.Label, TickSize)).DefaultIfEmpty().Max(), 34) + 42, width = Math.Max(area.Width - left - right, 20);
        if (Aspect is double aspect)
        {
            double ratio = aspect * x.Length / y.Length;
            (float fittedWidth, float fittedHeight) = ((float)Math.Min(width, height * ratio), (float)Math.Min(height, width / ratio));
            area = SKRect.Create(area.Left + ((width - fittedWidth) / 2), area.Top, left + fittedWidth + right, top + fittedHeight + bottom);
            (width, height) = (fittedWidth, fittedHeight);
            yTicks = Y.Ticks(y, height, left - 42, across: true);
        }

        Style(plot.Axes.Left, Lettering.Fit(Y.Label, area.Height - 10), yTicks);
        Style(plot.Axes.Bottom, Lettering.Fit(X.Label, area.Width - 10), X.Ticks(x, width, X.Upright ? bottom - 40 : width / 2, X.Upright));
        if (X.Upright)
        {
            (plot.Axes.Bottom.TickLabelStyle.Rotation, plot.Axes.Bottom.TickLabelStyle.Alignment) = (-90, Alignment.MiddleRight);
        }

        (plot.Axes.Left.Label.OffsetX, plot.Axes.Bottom.Label.OffsetY) = (-6, bottom - 44);
        AddColourBar(area.Height);
        plot.Axes.SetLimits(x.Min, x.Max, y.Min, y.Max);
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        (plot.Grid.MajorLineColor, plot.Grid.IsVisible) = (Color.FromHex("#EBEBEB"), colours is null);
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // ScottPlot draws a new plot twice, which would darken what is translucent and repeat every element of an SVG.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.EnableRendering = false;
        plot.Layout.Fixed(new PixelPadding(left, right, bottom, top));
        int saved = canvas.Save();
        canvas.Translate(area.Left, area.Top);
        plot.Render(canvas, (int)area.Width, (int)area.Height);
        canvas.RestoreToCount(saved);
        Lettering.Draw(canvas, Lettering.Fit(Title, width + right, 14), area.Left + left, area.Top + 17, 14, SKColors.Black);
    }

    private static void Style(IAxis axis, string label, Tick[] ticks)
    {
        axis.TickGenerator = new NumericManual(ticks);
        (axis.Label.Text, axis.Label.Font, axis.Label.FontSize, axis.Label.Bold) = (label, Lettering.FontFor(label), Lettering.Size, false);
        (axis.TickLabelStyle.Font, axis.TickLabelStyle.FontSize) = (Lettering.FontFor(string.Concat(ticks.Select(tick => tick.Label))), TickSize);
    }

    private void AddColourBar(float height)
    {
        if (colours is not null)
        {
            ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(colours);
            bar.Width = 14;
            Style(bar.Axis, Lettering.Fit(colours.Label, height - 10), colours.Ticks);
        }
    }
}
