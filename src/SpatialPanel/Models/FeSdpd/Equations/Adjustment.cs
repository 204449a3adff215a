using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>What an estimator adds to the δ rows of the score, times σ², to give them mean zero.</summary>
internal abstract class Adjustment
{
    /// <summary>Whether it is σ² times a function of δ; otherwise it is a quadratic form in Δu.</summary>
    public abstract bool IsExpectation { get; }

    /// <summary>Null where it cannot be computed.</summary>
    public abstract Vector<double>? Value(Parameters at);

    /// <summary>The derivatives in β, a row for each of δ; null if they are zero.</summary>
    public virtual Matrix<double>? Slopes(Parameters at) => null;
}
