using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>Ḡ_t or H_t, named by the position of λ_t or ρ_t in θ; or its transpose.</summary>
internal readonly record struct Factor(int Index, bool IsTransposed = false)
{
    public Factor Transpose => new(Index, !IsTransposed);
}

/// <summary>
/// The projection that removes the filtered unit effects B_t c: blocks Q_ts = δ_ts I - P_ts, with P_ts = B_t (Σ B_u'B_u)⁻¹ B_s'.
/// It supplies every trace that the equations need. A factor X belongs to period t and Y to period s.
/// </summary>
internal abstract class EffectsProjection
{
    /// <summary>What is doubtful about the traces.</summary>
    public virtual string? Warning => null;

    /// <summary>Σ_s Q_ts e_s for each t, in place.</summary>
    public abstract Block Apply(Block byPeriod);

    /// <summary>a_t' Q_ts a_s for all columns, which cycle through the periods.</summary>
    public abstract Matrix<double> Cross(Block columns);

    /// <summary>tr(Q_tt X).</summary>
    public abstract double Trace(Factor x);

    /// <summary>tr(X Y), within one period.</summary>
    public abstract double Plain(Factor x, Factor y);

    /// <summary>tr(X Q_tt Y), within one period.</summary>
    public abstract double Own(Factor x, Factor y);

    /// <summary>tr(X P_ts Y P_st).</summary>
    public abstract double Chain(Factor x, Factor y);

    /// <summary>The cumulants of the errors, undoing what the projection does to the residuals.</summary>
    public abstract Cumulants Cumulants(Block residuals, double sigma2);

    /// <summary>
    /// z'QD and D'D, where D has a column for each λ_t, ρ_t and σ²: the diagonal of that equation's quadratic form, which is
    /// Ḡ_t'Q_tt in period t, Q_ut H_t Q_tu in every period u, and Q_uu.
    /// </summary>
    public abstract (Matrix<double> WithSignal, Matrix<double> Squares) Diagonals(Block signal);
}
