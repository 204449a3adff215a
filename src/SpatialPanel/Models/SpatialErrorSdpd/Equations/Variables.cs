using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>A column of the model: n x (T + 1) if it varies over time, else n x 1. <paramref name="Mean"/> has been taken off the values.</summary>
internal sealed record Variable(string Name, Block Values, double Mean = 0)
{
    public Variable Centred()
    {
        double mean = Values.ColumnSums().Sum() / Values.Data.Length;
        return new(Name, new Block(Values.Rows, Values.Columns, Array.ConvertAll(Values.Data, value => value - mean)), mean);
    }

    public double RawSquares => Values.Dot(Values) + (Values.Data.Length * Mean * Mean);
}

/// <summary>
/// The formula's terms sorted into y, x, z and the predictors of the first equation, over periods 0..T. Wherever an
/// intercept can absorb it they are centred, so that a large constant costs no digits.
/// </summary>
internal sealed class Variables
{
    private readonly bool centred;
    private readonly List<string> dropped = [];

    /// <param name="model">What to fit.</param>
    /// <param name="panel">The data.</param>
    /// <param name="forComparison">Makes random and fixed effects use the same periods, and fixed effects drop z instead of refusing it.</param>
    /// <param name="centred">False keeps the coefficients in their reported form.</param>
    public Variables(SpatialErrorSdpdModel model, PanelData panel, bool forComparison, bool centred = true)
    {
        (Model, this.centred) = (model, centred);
        int firstUsed = model.Initial.IsExogenous && !model.AddUnitMeans && !forComparison ? 1 : 0;
        Design = Evaluate(model, panel, 1 - firstUsed);
        HasIntercept = Design.HasIntercept && !model.IsFixed;
        Response = Level(new Variable(Design.Formula.Response.Name, Design.Response));
        ILookup<bool, Regressor> byConstancy = Design.Regressors.ToLookup(term => IsTimeInvariant(term.Values, firstUsed));
        if (model.IsFixed && !forComparison && byConstancy[true].FirstOrDefault() is { } constant)
        {
            throw new BadInputException($"The term {constant.Name} is time-invariant, so the fixed effects absorb it. Drop it, or use random effects.") { Column = constant.Name };
        }

        Variable[] varying = [.. byConstancy[false].Select(term => new Variable(term.Name, term.Values))];
        Variable[] invariant = model.IsFixed ? [] : [.. byConstancy[true].Select(term => new Variable(term.Name, term.Values.Slice(Periods, 1)))];
        Varying = [.. varying.Select(x => Level(firstUsed == 0 ? x : x with { Values = Block.Join(x.Values.Slice(1, 1), x.Values.Slice(1, Periods)) }))];
        Variable[] means = model.AddUnitMeans ? Independent(varying.Select(x => Combination("mean:", x, _ => 1.0 / (Periods + 1))), invariant) : [];
        if (model.AddUnitMeans && means.Length == 0)
        {
            throw new BadInputException("There are no unit means to add: no regressor varies over both units and periods.");
        }

        (Invariant, UnitMeans) = ([.. invariant.Concat(means).Select(Level)], [.. means.Select(mean => mean.Name)]);
        Predictors = model.Initial.IsExogenous ? [] : ChoosePredictors(varying, invariant);
    }

    public SpatialErrorSdpdModel Model { get; }

    public PanelDesign Design { get; }

    public int Units => Design.Sample.Units;

    /// <summary>T.</summary>
    public int Periods => Design.Periods.Count - 1;

    public bool HasIntercept { get; }

    public Variable Response { get; }

    public IReadOnlyList<Variable> Varying { get; }

    /// <summary>Without the intercept; unit means come last.</summary>
    public IReadOnlyList<Variable> Invariant { get; }

    public IReadOnlyList<string> UnitMeans { get; }

    /// <summary>Without the first equation's intercept.</summary>
    public IReadOnlyList<Variable> Predictors { get; }

    /// <summary>Predictors and unit means that the others explain.</summary>
    public IReadOnlyList<string> Dropped => dropped;

