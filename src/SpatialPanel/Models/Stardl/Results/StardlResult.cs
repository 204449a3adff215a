using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>
/// A fitted <see cref="StardlModel"/>. <see cref="FitResult.Coefficients"/> holds every unit's own, under names such as
/// <c>spatial_lag[OH]</c> and <c>L1:W:x[OH]</c>.
/// </summary>
public sealed partial class StardlResult : FitResult
{
    private readonly StardlSystem system;
    private readonly UnitCovariance covariance;

    private StardlResult(FitParts parts, StardlFit fit, StardlSystem system, UnitCovariance covariance, InstrumentDiagnostics?[]? diagnostics)
        : base(parts)
    {
        (this.system, this.covariance) = (system, covariance);
        Stability = new StardlStability(system);
        MeanGroup = AverageCoefficients();
        UnitsAtBoundary = Data.IdsWhere(unit => fit.Maximum?.IsAtBound(unit) == true);
        string[] instrumented = Data.IdsWhere(unit => diagnostics?[unit] is not null);
        InstrumentDiagnostics = new Keyed<InstrumentDiagnostics>(new IdList(instrumented), [.. instrumented.Select(id => diagnostics![Data.Sample.Ids.IndexOf(id)]!)], "unit with instruments");
        Factors = [.. Enumerable.Range(0, Model.FactorCount).Select(index => new StardlFactor(fit, index))];
        RegressorEquations = StardlRegressorEquation.ByRegressor(fit, regressor => new StardlRegressorEquation(fit, regressor));
    }

    /// <summary>The model that was fitted.</summary>
    public new StardlModel Model => (StardlModel)base.Model;

    /// <summary>The regressors, which have diffusion multipliers and a network.</summary>
    public IReadOnlyList<string> Regressors => [.. Data.Exogenous.Where(x => !x.IsCommon).Select(x => x.Name)];

    /// <summary>The observed factors, which have diffusion multipliers.</summary>
    public IReadOnlyList<string> ObservedFactors => [.. Data.Exogenous.Where(x => x.IsCommon).Select(x => x.Name)];

    /// <summary>The average of each coefficient over the units, by its name without a unit.</summary>
    public IReadOnlyDictionary<string, MeanGroupEstimate> MeanGroup { get; }

    /// <summary>The spatial, time and unit stability conditions.</summary>
    public StardlStability Stability { get; }

    /// <summary>The units whose spatial lag is at <see cref="StardlModel.SpatialLagBound"/>.</summary>
    public IReadOnlyList<string> UnitsAtBoundary { get; }

    /// <summary>The control function's diagnostics by unit; empty for QML.</summary>
    public IReadOnlyDictionary<string, InstrumentDiagnostics> InstrumentDiagnostics { get; }

    /// <summary>The unobserved factors, the strongest first; empty if the estimator has none.</summary>
    public IReadOnlyList<StardlFactor> Factors { get; }

    /// <summary>The regressors' own equations by regressor; empty but for QML-EM.</summary>
    public IReadOnlyDictionary<string, StardlRegressorEquation> RegressorEquations { get; }

    /// <summary>The fitted equations.</summary>
    internal StardlSystem Equations => system;

    private StardlData Data => system.Data;

    /// <summary>One coefficient, such as <c>spatial_lag</c>, of every unit that has it.</summary>
    /// <exception cref="BadInputException">There is no such coefficient.</exception>
    public IReadOnlyDictionary<string, Coefficient> ByUnit(string term)
    {
        var names = new IdList([.. Enumerable.Range(0, Data.Slots).Select(Data.NameOf)]);
        int slot = new Keyed<int>(names, [.. Enumerable.Range(0, Data.Slots)], "coefficient")[term];
        string[] units = Data.IdsWhere(unit => Data.Has(unit, slot));
        return new Keyed<Coefficient>(new IdList(units), [.. units.Select(unit => Coefficients[$"{term}[{unit}]"])], $"unit with a {term}");
    }

    /// <summary>One unit's coefficients.</summary>
    /// <exception cref="BadInputException">There is no such unit.</exception>
    public CoefficientTable OfUnit(string unit)
    {
        int index = IndexOf(unit);
        return new CoefficientTable(ListedSlots(Data).Where(slot => Data.Has(index, slot)).Select(slot => Coefficients[$"{Data.NameOf(slot)}[{unit}]"]));
    }

