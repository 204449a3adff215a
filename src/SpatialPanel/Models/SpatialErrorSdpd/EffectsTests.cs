using SpatialPanel.Results;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Tests of random against fixed effects.</summary>
internal static class EffectsTests
{
    public const string RatioName = "unit_means_lr";

    /// <summary>The slopes of the time-varying regressors, with Hessian covariances. The time lag stays out of the contrast, where it would double the test's size.</summary>
    public static TestResult Hausman(SpatialErrorSdpdResult random, SpatialErrorSdpdResult differenced) =>
        EffectsContrasts.Hausman(new(random, random.Own.HessianCovariance), new(differenced, differenced.Own.HessianCovariance), differenced.Own.Slopes);

    public static TestResult UnitMeansRatio(SpatialErrorSdpdResult random, SpatialErrorSdpdResult withMeans)
    {
        double statistic = 2 * (withMeans.LogLikelihood!.Value - random.LogLikelihood!.Value);
        return statistic < -1e-2
            ? TestResult.Invalid(RatioName, EffectsContrasts.Hypothesis, "The fit with unit means has the lower likelihood, so it is a local maximum only.", statistic)
            : TestResult.ChiSquare(RatioName, EffectsContrasts.Hypothesis, Math.Max(0, statistic), withMeans.Coefficients.Count - random.Coefficients.Count);
    }
}
