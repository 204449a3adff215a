using MathNet.Numerics.LinearAlgebra;
using ScottPlot;
using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>Who moves whom in a STARDL model.</summary>
internal static class NetworkCharts
{
    private const int MostCells = 120;
    private const int MostWithNumbers = 6;

    public static Sheet HeatMap(StardlDiffusion diffusion, int? horizon)
    {
        (string when, DiffusionMatrix matrix) = Choose(diffusion.Matrices, horizon);
        (IReadOnlyList<string> targets, IReadOnlyList<string> sources) = (matrix.Targets, matrix.Sources);
        bool hasDiagonal = targets.Count > 1 && targets.SequenceEqual(sources);
        int block = (Math.Max(targets.Count, sources.Count) + MostCells - 1) / MostCells;
        Matrix<double> values = matrix.ToMatrix(), cells = Pool(values, block, hasDiagonal);
        var scale = new ColourScale("Cumulative effect", Extent.Of(cells.Enumerate()), aroundZero: true);
        Patch Cell(int i, int j, double value)
        {
            (double left, double right) = ((j * block) - 0.5, Math.Min((j + 1) * block, sources.Count) - 0.5);
            (double top, double bottom) = (0.5 - (i * block), 0.5 - Math.Min((i + 1) * block, targets.Count));
            return new Patch([[new(left, top), new(left, bottom), new(right, bottom), new(right, top)]], value);
        }

        Patch[] patches = [.. cells.EnumerateIndexed().Where(cell => scale.ColourOf(cell.Item3) != scale.ColourOf(0)).Select(cell => Cell(cell.Item1, cell.Item2, cell.Item3))];
        Matrix<double>? written = targets.Count <= MostWithNumbers ? values : null;
        string note = "The effect on each row's response of a lasting unit step in each column."
            + (!hasDiagonal ? "" : block == 1 ? " Own effects, on the grey diagonal, are left out of the colour scale." : " Own effects are left out.")
            + (block > 1 ? $" Each cell holds {block} by {block} units and shows the effect of greatest size among them." : "");
        return new Sheet($"Connectedness of {diffusion.Term}, {when}", note, chart =>
        {
            chart.X = Axis.Of("Step in", sources) with { Upright = sources.Count > MostWithNumbers };
            chart.Y = Axis.Of("Effect on", targets, downward: true);
            chart.Shapes(patches, scale, outline: 0);
            foreach ((int i, int j, double value) in written?.EnumerateIndexed() ?? [])
            {
                chart.Text(Phrase.Number(value, 3), j, -i, scale.ColourOf(cells[i, j]).Luminance < 0.45 ? Colors.White : Colors.Black);
            }
        })
        {
            PanelHeight = width => Math.Min(0.9f * width, 130 + (70 * targets.Count)),
        };
    }

    public static Sheet DependenceInfluence(StardlConnectedness network, int? horizon, bool? chosen)
    {
        (string when, ConnectednessTable table) = Choose(network.Tables, horizon);
        bool absolute = chosen ?? table.Units.Values.Any(unit => unit.AbsoluteInfluence is not null);
        (string Name, Coordinates At)[] points =
        [
            .. from unit in table.Units
               let x = absolute ? unit.Value.AbsoluteDependence : unit.Value.Dependence
               let y = absolute ? unit.Value.AbsoluteInfluence : unit.Value.Influence
               where x is not null && y is not null
               select (unit.Key, new Coordinates(x.Estimate, y.Estimate)),
        ];
        if (points.Length == 0)
        {
            throw new BadInputException($"No unit has {(absolute ? "absolute" : "signed")} indices {when}. They need spillovers{(absolute ? " and exact accuracy; or draw the signed ones" : "")}.");
        }

        (Extent? xs, Extent? ys) = absolute ? (new Extent(-0.04, 1.04), new Extent(-1.08, 1.08)) : (Extent.OfBulk(points.Select(point => point.At.X)), Extent.OfBulk(points.Select(point => point.At.Y)));
        (string Name, Coordinates At)[] inside = [.. points.Where(point => xs?.Holds(point.At.X) != false && ys?.Holds(point.At.Y) != false)];
        string note = $"Dependence is the share of a unit's response that comes from others. A unit above zero sends more than it receives. The indices are of {(absolute ? "absolute" : "signed")} effects."
            + (points.Length < table.Units.Count ? $" {Phrase.Count(table.Units.Count - points.Length, "unit")} without indices cannot be drawn." : "")
            + (inside.Length < points.Length ? $" The axes leave out {Phrase.Count(points.Length - inside.Length, "unit")} with extreme indices." : "");
        return new Sheet($"Dependence and influence for {network.Regressor}, {when}", note, chart =>
        {
            chart.X = new Axis("External dependence") { Range = xs };
            chart.Y = new Axis("Systemic influence") { Range = ys };
            chart.HorizontalRule(0);
            chart.VerticalRule(0.5, dashed: true);
            chart.Cloud(inside, at => Math.Abs(at.Y) + Math.Abs(at.X - 0.5));
        })
        {
            PanelHeight = width => Math.Clamp(0.65f * width, 320, 600),
        };
    }

    private static (string When, T Value) Choose<T>(ByHorizon<T> values, int? horizon)
        where T : class
    {
        horizon ??= values.LongRun is not null ? null
            : values.Horizons.Count > 0 ? values.Horizons[^1]
            : throw new BadInputException("There is no long run, since the fitted process is not stable. Compute some horizons.");
        return horizon is int periods ? ($"at horizon {Phrase.Integer(periods)}", values[periods]) : ("in the long run", values.LongRun!);
    }

    // A mean over a block would hide a sparse network's few links. A cell that holds only own effects is NaN.
    private static Matrix<double> Pool(Matrix<double> values, int block, bool hasDiagonal)
    {
        Matrix<double> cells = Matrix<double>.Build.Dense((values.RowCount + block - 1) / block, (values.ColumnCount + block - 1) / block, double.NaN);
        foreach ((int i, int j, double value) in values.EnumerateIndexed())
        {
            if (!(hasDiagonal && i == j) && !(Math.Abs(cells[i / block, j / block]) >= Math.Abs(value)))
            {
                cells[i / block, j / block] = value;
            }
        }

        return cells;
    }
}
