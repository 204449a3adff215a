using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>From the Jacobian of estimating equations, and their variance, to the covariance of the estimates.</summary>
internal static class Sandwich
{
    /// <summary>H⁻¹ Γ H⁻ᵀ. H need not be symmetric, and its sign does not matter.</summary>
    public static Matrix<double> Covariance(Matrix<double> jacobian, Matrix<double> middle) => Dense.Around(Invert(jacobian), middle);

    /// <summary>(-H)⁻¹ for the Hessian of a log-likelihood.</summary>
    public static Matrix<double> InverseInformation(Matrix<double> hessian) => Dense.Symmetrized(-Invert(hessian));

    /// <summary>Whether every variance is positive, which an unbiased but indefinite Γ does not guarantee.</summary>
    public static bool HasPositiveDiagonal(Matrix<double> covariance) => covariance.Diagonal().ForAll(variance => variance > 0 && double.IsFinite(variance));

    private static Matrix<double> Invert(Matrix<double> jacobian) => Dense.TryInvert(jacobian) ?? throw new NoSolutionException(
        "The estimating equations are singular at the estimate, so the data do not identify every parameter. Drop a term, or use different weights in different roles.");
}
