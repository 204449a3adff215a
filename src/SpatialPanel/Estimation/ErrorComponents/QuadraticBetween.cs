using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The between block ψC⁻¹ of one coordinate without components. Its cross-products z'Cz/ψ are quadratic in λ, so this route
/// is exact at a cost free of n.
/// </summary>
internal sealed class QuadraticBetween : IBetweenForms
{
    private readonly Matrix<double> squares, mixed, lagged;

    public QuadraticBetween(StackedColumns columns)
    {
        Block z = columns.Between.Values, wz = columns.Layout.W.Times(z);
        (squares, mixed, lagged) = (z.Cross(z), 2 * Dense.Symmetrized(z.Cross(wz)), wz.Cross(wz));
    }

    public Forms At(CovarianceShape shape)
    {
        (double lambda, double psi) = (shape.Lambda, shape.Psi.A);
        Matrix<double> gram = (squares - (lambda * mixed) + (lambda * lambda * lagged)) / psi;
        return new Forms(gram, 0, _ => 0, weights =>
        {
            Vector<double> a = Vector<double>.Build.Dense(weights);
            double byLambda = a * ((2 * lambda * lagged) - mixed) * a / psi, byPsi = -(a * gram * a) / psi;
            return d => (byLambda * d.Lambda) + (byPsi * d.Psi.A);
        });
    }
}
