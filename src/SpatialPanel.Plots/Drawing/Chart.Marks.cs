using ScottPlot;
using ScottPlot.Plottables;

namespace SpatialPanel.Plots.Drawing;

internal sealed partial class Chart
{
    private const int MostMarkers = 35;

    /// <summary>A line through the values in a band of their intervals. A gap breaks both.</summary>
    public void Path(IReadOnlyList<Mark> marks, Pen pen)
    {
        foreach (Mark[] run in Runs(marks, mark => mark.HasInterval))
        {
            if (run.Length == 1)
            {
                Whiskers(run, pen);
                continue;
            }

            FillY band = plot.Add.FillY([.. run.Select(mark => mark.At)], [.. run.Select(mark => mark.Lower!.Value)], [.. run.Select(mark => mark.Upper!.Value)]);
            (band.FillColor, band.LineWidth, band.MarkerSize) = (pen.Band, 0, 0);
        }

        foreach (Mark[] run in Runs(marks, mark => double.IsFinite(mark.Value)))
        {
            Coordinates[] points = [.. run.Select(mark => new Coordinates(mark.At, mark.Value))];
            Scatter line = plot.Add.ScatterLine(points, pen.Colour);
            (line.LineWidth, line.LinePattern) = (1.8f, pen.Pattern);
            plot.Add.Plottable(new Dots(marks.Count <= MostMarkers || run.Length == 1 ? points : [], pen, 5));
        }

        Include(marks, sideways: false);
    }

    /// <summary>Points with their intervals as strokes; sideways, values run along x.</summary>
    public void Whiskers(IReadOnlyList<Mark> marks, Pen pen, bool sideways = false)
    {
        Coordinates At(double position, double value) => sideways ? new(value, position) : new(position, value);
        bool crowded = marks.Count > 150;
        CoordinateLine[] strokes = [.. marks.Where(mark => mark.HasInterval).Select(mark => new CoordinateLine(At(mark.At, mark.Lower!.Value), At(mark.At, mark.Upper!.Value)))];
        plot.Add.Plottable(new Strokes(strokes, crowded ? pen.Colour.WithAlpha(0.3) : pen.Colour, crowded ? 0.6f : 1.6f));
        plot.Add.Plottable(new Dots([.. marks.Select(mark => At(mark.At, mark.Value))], crowded ? pen with { Colour = Colors.Black } : pen, crowded ? 2.5f : marks.Count > 30 ? 5 : 8));
        Include(marks, sideways);
    }

    /// <summary>A cloud of named points. Those of the highest rank get their names, as far as there is room.</summary>
    public void Cloud(IReadOnlyList<(string Name, Coordinates At)> points, Func<Coordinates, double> rank)
    {
        bool crowded = points.Count > 200;
        plot.Add.Plottable(new Dots([.. points.Select(point => point.At)], Pen.First with { Colour = Pen.First.Colour.WithAlpha(crowded ? 0.35 : 0.85) }, crowded ? 3.5f : 7));
        plot.Add.Plottable(new Names([.. points.OrderByDescending(point => rank(point.At)).ThenBy(point => point.Name, StringComparer.Ordinal).Take(crowded ? 8 : 60)]));
        Include([.. points.Select(point => new Mark(point.At.X, point.At.Y))], sideways: false);
    }

    /// <summary>Shapes in the colours of their values, with a colour bar.</summary>
    public void Shapes(IReadOnlyList<Patch> patches, ColourScale scale, float outline)
    {
        colours = scale;
        plot.Add.Plottable(new Patches(patches, scale, outline));
    }

    /// <summary>Text centred on a point.</summary>
    public void Text(string text, double x, double y, Color colour)
    {
        Text label = plot.Add.Text(text, x, y);
        (label.LabelStyle.Font, label.LabelFontSize, label.LabelAlignment, label.LabelFontColor) = (Lettering.FontFor(text), 11, Alignment.MiddleCenter, colour);
    }

    public void HorizontalRule(double y, bool dashed = false)
    {
        plot.Add.HorizontalLine(y, 1, Pen.Faint.Colour, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);
        ys = ys.With(y);
    }

    public void VerticalRule(double x, bool dashed = false)
    {
        plot.Add.VerticalLine(x, 1, Pen.Faint.Colour, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);
        xs = xs.With(x);
    }

    public void Shade(double fromX, double toX) => plot.Add.HorizontalSpan(fromX, toX, Pen.Second.Colour.WithAlpha(0.25)).LineWidth = 0;

    private static IEnumerable<Mark[]> Runs(IReadOnlyList<Mark> marks, Func<Mark, bool> belongs)
    {
        for (int first = 0; first < marks.Count; first++)
        {
            Mark[] run = [.. marks.Skip(first).TakeWhile(belongs)];
            first += run.Length;
            if (run.Length > 0)
            {
                yield return run;
            }
        }
    }

    private void Include(IReadOnlyList<Mark> marks, bool sideways)
    {
        (Extent positions, Extent values) = sideways ? (ys, xs) : (xs, ys);
        foreach (Mark mark in marks)
        {
            (positions, values) = (positions.With(mark.At), values.With(mark.Value).With(mark.Lower).With(mark.Upper));
        }

        (xs, ys) = sideways ? (values, positions) : (positions, values);
    }
}
