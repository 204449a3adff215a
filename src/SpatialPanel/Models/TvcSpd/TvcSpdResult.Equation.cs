using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class TvcSpdResult
{
    internal override FittedEquation Equation => FittedEquation.Common(this, [("spatial_lag", 0, Model.SpatialLag)], CoefficientIn);

    // A regime's coefficient is listed for each of its periods, but is one parameter.
    internal override LikelihoodBasis Likelihood => LikelihoodBasis.Within(this, Model.Effects == Effects.TwoWay, 1 + Terms.Sum(term => ByPeriod(term).Values.DistinctBy(c => c.Estimate).Count()));

    private protected override string? NestingFault(FitResult restricted)
    {
        double Theirs(string term, string period) => new[] { term, $"{term}[{period}]" }.FirstOrDefault(restricted.Coefficients.Contains) is { } name ? restricted.Coefficients[name].Estimate : 0;
        bool IsFreerThere(string term) => ByPeriod(term).GroupBy(entry => entry.Value.Estimate).Any(regime => regime.DistinctBy(entry => Theirs(term, entry.Key)).Count() > 1);
        return base.NestingFault(restricted) ?? (Terms.FirstOrDefault(IsFreerThere) is { } freer
            ? $"The restricted fit lets {freer} change where the larger one does not, so the two are not nested. Compare AIC and BIC."
            : null);
    }

    private string CoefficientIn(string term, string period) => Coefficients.Contains(term) ? term : $"{term}[{period}]";
}
