using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>What can be refused before any regression is run.</summary>
internal static class StardlChecks
{
    private const int LongestLag = 10_000;

    public static void RequireValid(StardlModel model)
    {
        bool factorEstimator = model.Estimator is not (StardlEstimator.Qml or StardlEstimator.ControlFunction);
        string? fault =
            model.SpatialLag is null ? "STARDL needs the weights of its spatial lag. Set SpatialLag (--spatial-lag)."
            : (Phrase.Undefined(model.Estimator, "an estimator") ?? Phrase.Undefined(model.Variance, "a variance")) is { } undefined ? undefined
            : !IsLag(model.TimeLags) || !IsLag(model.RegressorLags) ? $"The lag orders must be from 0 to {LongestLag}; they are {model.TimeLags} and {model.RegressorLags}."
            : !IsLag(model.RegressorVarOrder) ? $"The order of the regressors' VAR must be from 0 to {LongestLag}; it is {model.RegressorVarOrder}."
            : model.RegressorVarOrder != 1 && !model.UsesEm ? "Only the EM estimators fit a VAR to the regressors. Choose one of them, or leave its order out."
            : model.SpatialLagBound is double bound && !(bound > 0 && double.IsFinite(bound)) ? $"The bound on the spatial lags must be a positive number, such as 0.995; it is {Phrase.Number(bound)}."
            : model.SpatialLagBound is not null && model.UsesInstruments ? "The control function cannot bound the spatial lags. Use QML, or leave the bound out."
            : model.Instruments is not null && !model.UsesInstruments ? "QML takes no instruments. Choose the control function, or leave them out."
            : factorEstimator && model.FactorCount < 1 ? $"The IPC and EM estimators need at least one factor, not {model.FactorCount}. Without factors use QML or the control function."
            : !factorEstimator && model.FactorCount != 0 ? $"This estimator has no unobserved factors, but {model.FactorCount} were asked for. Choose an IPC or EM estimator."
            : model.ObservedFactors.Any(string.IsNullOrWhiteSpace) ? "An observed factor has no name. Give a column or a term for each."
            : model.Instruments?.Any(z => z is null || z.Weights.Contains(null) || z.Lags.Count == 0 || !z.Lags.All(IsLag)) == true
                ? $"Each instrument needs at least one lag, each from 0 to {LongestLag}, and none of its weights can be null."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    public static void RequireEstimable(StardlModel model, PanelDesign design, UnitTerm[] terms, int instruments, FitOptions options)
    {
        int units = design.Sample.Units, periods = design.Periods.Count - design.InitialPeriods, factors = model.FactorCount;
        int regressors = terms.Select(term => term.Variable).Distinct().Count(x => !x.IsCommon) - 1;
        long needed = Math.Max(terms.Length + Math.Max(instruments, model.UsesInstruments ? 2 : 1), model.UsesEm ? 1 + ((model.RegressorVarOrder + 1L) * regressors) : 0) + factors;
        string? repeated = new IdList([.. terms.Select(term => term.Name), "sigma2", .. model.UsesInstruments ? ["control"] : Array.Empty<string>()]).FirstRepeat();
        string? fault =
            repeated is not null ? $"Two terms would be named {repeated}. Drop one, or rename its column."
            : model.UsesInstruments && instruments == 0 ? "The control function needs at least one instrument. Add a regressor or a time lag, or list instruments."
            : factors > 0 && factors >= units - 1 ? $"{Phrase.Count(units, "unit")} cannot identify {Phrase.Count(factors, "factor")}. Use fewer factors."
            : periods < needed
                ? $"Too few periods for units {Phrase.List(design.Sample.Panel.Units)}: each has {periods} after lags, and its own {terms.Length} coefficients need at least {needed} with this estimator. "
                    + "Use shorter lags, fewer regressors or no Durbin terms, or a model with common coefficients."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }

        RequireNoClosedPair(design.Sample, terms);
        double series = 12 + (3.0 * regressors) + (2 * instruments) + (factors > 0 ? terms.Length + instruments + factors + 4 + (model.UsesEm ? (model.RegressorVarOrder + 4.0) * regressors : 0) : 0);
        options.RequireMemory(units * ((series * design.Periods.Count) + ((terms.Length + 2.0) * (terms.Length + 40))), "Use fewer units, periods or terms.");
    }

    private static bool IsLag(int lag) => lag is >= 0 and <= LongestLag;

    // If every own term of one unit is a spatial term of the other, their equations differ only in which response is on the left.
    private static void RequireNoClosedPair(Sample sample, UnitTerm[] terms)
    {
        UnitTerm[] varying = [.. terms.Skip(1).Where(term => !term.Variable.IsCommon)];
        HashSet<(Variable, int, int)>? Regressors(int unit) => varying.Any(term => term.Weights?.Matrix.ColumnsOf(unit).Length > 1)
            ? null
            : [.. varying.Where(term => term.AppliesTo(unit)).Select(term => (term.Variable, term.Lag, term.Weights is null ? unit : term.Weights.Matrix.ColumnsOf(unit)[0]))];

        CsrMatrix w = terms[0].Weights!.Matrix;
        List<(int First, int Second)> pairs = [];
        for (int i = 0; i < w.Size; i++)
        {
            if (w.ColumnsOf(i) is [int j] && sample.PanelUnit[i] < sample.PanelUnit[j] && w.ColumnsOf(j) is [int back] && back == i
                && Regressors(i) is { } own && Regressors(j) is { } other && own.SetEquals(other))
            {
                pairs.Add((i, j));
            }
        }

        if (pairs.Count > 0)
        {
            pairs.Sort((a, b) => sample.PanelUnit[a.First].CompareTo(sample.PanelUnit[b.First]));
            throw new BadInputException(
                $"Units {Phrase.List(pairs.Select(pair => $"{sample.Ids[pair.First]} and {sample.Ids[pair.Second]}"))} are only each other's neighbour. Their equations have the same regressors, "
                + "so their spatial lags are not identified. Give them another neighbour, drop them, or fit regressors without Durbin terms.")
            { Unit = sample.Ids[pairs[0].First] };
        }
    }
}
