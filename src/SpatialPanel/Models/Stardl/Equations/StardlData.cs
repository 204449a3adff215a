using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// The columns of the N equations. A unit's parameters lie in slots: 0 is the spatial lag, then come the other terms with any
/// intercept first, the error variance, and for the control function the coefficient of the control.
/// </summary>
internal sealed class StardlData
{
    private readonly IReadOnlyList<Instrument> instruments;

    public StardlData(StardlModel model, PanelDesign design, Variable response, IReadOnlyList<UnitTerm> terms, IReadOnlyList<Instrument> instruments, Block? otherResponse = null)
    {
        (Model, Design, Response, Terms, this.instruments) = (model, design, response, terms, instruments);
        W = design.Sample.Align(model.SpatialLag!);
        Block Values(Variable variable) => variable == response ? otherResponse ?? response.Values : variable.Values;
        Dictionary<(Variable, SpatialOperator?), Block> series = terms.Select(term => (term.Variable, term.Weights)).Distinct()
            .ToDictionary(key => key, key => key.Weights?.Times(Values(key.Variable)) ?? Values(key.Variable));
        Y = ColumnOf(new UnitTerm(response.Name, response.Name, response, null, 0), Values(response));
        Columns = [.. terms.Select(term => ColumnOf(term, series[(term.Variable, term.Weights)]))];
        Instruments = [.. instruments.Select(instrument => Evaluate(instrument, Values(instrument.Variable)))];
    }

    public StardlModel Model { get; }

    public PanelDesign Design { get; }

    public Sample Sample => Design.Sample;

    public SpatialOperator W { get; }

    public int Units => Sample.Units;

    /// <summary>T, the number of fitted periods.</summary>
    public int Periods => Design.Periods.Count - Design.InitialPeriods;

    public string[] FittedPeriods => [.. Design.Periods.TakeLast(Periods)];

    /// <summary>The k of AIC and BIC. IPC estimates the factors and their loadings; EM the loadings and the regressors' equations.</summary>
    public long Parameters
    {
        get
        {
            long own = Enumerable.Range(0, Slots).Sum(slot => (long)Enumerable.Range(0, Units).Count(unit => Has(unit, slot)));
            long r = Model.FactorCount, k = Exogenous.Count(x => !x.IsCommon);
            return own + (Model.UsesEm
                ? (Units * ((r * (k + 1)) + (k * (1 + (k * Model.RegressorVarOrder))) + (k * (k + 1) / 2))) - (r * (r - 1) / 2)
                : r * (Units + Periods - r));
        }
    }

    public Variable Response { get; }

    public Column Y { get; }

    /// <summary>By slot.</summary>
    public IReadOnlyList<UnitTerm> Terms { get; }

    /// <summary>By slot.</summary>
    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<Column> Instruments { get; }

    public int VarianceSlot => Terms.Count;

    public int ControlSlot => Terms.Count + 1;

    public int Slots => Terms.Count + (Model.UsesInstruments ? 2 : 1);

    /// <summary>The slots of the terms as they are listed: the intercept comes last.</summary>
    public int[] ListedTerms => Design.HasIntercept ? [0, .. Enumerable.Range(2, Terms.Count - 2), 1] : [.. Enumerable.Range(0, Terms.Count)];

    /// <summary>The regressors and observed factors.</summary>
    public IEnumerable<Variable> Exogenous => Terms.Where((term, slot) => term.Variable != Response && !(Design.HasIntercept && slot == 1)).Select(term => term.Variable).Distinct();

    public static UnitTerm Intercept(PanelDesign design) =>
        new("intercept", "intercept", new Variable("intercept", Block.Ones(1, design.Periods.Count), IsCommon: true), null, 0);

    public string NameOf(int slot) => slot < Terms.Count ? Terms[slot].Name : slot == VarianceSlot ? "sigma2" : "control";

    public bool Has(int unit, int slot) => slot == VarianceSlot || Terms[slot == ControlSlot ? 0 : slot].AppliesTo(unit);

    public Column ColumnOf(UnitTerm term, Block series) => new(term, series, Design.InitialPeriods - term.Lag, Periods);

    /// <summary>The same equations for another draw of the response, with its lags and instruments rebuilt.</summary>
    public StardlData WithResponse(Block values) => new(Model, Design, Response, Terms, instruments, values);

    /// <summary>The ids of the units that meet a condition, in the panel's order.</summary>
    public string[] IdsWhere(Func<int, bool> condition) => [.. Enumerable.Range(0, Units).Where(condition).OrderBy(unit => Sample.PanelUnit[unit]).Select(unit => Sample.Ids[unit])];

    private Column Evaluate(Instrument instrument, Block values)
    {
        Block sum = instrument.Lags.Select(lag => values.Slice(Design.InitialPeriods - lag, Periods)).Aggregate((total, next) => total.Add(1, next));
        var term = new UnitTerm(instrument.Name, instrument.Name, instrument.Variable, null, 0);
        return new Column(term, instrument.Weights.Reverse().Aggregate(sum, (product, weights) => weights.Times(product)), 0, Periods);
    }
}
