using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>Designs a table that keeps the accuracy promise around one value of λ.</summary>
internal static class LocalTable
{
    /// <summary>The distance from λ to the nearer end of its admissible interval, or less.</summary>
    public static double Gap(SpatialOperator w, double lambda)
    {
        double safe = (1 / w.BasisRadius) - Math.Abs(lambda);
        return safe * w.BasisRadius > 0.02 ? safe : Math.Min(1 / w.BasisRadius, lambda > 0 ? w.Spectrum.Upper - lambda : lambda - w.Spectrum.Lower);
    }

    /// <summary>A cubic's error in the score is about √n width³ standard errors. With exact probes it is kept near rounding.</summary>
    public static TableDesign Around(SpatialOperator w, double lambda, double root, Probes probes)
    {
        double rootUnits = Math.Sqrt(w.Size), width = Gap(w, lambda) * (probes.IsExact ? 0.02 : Math.Min(0.06, Math.Cbrt(0.008 / rootUnits)));
        return new TableDesign(w, new(lambda - width, lambda + width), probes.IsExact ? 6 : 4, root, probes.IsExact ? 1e-12 : 2e-4 / rootUnits);
    }
}
