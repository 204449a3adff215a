using SpatialPanel.Results;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>What this model's result holds beyond the shared parts. It keeps none of the equations' arrays.</summary>
internal sealed class OwnParts(StackedEquations equations, ICovariance hessianCovariance, string[] atBoundary, double? impliedStart)
{
    /// <summary>The time-varying regressors.</summary>
    public IReadOnlyList<string> Slopes { get; } = [.. equations.Data.Varying.Select(x => x.Name)];

    public IReadOnlyList<string> TimeInvariant { get; } = [.. equations.Data.Invariant.Select(z => z.Name)];

    public IReadOnlyList<string> FirstEquation { get; } = [.. equations.Coefficients.TakeLast(equations.FirstEquationCount).Select(coefficient => coefficient.Name)];

    public IReadOnlyList<string> Dropped { get; } = [.. equations.Data.Dropped];

    public long Observations { get; } = (long)equations.Observations;

    public ICovariance HessianCovariance { get; } = hessianCovariance;

    public IReadOnlyList<string> AtBoundary { get; } = [.. atBoundary];

    public double? ImpliedStart { get; } = impliedStart;
}
