using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class StaticSpdResult
{
    internal override FittedEquation Equation => FittedEquation.Common(this, [("spatial_lag", 0, Model.SpatialLag)]);

    internal override LikelihoodBasis Likelihood => IsRandom
        ? new("the response in levels, with random unit effects", Coefficients.Count, Residuals.Count)
        : LikelihoodBasis.Within(this, Model.Effects == Effects.TwoWay, Coefficients.Count);

    private protected override string? NestingFault(FitResult restricted) => base.NestingFault(restricted)
        ?? (restricted is StaticSpdResult { ErrorForm: { } theirs } && theirs != ErrorForm
            ? "One fit has Baltagi's form of the spatial error and the other the KKP form, so the two are not nested. Compare AIC and BIC."
            : null);
}
