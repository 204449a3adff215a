using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Tests of random against fixed effects.</summary>
internal static class EffectsTests
{
    public const string HausmanName = "hausman", WaldName = "unit_means_wald", RatioName = "unit_means_lr";
    public const string Hypothesis = "the effects are uncorrelated with the regressors";

    /// <summary>
    /// q' (V_fixed σ²_random / σ²_fixed - V_random)⁻¹ q for the slopes of the time-varying regressors, with Hessian
    /// covariances. The time lag stays out of the contrast, where it would double the test's size.
    /// </summary>
    public static TestResult Hausman(SpatialErrorSdpdResult random, SpatialErrorSdpdResult differenced)
    {
        IReadOnlyList<string> slopes = differenced.Own.Slopes;
        if (slopes.Count == 0)
        {
            return TestResult.Invalid(HausmanName, Hypothesis, "There is no time-varying regressor to contrast.");
        }

        Matrix<double> Covariance(SpatialErrorSdpdResult fit) => fit.Own.HessianCovariance.Select([.. slopes.Select(fit.Coefficients.IndexOf)]);
        double rescale = random.Coefficients["sigma2"].Estimate / differenced.Coefficients["sigma2"].Estimate;
        double[] contrast = [.. slopes.Select(name => differenced.Coefficients[name].Estimate - random.Coefficients[name].Estimate)];
        return Wald(HausmanName, contrast, (rescale * Covariance(differenced)) - Covariance(random), "The fixed-effects covariance does not exceed the random-effects one, so their difference is not positive definite. Use the unit-means tests.");
    }

    public static TestResult UnitMeansWald(FitParts fit, IReadOnlyList<string> means)
    {
        int[] places = [.. fit.Names.Index().Where(entry => means.Contains(entry.Item)).Select(entry => entry.Index)];
        return Wald(WaldName, [.. places.Select(k => fit.Estimates[k])], fit.Covariance.Select(places), "The covariance of the unit means is not positive definite. Try another variance.");
    }

    public static TestResult UnitMeansRatio(SpatialErrorSdpdResult random, SpatialErrorSdpdResult withMeans)
    {
        double statistic = 2 * (withMeans.LogLikelihood!.Value - random.LogLikelihood!.Value);
        return statistic < -1e-2
            ? TestResult.Invalid(RatioName, Hypothesis, "The fit with unit means has the lower likelihood, so it is a local maximum only.", statistic)
            : TestResult.ChiSquare(RatioName, Hypothesis, Math.Max(0, statistic), withMeans.Coefficients.Count - random.Coefficients.Count);
    }

    private static TestResult Wald(string name, double[] contrast, Matrix<double> covariance, string indefinite)
    {
        double[] solved = [.. contrast];
        return PositiveDefinite.TrySolve(covariance.ToColumnMajorArray(), solved)
            ? TestResult.ChiSquare(name, Hypothesis, Spans.Dot(contrast, solved), contrast.Length)
            : TestResult.Invalid(name, Hypothesis, indefinite, df: contrast.Length);
    }
}
