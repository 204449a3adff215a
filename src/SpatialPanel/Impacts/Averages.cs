using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Impacts;

/// <summary>
/// tr D / n and 1'D1 / n for a response matrix D. Each vector holds the value first, then, if they were asked for,
/// its derivatives in all the fit's coefficients.
/// </summary>
internal sealed record Averages(Vector<double> Direct, Vector<double> Total)
{
    /// <summary>Direct, indirect and total.</summary>
    public Vector<double>[] Kinds => [Direct, Total - Direct, Total];

    public static Averages Zero(int length) => new(Vector<double>.Build.Dense(length), Vector<double>.Build.Dense(length));
}
