using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots.Charts;

/// <summary>Estimates as points with whiskers.</summary>
internal static class CoefficientCharts
{
    private const int MostRows = 400;
    private const int MostNamedUnits = 60;

    private static readonly string[] Nuisances = ["intercept", "sigma2", "phi_mu", "phi_zeta", "kappa", "c"];

    public static Sheet Of(IReadOnlyList<(string Label, FitResult Fit)> fits, string[] names)
    {
        Dictionary<string, Mark>[] estimates = [.. fits.Select(column => Estimates(column.Fit, names))];
        string[] all = [.. estimates.SelectMany(own => own.Keys).Distinct()];
        string[] omitted = names.Length > 0 ? [] : [.. all.Intersect(Nuisances).Where(name => name == "intercept" || !fits.Any(column => column.Fit.Parts.Design.Regressors.Any(x => x.Name == name)))];
        string[] rows = names.Length > 0 ? [.. names.Distinct()] : [.. all.Except(omitted)];
        string? fault = rows.Except(all).Any() ? $"There is no coefficient '{rows.Except(all).First()}'. There are {Phrase.List(all, 15)}."
            : rows.Length == 0 || rows.Length * fits.Count > MostRows ? $"A figure holds from 1 to {MostRows} estimates, not {Phrase.Integer(rows.Length * fits.Count)}. Name the coefficients to draw."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }

        string note = $"Estimates with {string.Join(" or ", fits.Select(column => Level(column.Fit)).Distinct())} intervals, where there is a standard error."
            + (fits.Any(column => column.Fit is StardlResult) ? " For STARDL, a name without a unit is the mean over the units, with its sampling interval." : "")
            + (omitted.Length > 0 ? $" Not drawn: {Phrase.List(omitted)}." : "");
        return new Sheet("Coefficients", note, chart =>
        {
            (chart.X, chart.Y) = (new Axis("Estimate"), Axis.Of("Coefficient", rows, downward: true));
            chart.VerticalRule(0);
            foreach ((int series, Dictionary<string, Mark> own) in estimates.Index())
            {
                double shift = 0.7 * (((series + 0.5) / fits.Count) - 0.5);
                chart.Whiskers([.. rows.Index().Where(row => own.ContainsKey(row.Item)).Select(row => own[row.Item] with { At = -row.Index - shift })], Pen.Of(series), sideways: true);
            }
        })
        {
            Legend = fits.Count == 1 ? [] : [.. fits.Select((column, series) => (column.Label, Pen.Of(series) with { Pattern = ScottPlot.LinePattern.Solid }))],
            PanelHeight = _ => 60 + Math.Max(70, rows.Length * ((rows.Length > 20 ? 6 : 16) + (12 * fits.Count))),
        };
    }

    public static Sheet ByUnit(StardlResult fit, string term)
    {
        KeyValuePair<string, Coefficient>[] units = [.. fit.ByUnit(term).OrderBy(unit => unit.Value.Estimate).ThenBy(unit => unit.Key, StringComparer.Ordinal)];
        bool named = units.Length <= MostNamedUnits;
        Extent? bulk = Extent.OfBulk(units.SelectMany(unit => (double[])[unit.Value.Lower ?? unit.Value.Estimate, unit.Value.Upper ?? unit.Value.Estimate]));
        string note = $"Estimates with {Level(fit)} intervals, for {Phrase.Count(units.Length, "unit")}. The dashed line is their mean."
            + (bulk is Extent shown ? $" The axis cuts the widest intervals, and leaves out {Phrase.Count(units.Count(unit => !shown.Holds(unit.Value.Estimate)), "estimate")}." : "");
        return new Sheet($"{term} by unit", note, chart =>
        {
            (chart.X, chart.Y) = (new Axis("Estimate") { Range = bulk }, named ? Axis.Of("Unit", [.. units.Select(unit => unit.Key)], downward: true) : new Axis("Rank of the unit") { IsWhole = true });
            chart.Whiskers([.. units.Select((unit, rank) => Mark.Of(named ? -rank : rank + 1, unit.Value))], Pen.First, sideways: true);
            chart.VerticalRule(0);
            chart.VerticalRule(units.Sum(unit => unit.Value.Estimate) / units.Length, dashed: true);
        })
        {
            PanelHeight = _ => named ? 60 + Math.Max(100, 13 * units.Length) : 420,
        };
    }

    public static string Level(FitResult fit) => $"{Phrase.Number(100 * fit.Options.ConfidenceLevel)}%";

    private static Dictionary<string, Mark> Estimates(FitResult fit, string[] names)
    {
        IEnumerable<Coefficient> listed = fit is StardlResult ? names.Distinct().Where(fit.Coefficients.Contains).Select(name => fit.Coefficients[name]) : fit.Coefficients;
        IEnumerable<(string, Mark)> means = (fit as StardlResult)?.MeanGroup.Select(mean => (mean.Key, new Mark(0, mean.Value.Estimate, mean.Value.Lower, mean.Value.Upper))) ?? [];
        return means.Concat(listed.Select(coefficient => (coefficient.Name, Mark.Of(0, coefficient)))).ToDictionary();
    }
}
