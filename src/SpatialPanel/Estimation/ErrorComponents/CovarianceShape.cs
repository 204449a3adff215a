namespace SpatialPanel.Estimation;

/// <summary>
/// The numbers in Ω (see <see cref="ComponentLayout"/>), or their derivatives in one parameter. With one between
/// coordinate, the second has Psi = 1 and no loadings.
/// </summary>
internal readonly record struct CovarianceShape
{
    /// <summary>λ in C = (I - λW)'(I - λW).</summary>
    public double Lambda { get; init; }

    /// <summary>Ψ on the between coordinates.</summary>
    public Matrix2 Psi { get; init; }

    /// <summary>Column k is g_k: how component k enters the between coordinates.</summary>
    public Matrix2 Loadings { get; init; }

    /// <summary>diag(φ): the components' variances over σ².</summary>
    public Matrix2 Ratios { get; init; }

    /// <summary>The spatial parameter of the component that has its own process.</summary>
    public double OwnLambda { get; init; }

    /// <summary>The variance of the plain coordinate over σ².</summary>
    public double Plain { get; init; }

    /// <summary>Σ φ_k g_k g_k' over all components.</summary>
    public Matrix2 Phi => Loadings.Around(Ratios);

    /// <summary>The larger root d of Ψ⁻¹Φ, which decides how hard I + dC is to invert.</summary>
    public double LargestRoot => Matrix2.Diagonalize(Phi, Psi).Roots.Max();

    /// <summary>The derivative of Σ φ_k g_k g_k' over the components that <paramref name="chosen"/> marks on its diagonal.</summary>
    public Matrix2 PhiSlope(CovarianceShape slope, Matrix2 chosen)
    {
        Matrix2 half = slope.Loadings * Ratios * chosen * Loadings.Transposed;
        return Loadings.Around(slope.Ratios * chosen) + half + half.Transposed;
    }
}
