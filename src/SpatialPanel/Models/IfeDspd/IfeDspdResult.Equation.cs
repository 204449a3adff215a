using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class IfeDspdResult
{
    internal override FittedEquation Equation => FittedEquation.Common(this, [.. Specification.Lags.Select(term => (term.Name, term.Lag, term.Weights))]) with
    {
        Loadings = FittedEquation.Columns(Loadings, Parts.Design.Sample.Ids),
        Factors = FittedEquation.Columns(Factors, Residuals.Periods),
        EffectsFilter = !Model.FilterFactors ? null : period =>
            Specification.Errors.Select(term => new FittedTerm(null, 0, [Coefficients.IndexOf(term.Name)], Parts.Design.Sample.Align(term.Weights!, period))),
    };

    // Loadings grow with n, so likelihoods with different numbers of factors are compared by SelectFactors alone.
    internal override LikelihoodBasis Likelihood => new(
        $"the response given its initial values, with {Phrase.Count(Factors.Count, "factor")}{(Specification.HasUnitEffects ? " and unit effects" : "")}",
        Coefficients.Count + NormalizedFactors.Count,
        Residuals.Count);
}
