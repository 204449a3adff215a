using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>δ = (ρ, λ1, λ2, λ3), with zero for a term that is left out.</summary>
internal readonly record struct Lags(double Time, double Spatial, double SpaceTime, double Error);

/// <summary>ψ = (β, δ, σ²), in the order of the equations. β holds the slopes, then any time dummies.</summary>
internal sealed record Parameters(Vector<double> Beta, Vector<double> Delta, double Sigma2)
{
    public Vector<double> Stacked => Vector<double>.Build.DenseOfEnumerable([.. Beta, .. Delta, Sigma2]);
}
