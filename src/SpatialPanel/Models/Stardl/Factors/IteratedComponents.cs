using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Section 7.2, iterated principal components. With U the leading eigenvectors of Σ^-½ E E' Σ^-½, Λ = √N Σ^½ U and F = E'Σ⁻¹Λ / N;
/// the equations are then refitted with F among the regressors. The likelihood (63) is unbounded, so this is a local maximum at best.
/// </summary>
internal static class IteratedComponents
{
    public static StardlFit Fit(StardlData data, Func<UnitRegressions, Block, StardlFit, StardlFit> refit)
    {
        UnitRegressions regressions = UnitRegressions.OfResponse(data, data.Periods, keep: true);
        StardlFit fit = new Projection(regressions, null, withInstruments: false).At(new double[data.Units]);
        var iteration = new FactorIteration(fit, "IPC", "Principal components need many units, 25 or more for one factor. Use the EM estimator (em-qml or em-cf), or fewer factors.");
        var components = new LeadingComponents(data.Model.FactorCount);
        for (bool settled = false; !settled;)
        {
            StardlFit before = fit;
            fit = refit(regressions, Factors(components, before.Errors(), before.Coefficients.Column(data.VarianceSlot)), before);
            settled = iteration.HasSettled(before, fit);
        }

        return refit(regressions, fit.Projection.Factors!.Copy().ScaleRows(LeadingComponents.Signs(fit.Loadings)), fit) with { Convergence = iteration.Convergence };
    }

    /// <summary>F' from the errors, which it overwrites, and their variances.</summary>
    public static Block Factors(LeadingComponents components, Block errors, double[] variances) =>
        components.Of(errors.ScaleRows([.. variances.Select(variance => 1 / Math.Sqrt(variance))])).Scale(1 / Math.Sqrt(errors.Rows));
}
