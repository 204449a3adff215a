using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>Point estimates, in the kernel's order of the units.</summary>
/// <param name="Projection">The regressions behind them.</param>
/// <param name="Coefficients">A row for each unit, by slot; zero for a term that the unit lacks.</param>
/// <param name="Loadings">The coefficients on the unobserved factors.</param>
/// <param name="Residuals">u, followed by any pseudo-rows of the EM algorithm.</param>
internal sealed record StardlFit(Projection Projection, Block Coefficients, Block Loadings, Block Residuals)
{
    public StardlData Data => Projection.Data;

    /// <summary>Null for the control function.</summary>
    public LikelihoodMaximum? Maximum { get; init; }

    public double? LogLikelihood { get; init; }

    public Convergence Convergence { get; init; } = new(0, 0, 0);

    /// <summary>The regressors' own equations under QML-EM.</summary>
    public RegressorFit? Regressors { get; init; }

    public double Sigma2(int unit) => Coefficients[unit, Data.VarianceSlot];

    /// <summary>E = u + Λ F': the errors with their common component, over the fitted periods.</summary>
    public Block Errors()
    {
        Block errors = Residuals.Slice(0, Data.Periods);
        return Projection.Factors is { } factors ? errors.AddProduct(1, Loadings, factors.Slice(0, Data.Periods)) : errors;
    }
}
