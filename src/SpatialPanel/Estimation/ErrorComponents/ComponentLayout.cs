using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The form of an error-components covariance Ω = Φ ⊗ I + Ψ ⊗ C⁻¹, with Φ = Σ φ_k g_k g_k' and C = B'B, B = I - λW.
/// Time is rotated so that Ω is block diagonal. In order, the coordinates are: at most one plain (a multiple of I),
/// one or two between (where Φ and Ψ are full), and the rest within (C⁻¹ alone).
/// </summary>
/// <param name="W">The error's weights.</param>
/// <param name="Periods">S, the number of coordinates.</param>
/// <param name="Between">The number of between coordinates.</param>
/// <param name="Components">The number of unit-specific components in Φ: at most two.</param>
internal sealed record ComponentLayout(SpatialOperator W, int Periods, int Between, int Components)
{
    /// <summary>The number of plain coordinates.</summary>
    public int Plain { get; init; }

    /// <summary>If given, the last component is spatially autoregressive on these weights: its I becomes C_μ⁻¹.</summary>
    public SpatialOperator? OwnW { get; init; }

    public int Units => W.Size;

    /// <summary>The number of coordinates before the within ones.</summary>
    public int Leading => Plain + Between;

    public int Within => Periods - Leading;

    /// <summary>Marks the component that has its own process.</summary>
    public Matrix2 OwnComponent => OwnW is null ? default : Matrix2.Diagonal(Components == 1 ? 1 : 0, Components == 2 ? 1 : 0);

    /// <summary>Marks the components that are independent across units.</summary>
    public Matrix2 WhiteComponents => Matrix2.Diagonal(1, 1) - OwnComponent;

    /// <summary>Helmert's orthogonal matrix: row 0 is the scaled mean, and the others are within coordinates.</summary>
    public static Matrix<double> MeanAndContrasts(int periods) => Matrix<double>.Build.Dense(periods, periods, (row, t) =>
        row == 0 ? 1 / Math.Sqrt(periods) : (t < row ? -1 : t == row ? row : 0) / Math.Sqrt(row * (row + 1.0)));

    /// <summary>The block diagonal S x S matrix with these parts.</summary>
    public Matrix<double> InTime(double plain, Matrix2 between, double within) => Matrix<double>.Build.Dense(Periods, Periods, (s, t) =>
        s >= Plain && s < Leading && t >= Plain && t < Leading ? between[s - Plain, t - Plain] : s != t ? 0 : s < Plain ? plain : within);

    /// <summary>Consecutive columns of the S x S identity.</summary>
    public Matrix<double> Coordinates(int first, int count) => Matrix<double>.Build.Dense(Periods, count, (s, k) => s == first + k ? 1 : 0);
}
