namespace SpatialPanel.Models.Stardl;

/// <summary>What makes a STARDL fit doubtful.</summary>
internal static class Caveats
{
    private const double WeakF = 10;
    private const int PeriodsPerCoefficient = 7;

    /// <summary>"unit A" or "3 units (A, B, C)".</summary>
    public static string Units(string[] ids) => ids.Length == 1 ? $"unit {ids[0]}" : $"{Phrase.Count(ids.Length, "unit")} ({Phrase.List(ids, 10)})";

    public static string? UnstableUnits(StardlSystem system) => system.Data.IdsWhere(unit => !system.IsStable(unit)) is { Length: > 0 } units
        ? $"The own time lags of {Units(units)} have a root of modulus one or more. Their long-run dynamic multipliers do not exist and are withheld, as is the mean group's."
        : null;

    public static string? UnstableSystem(StardlSystem system) => system.Instability is { } reason
        ? $"In this fit {reason}. Long-run diffusion multipliers and connectedness are withheld, and the standard errors, which assume stability, are unreliable. Try fewer terms, or differences of trending series."
        : null;

    /// <param name="fit">The estimates.</param>
    /// <param name="system">The same as a lag system.</param>
    /// <param name="diagnostics">By unit; null for QML.</param>
    /// <param name="heldAtBound">Whether the spatial lags at the bound had to be treated as fixed.</param>
    public static IEnumerable<string> Of(StardlFit fit, StardlSystem system, InstrumentDiagnostics?[]? diagnostics, bool heldAtBound) => ((string?[])
    [
        UnstableSystem(system),
        UnstableUnits(system),
        AtBound(fit, heldAtBound),
        fit.Data.IdsWhere(unit => diagnostics?[unit]?.FirstStageF < WeakF) is { Length: > 0 } weak
            ? $"The instruments are weak (first-stage F below {WeakF}) for {Units(weak)}. Their spatial lags are erratic and their intervals unreliable; QML needs no instruments."
            : null,
        ShortPanel(fit.Data),
        fit.Data.IdsWhere(unit => fit.Data.Terms.Any(term => !term.AppliesTo(unit))) is { Length: > 0 } islands
            ? $"Spatial terms are left out for {Units(islands)}, for want of neighbours. The mean group of such a term is over the other units."
            : null,
        fit.Data.Model.FactorCount > 0
            ? "The estimators with unobserved factors have no limit theory. Their standard errors treat the factors as observed, and are too small unless there are many units."
            : null,
    ]).OfType<string>();

    private static string? AtBound(StardlFit fit, bool held) => fit.Data.IdsWhere(unit => fit.Maximum?.IsAtBound(unit) == true) is { Length: > 0 } units
        ? $"The spatial lag is at its bound of {Phrase.Number(fit.Data.Model.SpatialLagBound!.Value)} for {Units(units)}. " + (held
            ? "Minus the Hessian is not positive definite there, so these lags are held fixed: they have no standard error, and all other errors are conditional on them."
            : "The usual formulas are reported, but they do not support inference for these units.")
        : null;

    private static string? ShortPanel(StardlData data)
    {
        int coefficients = data.Terms.Count + data.Model.FactorCount;
        return data.Periods < PeriodsPerCoefficient * coefficients
            ? $"Each unit has {Phrase.Count(data.Periods, "period")} for {Phrase.Count(coefficients, "coefficient")} of its own. The theory is for long panels: expect intervals that are too narrow"
                + (data.Model.TimeLags > 0 ? " and time lags biased downwards, in the mean group too." : ".")
            : data.Model.TimeLags > 0 && 5 * data.Units > data.Periods
            ? $"Time lags have a bias of order 1/T that averaging does not remove. With {Phrase.Count(data.Units, "unit")} and {Phrase.Count(data.Periods, "period")} it is large next to the mean group's "
                + "sampling error, so mean-group intervals for time lags and long-run multipliers cover too seldom. Those of single units are hardly affected."
            : null;
    }
}