    private static PanelDesign Evaluate(SpatialErrorSdpdModel model, PanelData panel, int regressorLags)
    {
        SpatialWeights? effects = model.EffectsProcess == EffectsProcess.OwnSpatial ? model.EffectsWeights ?? model.SpatialError : null;
        WeightsRole[] spatial = [new("spatial error", model.SpatialError), new("effects", effects)];
        var needs = new DesignNeeds
        {
            ResponseLags = 1,
            RegressorLags = regressorLags,
            FewestPeriods = 2,
            ImpliesIntercept = !model.IsFixed,
            EffectsHoldConstant = model.IsFixed,
            Durbin = model.Durbin ?? model.SpatialError,
        };
        return new PanelDesign(new Sample(panel, [.. spatial, new("Durbin", model.Durbin)]), model.Parsed, needs);
    }

    private static bool IsTimeInvariant(Block values, int firstUsed) => Enumerable.Range(0, values.Rows).All(unit => IsConstant(values.Row(unit)[firstUsed..]));

    private static bool IsConstant(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (Math.Abs(value - values[0]) > 1e-14 * Math.Abs(value))
            {
                return false;
            }
        }

        return true;
    }

    // The centring that a level's intercept, or the fixed effects, can absorb.
    private Variable Level(Variable variable) => centred && (HasIntercept || Model.IsFixed) ? variable.Centred() : variable;

    private Variable Combination(string prefix, Variable x, Func<int, double> weight, int? period = null) => new(
        $"{prefix}{x.Name}{(period is int t ? $"[{Design.Periods[t]}]" : "")}",
        x.Values.Times(Matrix<double>.Build.Dense(Periods + 1, 1, (s, _) => weight(s))));

    private IEnumerable<Variable> Candidates(Variable x)
    {
        int last = Model.Predictors == InitialPredictors.FirstTwo ? 1 : Periods;
        return (Model.Predictors, Model.IsFixed) switch
        {
            (InitialPredictors.InterceptOnly, _) => [],
            (InitialPredictors.TimeMean, false) => [Combination("initial:mean:", x, _ => 1.0 / (Periods + 1))],
            (InitialPredictors.TimeMean, true) => [Combination("initial:mean:diff:", x, s => (s == 0 ? -1.0 : s == Periods ? 1 : 0) / Periods)],
            (_, false) => Enumerable.Range(0, last + 1).Select(t => Combination("initial:", x, s => s == t ? 1 : 0, t)),
            (_, true) => Enumerable.Range(1, last).Select(t => Combination("initial:diff:", x, s => s == t ? 1 : s == t - 1 ? -1 : 0, t)),
        };
    }

    private Variable[] ChoosePredictors(Variable[] varying, Variable[] invariant)
    {
        IEnumerable<Variable> constant = Model.PredictorsIncludeTimeInvariant ? invariant.Select(z => z with { Name = $"initial:{z.Name}" }) : [];
        int droppedBefore = dropped.Count;
        Variable[] chosen = Independent(varying.SelectMany(Candidates).Concat(constant), []);
        if (chosen.Length + 1 >= Units)
        {
            string advice = Model.Predictors is InitialPredictors.AllPeriods ? "the time means or the first two periods as predictors" : "fewer regressors, or the intercept alone as predictor";
            throw new BadInputException(
                $"Too few units: the first equation has {Phrase.Count(chosen.Length + dropped.Count - droppedBefore + 1, "predictor")} and the panel only {Phrase.Count(Units, "unit")}. Use {advice}.");
        }

        return centred ? [.. chosen.Select(predictor => predictor.Centred())] : chosen;
    }

    // The candidates that add something to a constant, the given columns and the candidates before them.
    private Variable[] Independent(IEnumerable<Variable> candidates, Variable[] given)
    {
        List<Block> basis = [];
        bool Extends(Variable variable)
        {
            Block rest = variable.Centred().Values;
            double before = rest.Dot(rest);
            basis.ForEach(known => rest.Add(-known.Dot(rest), known));
            double after = rest.Dot(rest);
            bool extends = after > 1e-10 * before && after > 1e-24 * variable.RawSquares && !IsConstant(variable.Values.Data) && basis.Count < Units - 1;
            basis.AddRange(extends ? [rest.Scale(1 / Math.Sqrt(after))] : []);
            return extends;
        }

        Array.ForEach(given, variable => Extends(variable));
        List<Variable> kept = [];
        foreach (Variable candidate in candidates)
        {
            Work.ThrowIfCancelled();
            if (Extends(candidate))
            {
                kept.Add(candidate);
            }
            else
            {
                dropped.Add(candidate.Name);
            }
        }

        return [.. kept];
    }
}
