using SpatialPanel.Data;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>Turns a model and a panel into the terms and instruments of equation (1) of Shin and Thornton (2019).</summary>
internal sealed class StardlDesign
{
    private readonly StardlModel model;
    private readonly PanelDesign design;
    private readonly SpatialOperator w;
    private readonly SpatialOperator spaceTime;
    private readonly SpatialOperator q;
    private readonly Variable response;
    private readonly List<(Expression Expression, Variable Variable, bool Own, bool Durbin)> regressors = [];

    private StardlDesign(StardlModel model, PanelDesign design)
    {
        (this.model, this.design) = (model, design);
        (w, spaceTime, q) = (Aligned(null), Aligned(model.SpaceTimeLag), Aligned(model.Durbin));
        response = new Variable(design.Formula.Response.Name, design.Response);
        regressors.AddRange(design.Regressors.Where(x => x.Term.Expression is not SpatiallyLagged).Select(x => (x.Term.Expression, new Variable(x.Name, x.Values), true, model.DurbinTerms)));
        foreach (Term term in design.Regressors.Select(x => x.Term).Where(term => term.Expression is SpatiallyLagged))
        {
            AddDurbinTerm(new Term(term.Name["W:".Length..], term.Expression.Operands[0]));
        }
    }

    /// <param name="model">What to fit.</param>
    /// <param name="panel">The data.</param>
    /// <param name="options">For the memory limit.</param>
    /// <param name="widest">A model with longer lags, whose sample is to be used.</param>
    public static StardlData Build(StardlModel model, PanelData panel, FitOptions options, StardlModel? widest = null)
    {
        StardlChecks.RequireValid(model);
        var sample = new Sample(panel, [.. Roles(model)]);
        var builder = new StardlDesign(model, new PanelDesign(sample, model.Parsed, Needs(widest ?? model)));
        UnitTerm[] terms = [.. builder.Terms()];
        Instrument[] instruments = !model.UsesInstruments ? [] : [.. model.Instruments?.Select(builder.Resolve) ?? builder.DefaultInstruments()];
        StardlChecks.RequireEstimable(model, builder.design, terms, instruments.Length, options);
        return new StardlData(model, builder.design, builder.response, terms, instruments);
    }

    private static Term Parse(string text) => FormulaParser.Parse($"{text} ~ 1").Response;

    private static IEnumerable<WeightsRole> Roles(StardlModel model)
    {
        yield return new WeightsRole("spatial lag", model.SpatialLag);
        yield return new WeightsRole("space-time lag", model.TimeLags > 0 ? model.SpaceTimeLag ?? model.SpatialLag : null);
        yield return new WeightsRole("Durbin", model.Durbin ?? (model.DurbinTerms ? model.SpatialLag : null));
        foreach (SpatialWeights weights in (model.Instruments ?? []).SelectMany(instrument => instrument.Weights).Distinct())
        {
            yield return new WeightsRole("instruments", weights);
        }
    }

    // The sample loses the deepest lag of any term, instrument or regressor equation.
    private static DesignNeeds Needs(StardlModel model)
    {
        int depth = model.Parsed.Regressors.SelectMany(factors => factors).Select(factor => factor.Expression.Depth).DefaultIfEmpty().Max();
        var lags = (model.Instruments ?? []).Select(instrument => (Parse(instrument.Variable).Expression, Lag: instrument.Lags.Max()))
            .Concat(model.ObservedFactors.Select(factor => (Parse(factor).Expression, Lag: model.RegressorLags)))
            .ToLookup(use => use.Expression == model.Parsed.Response.Expression);
        return new DesignNeeds
        {
            ResponseLags = lags[true].Select(use => use.Lag).Append(model.TimeLags).Max(),
            RegressorLags = lags[false].Select(use => use.Lag + Math.Max(0, use.Expression.Depth - depth)).Append(model.RegressorLags).Append(model.UsesEm ? model.RegressorVarOrder : 0).Max(),
            ImpliesIntercept = true,
            Durbin = model.Durbin ?? model.SpatialLag,
        };
    }

    private SpatialOperator Aligned(SpatialWeights? weights) => design.Sample.Align(weights ?? model.SpatialLag!);

