using System.Text.Json.Nodes;
using SpatialPanel.Models.SpatialErrorSdpd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>
/// The fit of a <see cref="SpatialErrorSdpdModel"/>. <c>phi_mu</c> and <c>phi_zeta</c> are the variances of the effects and
/// of the first equation's prediction error, over <c>sigma2</c>. Random unit effects are best linear predictions.
/// </summary>
public sealed partial class SpatialErrorSdpdResult : FitResult
{
    internal SpatialErrorSdpdResult(FitParts parts, OwnParts own)
        : base(parts)
    {
        Own = own;
        FirstEquation = new CoefficientTable(own.FirstEquation.Select(name => Coefficients[name]));
        MainCoefficients = new CoefficientTable(Coefficients.Where(coefficient => !FirstEquation.Contains(coefficient.Name)));
    }

    /// <summary>The model that was fitted.</summary>
    public new SpatialErrorSdpdModel Model => (SpatialErrorSdpdModel)base.Model;

    /// <summary>The nuisance coefficients of the first equation, named <c>initial:…</c>. The summary leaves them out.</summary>
    public CoefficientTable FirstEquation { get; }

    /// <summary>The terms that were found not to vary over time, and any unit means.</summary>
    public IReadOnlyList<string> TimeInvariant => Own.TimeInvariant;

    /// <summary>Predictors of the first equation, and unit means, that were left out because the others explain them.</summary>
    public IReadOnlyList<string> DroppedPredictors => Own.Dropped;

    /// <summary>The variance ratios that are exactly zero, and any parameter that this leaves unidentified.</summary>
    public IReadOnlyList<string> AtBoundary => Own.AtBoundary;

    /// <summary>The number of equations in the likelihood. Log-likelihoods compare only between fits of the same equations.</summary>
    public long Observations => Own.Observations;

    /// <summary>The variance of the random effects, or of their innovations if they are spatial; null under fixed effects.</summary>
    public double? EffectsVariance => TimesSigma2("phi_mu");

    /// <summary>The variance of the first equation's prediction error; null with an exogenous start.</summary>
    public double? InitialVariance => TimesSigma2("phi_zeta");

    /// <summary>The m that an estimated <c>kappa</c> or <c>c</c> stands for; null if m was given or none corresponds.</summary>
    public double? ImpliedStart => Own.ImpliedStart;

    internal OwnParts Own { get; }

    internal CoefficientTable MainCoefficients { get; }

    internal string InitialInWords => Model.Initial switch
    {
        { IsExogenous: true } => "exogenous first observation",
        { IsEstimated: true } => ImpliedStart is double m ? $"estimated start (m = {Phrase.Number(m)})" : "estimated start",
        { Periods: double.PositiveInfinity } => "stationary (m infinite)",
        _ => $"m = {Model.Initial}",
    };

    private protected override IEnumerable<ReportTable> Tables() => base.Tables().Skip(1).Prepend(ReportTable.OfCoefficients("", MainCoefficients, Options.ConfidenceLevel));

    private protected override IEnumerable<(string Name, string Value)> OwnFacts()
    {
        yield return ("Initial", InitialInWords);
        if (FirstEquation.Count > 0)
        {
            string predictors = new[] { "all periods", "the first two periods", "time means", "no time-varying regressor" }[(int)Model.Predictors];
            yield return ("First equation", $"{predictors}; {Phrase.Count(FirstEquation.Count, "coefficient")} not shown");
        }

        if (TimeInvariant.Count > 0)
        {
            yield return ("Time-invariant", Phrase.List(TimeInvariant));
        }

        if (DroppedPredictors.Count > 0)
        {
            yield return ("Redundant", Phrase.List(DroppedPredictors, 3));
        }
    }

    private protected override void AddOwnJson(JsonObject json)
    {
        json["effects"] = Model.IsFixed ? "fixed" : "random";
        json["initial"] = Model.Initial.ToString();
        json["observations"] = Observations;
        json["at_boundary"] = Json.List(AtBoundary, name => name);
        json["dropped_predictors"] = Json.List(DroppedPredictors, name => name);
        json["derived"] = new JsonObject { ["sigma2_mu"] = Json.Number(EffectsVariance), ["sigma2_zeta"] = Json.Number(InitialVariance), ["m"] = Json.Number(ImpliedStart) };
    }

    private double? TimesSigma2(string ratio) => Coefficients.Contains(ratio) ? Coefficients[ratio].Estimate * Coefficients["sigma2"].Estimate : null;
}
