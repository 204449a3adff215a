using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>Values over the periods of a panel.</summary>
internal static class PeriodCharts
{
    public static Sheet Paths(TvcSpdResult fit, string[] terms)
    {
        string[] varying = [.. fit.Terms.Where(term => !fit.Coefficients.Contains(term))];
        Action<Chart> Panel(string term)
        {
            IReadOnlyDictionary<string, Coefficient> path = fit.ByPeriod(term);
            return chart =>
            {
                (chart.Title, chart.X, chart.Y) = (term, Axis.Of("Period", fit.Periods), new Axis("Coefficient"));
                chart.HorizontalRule(0);
                chart.Path([.. fit.Periods.Select((period, t) => path.TryGetValue(period, out Coefficient? value) ? Mark.Of(t, value) : new Mark(t, 0))], Pen.First);
            };
        }

        IReadOnlyList<string> drawn = terms.Length > 0 ? terms : varying.Length > 0 ? varying : fit.Terms;
        return drawn.Count > 0
            ? new Sheet("Coefficients over time", $"Bands are {CoefficientCharts.Level(fit)} intervals for each period alone, not for the whole path.", [.. drawn.Select(Panel)])
            : throw new BadInputException("This fit has no coefficient to draw.");
    }

    public static Sheet Factors(IReadOnlyList<IReadOnlyDictionary<string, double>> factors)
    {
        Action<Chart> Panel(IReadOnlyDictionary<string, double> factor, int index) => chart =>
        {
            (chart.Title, chart.X, chart.Y) = ($"Factor {index + 1}", Axis.Of("Period", [.. factor.Keys]), new Axis("Value"));
            chart.HorizontalRule(0);
            chart.Path([.. factor.Values.Select((value, t) => new Mark(t, value))], Pen.First);
        };
        return factors.Count > 0
            ? new Sheet("Common factors", "The strongest comes first. The data fix only the space that the factors span, so their signs and scales are conventions.", [.. factors.Select(Panel)])
            : throw new BadInputException("This fit has no factor to draw. Fit a model with at least one.");
    }
}
