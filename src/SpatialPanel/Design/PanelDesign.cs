using SpatialPanel.Data;
using SpatialPanel.Kernel;

namespace SpatialPanel.Design;

/// <summary>One regressor column with its values, a column for each period of the design.</summary>
internal sealed record Regressor(Term Term, Block Values)
{
    public string Name => Term.Name;
}

/// <summary>What a model needs of its formula.</summary>
internal sealed record DesignNeeds
{
    /// <summary>Periods before the first modelled one in which the response is needed: the longest time lag.</summary>
    public int ResponseLags { get; init; }

    /// <summary>Periods before the first modelled one in which the regressors are needed.</summary>
    public int RegressorLags { get; init; }

    /// <summary>The fewest modelled periods.</summary>
    public int FewestPeriods { get; init; } = 1;

    /// <summary>Whether the model has an intercept unless the formula says "- 1".</summary>
    public bool ImpliesIntercept { get; init; }

    /// <summary>Whether the model's effects hold a constant, so that C() always drops its first level.</summary>
    public bool EffectsHoldConstant { get; init; }

    /// <summary>The W of the W(x) terms; it must be one of the sample's roles.</summary>
    public PanelWeights? Durbin { get; init; }
}

/// <summary>
/// A formula's response and regressors as blocks over the same periods: <see cref="InitialPeriods"/> first, then the
/// modelled ones. Initial values that the model does not need are zero, and may be missing in the data.
/// </summary>
internal sealed class PanelDesign
{
    private static readonly string[] ReservedNames = ["intercept", "sigma2", "time_lag", "time_lag2", "spatial_lag", "space_time_lag", "spatial_error"];

    public PanelDesign(Sample sample, Formula formula, DesignNeeds needs)
    {
        (Sample, Formula, Needs) = (sample, formula, needs);
        InitialPeriods = Math.Max(needs.ResponseLags, needs.RegressorLags);
        HasIntercept = formula.Intercept ?? needs.ImpliesIntercept;
        int deepest = formula.Regressors.SelectMany(factors => factors).Select(factor => factor.Expression.Depth).DefaultIfEmpty().Max();
        int firstModelled = Math.Max(formula.Response.Expression.Depth + needs.ResponseLags, deepest + needs.RegressorLags);
        int available = sample.Panel.Periods.Count, modelled = available - firstModelled;
        if (modelled < needs.FewestPeriods)
        {
            string lags = firstModelled > 0 ? $" ({firstModelled} for lags and {needs.FewestPeriods} to fit)" : "";
            throw new BadInputException($"Too few periods: the panel has {available} ({Phrase.List(sample.Panel.Periods)}), and this model needs at least {firstModelled + needs.FewestPeriods}{lags}.");
        }

        sample.Panel.Axis.RequireNoGap();
        FirstPanelPeriod = firstModelled - InitialPeriods;
        Periods = [.. sample.Panel.Periods.Skip(FirstPanelPeriod)];
        Evaluator = sample.Evaluator(needs.Durbin);
        Response = Evaluate(formula.Response, needs.ResponseLags);
        Term[] terms = new DummyCoding(Evaluator, sample.Panel, firstModelled, HasIntercept || needs.EffectsHoldConstant).Expand(formula);
        RequireUsable(terms);
        Regressors = [.. terms.Select(term => new Regressor(term, Evaluate(term, needs.RegressorLags)))];
    }

    public Sample Sample { get; }

    public Formula Formula { get; }

    public DesignNeeds Needs { get; }

    public TermEvaluator Evaluator { get; }

    /// <summary>The labels of the blocks' columns, initial periods included.</summary>
    public IReadOnlyList<string> Periods { get; }

    public int InitialPeriods { get; }

    /// <summary>The panel's index of column 0.</summary>
    public int FirstPanelPeriod { get; }

    /// <summary>Whether the formula asks for an intercept or the model implies one. It is not among the regressors.</summary>
    public bool HasIntercept { get; }

    public Block Response { get; }

    public IReadOnlyList<Regressor> Regressors { get; private set; }

    /// <summary>The same design with other regressors.</summary>
    public PanelDesign With(IEnumerable<Regressor> regressors)
    {
        var copy = (PanelDesign)MemberwiseClone();
        copy.Regressors = [.. regressors];
        return copy;
    }

    /// <summary>A term over the design's periods, computed from <paramref name="lags"/> periods before the first modelled one.</summary>
    public Block Evaluate(Term term, int lags)
    {
        int skipped = InitialPeriods - lags;
        Block values = Evaluator.Evaluate(term, FirstPanelPeriod + skipped, Periods.Count - skipped);
        return skipped == 0 ? values : Block.Join(new Block(Sample.Units, skipped), values);
    }

    private void RequireUsable(Term[] terms)
    {
        HashSet<string> names = [];
        foreach (Term term in terms)
        {
            string? fault =
                !names.Add(term.Name) ? "occurs twice in the formula. Keep one"
                : ReservedNames.Contains(term.Name) ? $"is the name of one of the model's own parameters. Write I({term.Name}), or rename the column"
                : IsMadeFromResponse(term.Expression) ? "is made from the response or a lag of it, so it is not exogenous. Use the model's own time and spatial lags"
                : null;
            if (fault is not null)
            {
                throw new BadInputException($"The term {term.Name} {fault}.") { Column = term.Name };
            }
        }

        if (!PanelLimits.FitInMemory((double)terms.Length * Sample.Units * Periods.Count))
        {
            throw new BadInputException($"{Phrase.Count(terms.Length, "regressor")} for {Phrase.Count(Sample.Units, "unit")} do not fit in memory. Use fewer terms or dummies.");
        }
    }

    // A response made of several columns, such as log(gsp / emp), may share one with a regressor.
    private bool IsMadeFromResponse(Expression regressor)
    {
        HashSet<string> ColumnsOf(Expression expression) => [.. expression.Columns.Select(name => Sample.Panel.Column(name).Name)];
        return ColumnsOf(Formula.Response.Expression) is { Count: 1 } only
            ? only.IsSubsetOf(ColumnsOf(regressor))
            : regressor.Parts.Contains(Formula.Response.Expression);
    }
}
