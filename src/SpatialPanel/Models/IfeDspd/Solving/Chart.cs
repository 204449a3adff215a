using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Coordinates around a point in which every parameter is identified: α and each factor move only along the eigenvectors
/// outside F. The covariance of the coefficients is the same as under the paper's normalisation F = (F*; I), which is
/// ill-conditioned whenever the last periods' factors are nearly singular.
/// </summary>
internal sealed class Chart
{
    private readonly Point centre;

    /// <param name="centre">The point with coordinates zero.</param>
    /// <param name="factorSteps">The length of a unit move of each free factor.</param>
    public Chart(Point centre, IReadOnlyList<double> factorSteps)
    {
        this.centre = centre;
        (int periods, int df, int plain) = (centre.Periods, centre.Freedom, centre.Slopes.Count + 1);
        Matrix<double> outside = Dense.Symmetrized(centre.M).Evd(Symmetricity.Symmetric).EigenVectors.SubMatrix(0, periods, centre.Rank, df);
        double[] steps = [.. centre.TimeEffects is null ? [] : new[] { Math.Sqrt(centre.Sigma2) }, .. factorSteps];
        Tangent = Matrix<double>.Build.Dense(centre.Count, plain + (df * steps.Length), (i, j) => i != j || i >= plain ? 0 : i == plain - 1 ? centre.Sigma2 : 1);
        for (int b = 0; b < steps.Length; b++)
        {
            Tangent.SetSubMatrix(plain + (b * periods), plain + (b * df), steps[b] * outside);
        }
    }

    /// <summary>The derivative of <see cref="Point.ToVector"/> in the coordinates.</summary>
    public Matrix<double> Tangent { get; }

    public Vector<double> Zero => Vector<double>.Build.Dense(Tangent.ColumnCount);

    public Point At(Vector<double> coordinates) => centre.With(centre.ToVector() + (Tangent * coordinates));

    /// <summary>An estimating function with a row for each coordinate.</summary>
    public VectorFunction Restrict(Func<Point, Vector<double>?> score) => coordinates => score(At(coordinates)) is { } rows ? Tangent.TransposeThisAndMultiply(rows) : null;
}
