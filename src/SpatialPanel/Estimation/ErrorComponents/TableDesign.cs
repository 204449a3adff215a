using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>What a <see cref="TabulatedBetween"/> covers, and how finely.</summary>
/// <param name="W">The error's weights.</param>
/// <param name="Lambdas">The range of λ.</param>
/// <param name="Nodes">How many values of λ are tabulated.</param>
/// <param name="LargestRoot">The largest d that must be resolved.</param>
/// <param name="Tolerance">The relative error of the series in C.</param>
internal sealed record TableDesign(SpatialOperator W, ChebyshevInterval Lambdas, int Nodes, double LargestRoot, double Tolerance)
{
    /// <summary>Holds the spectrum of C throughout the range: the singular values of B lie within |λ| ‖W‖ of one.</summary>
    public ChebyshevInterval Spectrum
    {
        get
        {
            double reach = Math.Max(1e-3, Math.Max(-Lambdas.Lower, Lambdas.Upper) * W.Cache.Get(typeof(TableDesign), Norm));
            return new ChebyshevInterval(Math.Pow(Math.Max(0, 1 - reach), 2), Math.Pow(1 + reach, 2));
        }
    }

    /// <summary>Steps of the recurrence; each yields two moments.</summary>
    public int Steps => (Spectrum.DegreeFor(-1 / LargestRoot, Tolerance) + 1) / 2;

    public bool Resolves(double root) => (this with { LargestRoot = root }).Steps <= Steps;

    private double Norm() => Math.Sqrt(new SymmetricOperator(W.Size, SymmetricOperator.Squared(W.Matrix, W.Matrix.Transpose, 0, 1)).Spectrum.Upper);
}
