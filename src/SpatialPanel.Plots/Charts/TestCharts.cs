using ScottPlot;
using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>Figures of tests and criteria.</summary>
internal static class TestCharts
{
    public static Sheet Selection(IfeDspdSelection selection)
    {
        string[] rootless = [.. selection.Candidates.Where(candidate => !candidate.HasRoot).Select(candidate => Phrase.Integer(candidate.Factors))];
        Mark[] marks = [.. selection.Candidates.Select(candidate => new Mark(candidate.Factors, candidate.Criterion ?? double.NaN))];
        string note = $"The criterion is ln sigma2 plus {Phrase.Number(selection.PenaltyPerFactor)} for each factor; the square marks the choice."
            + (rootless.Length > 0 ? $" There is no stable root with this many factors: {Phrase.List(rootless)}." : "");
        return new Sheet("Choice of the number of factors", note, chart =>
        {
            (chart.X, chart.Y) = (Axis.Of("Number of factors", [.. selection.Candidates.Select(candidate => Phrase.Integer(candidate.Factors))]), new Axis("Criterion"));
            chart.Path(marks, Pen.First);
            chart.Whiskers([marks[selection.Chosen]], Pen.Second);
        });
    }

    public static Sheet Score(ScoreInterval interval)
    {
        double critical = Coefficient.CriticalValue(interval.ConfidenceLevel);
        string note = $"Between the dashed lines the test does not reject. The {Phrase.Number(100 * interval.ConfidenceLevel)}% confidence set is {(interval.Pieces.Count == 0 ? "empty" : "shaded")}."
            + (interval.Statistics.Any(test => test.Statistic is null) ? " Where the line is missing, the test cannot be computed." : "");
        return new Sheet("Score test of the time lag", note, chart =>
        {
            (chart.X, chart.Y) = (new Axis("Time lag under the null"), new Axis("Score statistic"));
            foreach (ScorePiece piece in interval.Pieces)
            {
                chart.Shade(piece.Lower, piece.Upper);
            }

            chart.HorizontalRule(0);
            chart.HorizontalRule(critical, dashed: true);
            chart.HorizontalRule(-critical, dashed: true);
            chart.Path([.. interval.Statistics.Select(test => new Mark(test.TimeLag, test.Statistic ?? double.NaN))], Pen.First);
        });
    }

    public static Sheet Moran(MoranResult moran, string? period, string? name)
    {
        period ??= moran.Standardized.Periods[^1];
        MoranStatistic statistic = moran.ByPeriod[period];
        double i = statistic.I ?? throw new BadInputException($"There is no Moran scatter plot of period {period}. {statistic.Test.InvalidReason}") { Period = period };
        (string Name, Coordinates At)[] points = [.. moran.Standardized.OfPeriod(period).Zip(moran.SpatialLag.OfPeriod(period).Values, (unit, lag) => (unit.Key, new Coordinates(unit.Value, lag)))];

        // x has mean 0 and variance 1.
        (double level, double slope) = (points.Average(point => point.At.Y), points.Average(point => point.At.X * point.At.Y));
        Extent xs = Extent.Of(points.Select(point => point.At.X));
        string test = statistic.Test.Statistic is double z ? $" (z = {Phrase.Number(z, 3)})" : "";
        return new Sheet($"Moran scatter plot{(name is null ? "" : $" of {name}")}, period {period}", $"Moran's I is {Phrase.Number(i, 3)}{test}. The line is the least-squares fit.", chart =>
        {
            (chart.X, chart.Y) = (new Axis("Standardised value"), new Axis("Its spatial lag"));
            chart.HorizontalRule(0);
            chart.VerticalRule(0);
            chart.Cloud(points, at => (at.X * at.X) + (at.Y * at.Y));
            chart.Path([new Mark(xs.Min, level + (slope * xs.Min)), new Mark(xs.Max, level + (slope * xs.Max))], Pen.Second with { Marker = MarkerShape.None, Pattern = LinePattern.Solid });
        })
        {
            PanelHeight = width => Math.Clamp(0.6f * width, 320, 600),
        };
    }
}
