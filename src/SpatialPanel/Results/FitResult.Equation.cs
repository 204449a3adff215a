using SpatialPanel.Results;

namespace SpatialPanel;

public abstract partial class FitResult
{
    /// <summary>
    /// What impacts and predictions are computed from. By default: the regressors, and the coefficients time_lag,
    /// spatial_lag and space_time_lag with the weights of the roles of those names.
    /// </summary>
    internal virtual FittedEquation Equation =>
        FittedEquation.Common(this, [("time_lag", 1, null), ("spatial_lag", 0, WeightsOf("spatial_lag")), ("space_time_lag", 1, WeightsOf("space_time_lag"))]);

    private PanelWeights? WeightsOf(string coefficient) => Coefficients.Contains(coefficient)
        ? Parts.Design.Sample.Roles.Single(role => role.Name.Replace(' ', '_').Replace('-', '_') == coefficient).Weights
        : null;
}