    private void AddDurbinTerm(Term operand)
    {
        if (regressors.FindIndex(x => x.Expression == operand.Expression) is >= 0 and int known)
        {
            regressors[known] = regressors[known] with { Durbin = true };
        }
        else
        {
            regressors.Add((operand.Expression, new Variable(operand.Name, design.Evaluate(operand, design.Needs.RegressorLags)), false, true));
        }
    }

    private IEnumerable<UnitTerm> Terms()
    {
        IEnumerable<UnitTerm> OfResponse(string name, string source, SpatialOperator? weights) =>
            Enumerable.Range(1, model.TimeLags).Select(lag => new UnitTerm(lag == 1 ? name : $"{name}{lag}", source, response, weights, lag));
        IEnumerable<UnitTerm> Distributed(Variable[] variables, string prefix, SpatialOperator? weights) =>
            from lag in Enumerable.Range(0, model.RegressorLags + 1)
            from x in variables
            select new UnitTerm($"{(lag == 0 ? "" : $"L{lag}:")}{prefix}{x.Name}", prefix + x.Name, x, weights, lag);

        return
        [
            new UnitTerm("spatial_lag", $"W:{response.Name}", response, w, 0),
            .. design.HasIntercept ? [StardlData.Intercept(design)] : Array.Empty<UnitTerm>(),
            .. OfResponse("time_lag", response.Name, null),
            .. OfResponse("space_time_lag", $"{(spaceTime == w ? "W" : "W2")}:{response.Name}", spaceTime),
            .. Distributed([.. regressors.Where(x => x.Own).Select(x => x.Variable)], "", null),
            .. Distributed([.. regressors.Where(x => x.Durbin).Select(x => x.Variable)], "W:", q),
            .. Distributed([.. model.ObservedFactors.Select(Parse).Select(ObservedFactor)], "", null),
        ];
    }

    private Variable ObservedFactor(Term term)
    {
        Block values = design.Evaluate(term, model.RegressorLags);
        for (int cell = values.Columns; cell < values.Data.Length; cell++)
        {
            if (values.Data[cell] != values.Data[cell % values.Columns])
            {
                (string unit, string period) = (design.Sample.Ids[cell / values.Columns], design.Periods[cell % values.Columns]);
                throw new BadInputException($"The observed factor {term.Name} differs between units {design.Sample.Ids[0]} and {unit} in period {period}. A factor is the same for every unit; put other terms in the formula.")
                { Column = term.Name, Unit = unit, Period = period };
            }
        }

        return new Variable(term.Name, new Block(1, values.Columns, values.Row(0).ToArray()), IsCommon: true);
    }

    private IEnumerable<Instrument> DefaultInstruments()
    {
        IEnumerable<Instrument> ofRegressors = regressors.Select(x => Describe(x.Variable, x.Durbin ? [w, q] : [w], [0]));
        return model.TimeLags > 0 ? ofRegressors.Prepend(Describe(response, [w, spaceTime], [1])) : ofRegressors;
    }

    private Instrument Resolve(StardlInstrument instrument)
    {
        Term term = Parse(instrument.Variable);
        Expression y = design.Formula.Response.Expression;
        Variable? known = term.Expression == y ? response : regressors.Find(x => x.Expression == term.Expression).Variable;
        bool endogenous = known == response ? instrument.Lags.Contains(0) : known is null && !y.Parts.OfType<ColumnReference>().Except(term.Expression.Parts).Any();
        return endogenous
            ? throw new BadInputException($"The instrument {term.Name} depends on the current response. Write the response as the formula does, {response.Name}, with lags from 1.") { Column = term.Name }
            : Describe(known ?? new Variable(term.Name, design.Evaluate(term, instrument.Lags.Max())), [.. instrument.Weights.Select(Aligned)], instrument.Lags);
    }

    private Instrument Describe(Variable variable, SpatialOperator[] weights, IReadOnlyList<int> lags)
    {
        string letters = string.Concat(weights.Select(matrix => matrix == w ? 'W' : matrix == q ? 'Q' : 'M'));
        return new Instrument($"{letters}:{variable.Name}:{string.Join('+', lags)}", variable, weights, lags);
    }
}
