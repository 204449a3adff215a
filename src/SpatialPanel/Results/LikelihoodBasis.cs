namespace SpatialPanel.Results;

/// <summary>What a fit's log-likelihood is a likelihood of.</summary>
/// <param name="Kind">In words. Two likelihoods of one response are comparable exactly when these are equal.</param>
/// <param name="Parameters">The k of AIC and BIC. Effects that every comparable fit has are not counted.</param>
/// <param name="Observations">The N of BIC.</param>
internal sealed record LikelihoodBasis(string Kind, long Parameters, long Observations)
{
    /// <summary>That of a static model whose unit effects, and perhaps time effects, are transformed away (Lee and Yu 2010).</summary>
    public static LikelihoodBasis Within(FitResult fit, bool twoWay, long parameters) => new(
        $"the response less its {(twoWay ? "unit and period" : "unit")} means",
        parameters,
        (fit.Units.Count - (twoWay ? 1L : 0)) * (fit.Residuals.Periods.Count - 1));
}
