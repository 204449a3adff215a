using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class FeSdpdResult
{
    // Time effects are estimated as dummies, so fits with and without them share one likelihood.
    internal override LikelihoodBasis Likelihood =>
        new("the first differences of the response, given the first of them", Coefficients.Count, Units.Count * (Residuals.Periods.Count - 1L));
}