    internal static StardlResult Create(StardlFit fit, FitOptions options)
    {
        StardlData data = fit.Data;
        (Curvature? curvature, bool heldAtBound) = fit.Maximum?.ForInference() ?? (null, false);
        UnitCovariance covariance = UnitInfluence.Covariance(fit, curvature);
        var system = new StardlSystem(data, fit.Coefficients);
        InstrumentDiagnostics?[]? diagnostics = fit.Projection.Control is { } control ? [.. Enumerable.Range(0, data.Units).Select(unit => data.Has(unit, 0) ? control.Diagnose(unit) : null)] : null;
        int[] slots = ListedSlots(data);
        (int Unit, int Slot)[] cells = [.. Enumerable.Range(0, data.Units).OrderBy(unit => data.Sample.PanelUnit[unit]).SelectMany(unit => slots.Where(slot => data.Has(unit, slot)).Select(slot => (unit, slot)))];
        var parts = new FitParts
        {
            Model = data.Model,
            Options = options,
            Design = data.Design,
            ModelName = new Label("stardl", $"STARDL({data.Model.TimeLags},{data.Model.RegressorLags}): spatio-temporal distributed lags with coefficients for each unit"),
            Estimator = LabelOf(data.Model.Estimator),
            Variance = data.Model.UsesSandwich
                ? new Label("sandwich", curvature is null ? "robust to heteroskedasticity" : "sandwich")
                : new Label("hessian", curvature is null ? "homoskedastic two-stage least squares" : "inverse Hessian"),
            Effects = data.Design.HasIntercept ? "an intercept for each unit" : "none",
            Names = [.. cells.Select(cell => $"{data.NameOf(cell.Slot)}[{data.Sample.Ids[cell.Unit]}]")],
            Estimates = [.. cells.Select(cell => fit.Coefficients[cell.Unit, cell.Slot])],
            Covariance = new ListedCovariance(covariance, cells, curvature?.Held),
            Residuals = fit.Residuals.Columns == data.Periods ? fit.Residuals : fit.Residuals.Slice(0, data.Periods),
            Convergence = fit.Convergence,
            Probing = fit.Maximum?.Plan,
            UnitEffects = data.Design.HasIntercept ? fit.Coefficients.Column(1) : null,
            LogLikelihood = fit.LogLikelihood,
            Warnings = [.. Caveats.Of(fit, system, diagnostics, heldAtBound)],
        };
        return new StardlResult(parts, fit, system, covariance, diagnostics);
    }

    private static int[] ListedSlots(StardlData data) => [.. data.ListedTerms, .. Enumerable.Range(data.VarianceSlot, data.Slots - data.VarianceSlot)];

    private static Label LabelOf(StardlEstimator estimator) => estimator switch
    {
        StardlEstimator.Qml => new("qml", "quasi maximum likelihood"),
        StardlEstimator.ControlFunction => new("cf", "control function"),
        StardlEstimator.IpcQml => new("ipc-qml", "QML with iterated principal components"),
        StardlEstimator.IpcControlFunction => new("ipc-cf", "control function with iterated principal components"),
        StardlEstimator.EmQml => new("em-qml", "QML of the response and the regressors with common factors, by EM"),
        _ => new("em-cf", "control function with the factors of QML-EM"),
    };

    private int IndexOf(string unit) => Data.Sample.Ids.IndexOf(unit) is >= 0 and int index
        ? index
        : throw new BadInputException($"There is no unit '{unit}'. The units are {Phrase.List(Units)}.") { Unit = unit };

    private Keyed<MeanGroupEstimate> AverageCoefficients()
    {
        double[][] values = [.. Data.Terms.Select((term, slot) => Enumerable.Range(0, Data.Units).Where(term.AppliesTo).Select(unit => system.Coefficients[unit, slot]).ToArray())];
        double[] variances = covariance.Variances(values.Length, (unit, gradient) =>
        {
            for (int slot = 0; slot < values.Length; slot++)
            {
                gradient[slot, slot] = Data.Has(unit, slot) ? 1.0 / values[slot].Length : 0;
            }
        });
        double[] means = [.. values.Select(own => own.Sum() / own.Length)];
        MultiplierTable table = MultiplierTable.ByDelta(new Block(1, means.Length, means), new Block(1, means.Length, [.. variances.Select(v => v > 0 ? v : double.NaN)]), Options.ConfidenceLevel);
        int[] listed = [.. Data.ListedTerms.Where(slot => values[slot].Length > 0)];
        return new Keyed<MeanGroupEstimate>(new IdList([.. listed.Select(Data.NameOf)]), [.. listed.Select(slot => new MeanGroupEstimate(table[0, slot]!, values[slot]))], "coefficient");
    }
}
