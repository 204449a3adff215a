using SpatialPanel.IO;
using SpatialPanel.Reporting;

namespace SpatialPanel.Plots.Html;

/// <summary>One result in a report, with its own figures.</summary>
internal sealed record Part(Reportable Result, Report Report, List<Figure> Figures);

/// <summary>What a report shows: the given results, what a reader of the first fit would ask for next, and the figures of each.</summary>
internal sealed class Contents
{
    // Beyond these numbers of units, computing more could take far longer than the fit did.
    private const int MostForImpacts = 5_000;
    private const int MostForNetwork = 300;

    public Contents(IReadOnlyList<Reportable> results, UnitMap? map)
    {
        results.ToList().ForEach(AddPart);
        if (results.OfType<FitResult>().FirstOrDefault() is not { } fit)
        {
            return;
        }

        if (fit is StardlResult stardl)
        {
            AddMultipliers(stardl, results);
        }
        else if (!results.OfType<ImpactTable>().Any() && fit.Parts.Design.Regressors.Any(x => x.Name != "intercept"))
        {
            Try("Impacts", () => AddImpacts(fit), fit.Units.Count, MostForImpacts);
        }

        if (!results.OfType<MoranResult>().Any() && fit.Parts.Design.Sample.Roles is [{ Weights: { } weights }, ..])
        {
            Try("A Moran scatter plot", () => Figures.Add(OfResiduals(Plots.Figures.Moran(PanelTests.Moran(fit.Residuals, weights), name: "the residuals"))));
        }

        if (map is not null)
        {
            Try("Maps", () => AddMaps(fit, map));
        }
    }

    public List<Part> Parts { get; } = [];

    /// <summary>Figures that belong to no table.</summary>
    public List<Figure> Figures { get; } = [];

    /// <summary>What is left out, and why.</summary>
    public List<string> Omissions { get; } = [];

    /// <summary>Those of everything that is shown, each once.</summary>
    public List<string> Warnings { get; } = [];

    private static Figure OfResiduals(Figure moran) => moran.WithNote($"{moran.Note} The z value makes no allowance for the estimation of the residuals.");

    private static IEnumerable<Func<Figure>> FiguresOf(Reportable result) => result switch
    {
        TvcSpdResult fit => [() => Plots.Figures.Paths(fit)],
        StardlResult fit =>
        [
            () => Plots.Figures.Coefficients(fit),
            .. When(fit.MeanGroup.ContainsKey("spatial_lag"), () => Plots.Figures.UnitCoefficients(fit, "spatial_lag")),
            .. When(fit.Factors.Count > 0, () => Plots.Figures.Factors(fit)),
        ],
        IfeDspdResult fit => [() => Plots.Figures.Coefficients(fit), .. When(fit.Factors.Count > 0, () => Plots.Figures.Factors(fit)), .. fit.Selection is null ? [] : FiguresOf(fit.Selection)],
        FitResult fit => [() => Plots.Figures.Coefficients(fit)],
        FitComparison fits => [() => Plots.Figures.Coefficients(fits)],
        IfeDspdSelection selection => [() => Plots.Figures.FactorSelection(selection)],
        ScoreInterval interval => [() => Plots.Figures.Score(interval)],
        ImpactTable impacts => [() => Plots.Figures.Impacts(impacts)],
        StardlMultipliers multipliers => [() => Plots.Figures.Multipliers(multipliers)],
        StardlDiffusion diffusion => [() => Plots.Figures.Connectedness(diffusion)],
        StardlConnectedness network => [() => Plots.Figures.DependenceInfluence(network)],
        MoranResult moran => [() => Plots.Figures.Moran(moran)],
        _ => [],
    };

    private static Func<Figure>[] When(bool suits, Func<Figure> draw) => suits ? [draw] : [];

    private void AddPart(Reportable result)
    {
        var part = new Part(result, result.Describe(), []);
        Parts.Add(part);
        Warn(part.Report.Warnings);
        foreach (Func<Figure> draw in FiguresOf(result))
        {
            Try($"A figure for \"{part.Report.Title}\"", () => part.Figures.Add(draw()));
        }
    }

    // The table has the short and the long run; the figure adds the path between them.
    private void AddImpacts(FitResult fit)
    {
        ImpactTable impacts = fit.Impacts();
        AddPart(impacts);
        if (!impacts.IsStatic && impacts.Rows.All(row => row.Period is null) && Parts[^1].Figures.Count > 0)
        {
            ImpactTable byHorizon = fit.Impacts(horizons: 10);
            Parts[^1].Figures[0] = Plots.Figures.Impacts(byHorizon);
            Warn(byHorizon.Warnings);
        }
    }

    private void AddMultipliers(StardlResult fit, IReadOnlyList<Reportable> results)
    {
        if (!results.OfType<StardlMultipliers>().Any())
        {
            Try("Dynamic multipliers", () => AddPart(fit.DynamicMultipliers()), fit.Units.Count, MostForImpacts);
        }

        var points = new MultiplierOptions { Horizons = [10], Intervals = MultiplierIntervals.None };
        string[] asked = [.. results.OfType<StardlConnectedness>().Select(network => network.Regressor), .. results.OfType<StardlDiffusion>().Select(diffusion => diffusion.Term)];
        foreach (string term in asked.Length > 0 ? fit.Regressors.Intersect(asked) : fit.Regressors.Take(1))
        {
            if (!results.Any(result => (result as StardlDiffusion)?.Term == term))
            {
                Try($"The heat map of {term}", () => AddFiguresAlone(fit.Diffusion(term, points)), fit.Units.Count, MostForNetwork);
            }

            if (!results.Any(result => (result as StardlConnectedness)?.Regressor == term))
            {
                Try($"Dependence and influence for {term}", () => AddFiguresAlone(fit.Connectedness(term, points)), fit.Units.Count, MostForNetwork);
            }
        }
    }

    private void AddFiguresAlone(Reportable network)
    {
        Figures.AddRange(FiguresOf(network).Select(draw => draw()));
        Warn((network as StardlDiffusion)?.Warnings ?? ((StardlConnectedness)network).Warnings);
    }

    private void AddMaps(FitResult fit, UnitMap map)
    {
        (string name, IEnumerable<KeyValuePair<string, double>>? values) = fit switch
        {
            StardlResult stardl when stardl.MeanGroup.ContainsKey("spatial_lag") => ("Spatial lag", stardl.ByUnit("spatial_lag").Select(unit => KeyValuePair.Create(unit.Key, unit.Value.Estimate))),
            IfeDspdResult { Loadings: [var first, ..] } => ("Loadings on factor 1", first),
            _ => ("Unit effects", fit.UnitEffects),
        };
        Figures.AddRange(values is null ? [] : [Plots.Figures.Map(map, values, name)]);
        Figures.Add(Plots.Figures.Map(map, fit.Residuals.OfPeriod(fit.Periods[^1]), $"Residuals in {fit.Periods[^1]}"));
    }

    private void Warn(IEnumerable<string> warnings) => Warnings.AddRange([.. warnings.Except(Warnings)]);

    // The fit is worth reporting even where something that follows from it cannot be had.
    private void Try(string what, Action add, int units = 0, int mostUnits = 0)
    {
        if (units > mostUnits)
        {
            Omissions.Add($"{what}: left out, since a report computes this only for up to {Phrase.Integer(mostUnits)} units. Compute it and add it to the report's results.");
            return;
        }

        try
        {
            add();
        }
        catch (SpatialPanelException reason)
        {
            Omissions.Add($"{what}: left out. {reason.Message}");
        }
    }
}
