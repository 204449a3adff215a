using System.Diagnostics.CodeAnalysis;
using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;

namespace SpatialPanel;

public sealed partial class StardlResult
{
    /// <summary>Each unit's cumulative response to a lasting unit step in W y, a regressor, its spatial lag or an observed factor, and their mean group.</summary>
    /// <param name="multipliers">The horizons and the kind of interval.</param>
    /// <param name="options">The confidence level, seed and threads; by default the fit's.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">An option is unusable.</exception>
    /// <exception cref="NoSolutionException">The bootstrap fails, or an explosive response overflows.</exception>
    public StardlMultipliers DynamicMultipliers(MultiplierOptions? multipliers = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        using Work.Scope scope = Begin(ref multipliers, ref options, progress, cancellation);
        var set = new UnitMultipliers(Data, multipliers);
        RequireRoom(set.Count, multipliers, options);
        Block values = set.Values(system);
        RequireFinite(values, multipliers, Enumerable.Range(0, set.Sources.Count).Where(source => Enumerable.Range(0, Data.Units).Any(unit => set.Has(source, unit))).Select(source => set.ColumnOf(source, Data.Units)));
        return new StardlMultipliers(Data.Sample, set, multipliers.Horizons, WithIntervals(set, values, multipliers, options, [Caveats.UnstableUnits(system)]));
    }

    /// <summary>
    /// The cumulative effect on each unit's response of a lasting unit step in each unit's regressor, with all feedback.
    /// For an observed factor there is one source, named "all".
    /// </summary>
    /// <param name="term">A regressor or an observed factor.</param>
    /// <param name="multipliers">The horizons and the kind of interval.</param>
    /// <param name="options">The confidence level, seed and threads; by default the fit's.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The term is unknown, an option is unusable, or the matrices do not fit in memory.</exception>
    /// <exception cref="NoSolutionException">The bootstrap fails, or an explosive response overflows.</exception>
    public StardlDiffusion Diffusion(string term, MultiplierOptions? multipliers = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        using Work.Scope scope = Begin(ref multipliers, ref options, progress, cancellation);
        return Sum(term, new Grouping(Data.Sample.Panel.UnitIds, Data.Sample.PanelUnit), multipliers, options);
    }

    /// <summary>The multipliers of <see cref="Diffusion"/>, summed over groups of affected units and of source units. It forms no N x N matrix.</summary>
    /// <param name="term">A regressor or an observed factor.</param>
    /// <param name="groups">Each unit's group.</param>
    /// <param name="multipliers">The horizons and the kind of interval.</param>
    /// <param name="options">The confidence level, seed and threads; by default the fit's.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The term or a unit is unknown, a unit has no group, or an option is unusable.</exception>
    /// <exception cref="NoSolutionException">The bootstrap fails, or an explosive response overflows.</exception>
    public StardlDiffusion DiffusionByGroup(
        string term, IReadOnlyDictionary<string, string> groups, MultiplierOptions? multipliers = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(groups);
        using Work.Scope scope = Begin(ref multipliers, ref options, progress, cancellation);
        var labels = new string?[Data.Units];
        foreach ((string unit, string group) in groups)
        {
            labels[IndexOf(unit)] = group;
        }

        if (Data.IdsWhere(unit => string.IsNullOrEmpty(labels[unit])) is [string first, ..] missing)
        {
            throw new BadInputException($"No group is given for {Caveats.Units(missing)}. Give every unit one, if only \"other\".") { Unit = first };
        }

        var names = new IdList([.. labels.OfType<string>().Distinct().Order(StringComparer.Ordinal)]);
        return Sum(term, new Grouping(names, [.. labels.Select(label => names.IndexOf(label!))]), multipliers, options);
    }

    /// <summary>The network of a regressor's diffusion multipliers: direct effects, spill-in and spill-out, dependence and influence.</summary>
    /// <param name="regressor">As the formula writes it.</param>
    /// <param name="multipliers">The horizons and the kind of interval.</param>
    /// <param name="options">The accuracy, confidence level, seed and threads; by default the fit's.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The regressor is unknown, or an option is unusable.</exception>
    /// <exception cref="NoSolutionException">The bootstrap fails, or an explosive response overflows.</exception>
    public StardlConnectedness Connectedness(string regressor, MultiplierOptions? multipliers = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        using Work.Scope scope = Begin(ref multipliers, ref options, progress, cancellation);
        Variable variable = VariableOf(regressor);
        if (variable.IsCommon)
        {
            throw new BadInputException($"{regressor} is the same for all units, so it has no network. Its effects are among the diffusion multipliers.") { Column = regressor };
        }

        RequireRoom((8.0 + Data.Slots) * Data.Units, multipliers, options);
        NetworkPlan plan = NetworkPlan.Choose(system, covariance, variable, multipliers, options.Accuracy);
        RequireFinite(plan.Values, multipliers, [plan.Measures.Heatwave + 1]);
        MultiplierTable table = WithIntervals(plan.Measures, plan.Values, multipliers, options, [Caveats.UnstableSystem(system), RelatedTerms(variable), .. plan.Warnings]);
        return new StardlConnectedness(regressor, Data.Sample, plan.Measures, multipliers.Horizons, table);
    }

    private static void RequireRoom(double count, MultiplierOptions what, FitOptions options)
    {
        const string Advice = "Ask for fewer horizons or draws, or sum by groups.";
        double cells = count * (what.Horizons.Count + 1);
        options.RequireMemory(cells * (6.0 + (what.Intervals == MultiplierIntervals.Bootstrap ? what.Draws : 0)), Advice);
        if (cells > Array.MaxLength)
        {
            throw new BadInputException($"{Phrase.Number(cells, 2)} multipliers are more than one table can hold. {Advice}");
        }
    }

    private static void RequireFinite(Block values, MultiplierOptions what, IEnumerable<int> columns)
    {
        if (what.Horizons.Count > 0 && columns.Any(column => !(Math.Abs(values[what.Horizons.Count - 1, column]) < 1e150)))
        {
            throw new NoSolutionException($"The response explodes before horizon {what.LastHorizon}. Ask for shorter horizons, or fit a stable model.");
        }
    }

    private Work.Scope Begin(
        [NotNull] ref MultiplierOptions? what, [NotNull] ref FitOptions? options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        (what, options) = (what ?? new MultiplierOptions(), options ?? Options);
        what.RequireValid(options.ConfidenceLevel is > 0 and < 1 ? options.ConfidenceLevel : 0);
        return options.Begin(progress, cancellation);
    }

    private Variable VariableOf(string term) => Data.Exogenous.FirstOrDefault(x => x.Name == term)
        ?? throw new BadInputException($"There is no regressor or observed factor '{term}'. The model has {(Data.Exogenous.Any() ? Phrase.List(Data.Exogenous.Select(x => x.Name), 10) : "none")}.") { Column = term };

    // x and I(x^2), or x and lag(x), cannot move one without the other.
    private string? RelatedTerms(Variable variable)
    {
        Regressor? own = Data.Design.Regressors.FirstOrDefault(x => x.Values == variable.Values);
        string[] related = own is null ? [] : [.. Data.Design.Regressors
            .Where(x => x != own && x.Term.Expression != new SpatiallyLagged(own.Term.Expression) && x.Term.Expression.Parts.Contains(own.Term.Expression))
            .Select(x => x.Name)];
        return related.Length == 0 ? null : $"These multipliers hold {Phrase.List(related)} fixed, although a change in {variable.Name} would move that too.";
    }

    private StardlDiffusion Sum(string term, Grouping groups, MultiplierOptions what, FitOptions options)
    {
        Variable variable = VariableOf(term);
        Grouping sources = variable.IsCommon ? new Grouping(new IdList(["all"]), new int[Data.Units]) : groups;
        RequireRoom((double)groups.Names.Count * sources.Names.Count, what, options);
        var sums = new DiffusionSums(variable, groups, sources, what);
        Block values = sums.Values(system);
        RequireFinite(values, what, Enumerable.Range(0, sums.Count));
        return new StardlDiffusion(term, groups.Names, sources.Names, what.Horizons, WithIntervals(sums, values, what, options, [Caveats.UnstableSystem(system), RelatedTerms(variable)]));
    }

    private MultiplierTable WithIntervals(IMultipliers set, Block values, MultiplierOptions what, FitOptions options, string?[] warnings)
    {
        MultiplierTable table = what.Intervals switch
        {
            MultiplierIntervals.Delta => MultiplierTable.ByDelta(values, set.Variances(system, values, covariance), options.ConfidenceLevel),
            MultiplierIntervals.Bootstrap => system.Instability is { } reason
                ? throw new NoSolutionException($"The bootstrap rebuilds the response from the fitted equations, but {reason}. Fit a stable model first.")
                : new RecursiveBootstrap(system, Parts.Residuals).Run(set, values, what, options, Options),
            _ => new MultiplierTable(values, null, null, null, "none", []),
        };
        return table with { Warnings = [.. warnings.OfType<string>(), .. table.Warnings] };
    }
}
