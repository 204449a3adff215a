using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Results;

/// <summary>Tests of random against fixed effects.</summary>
internal static class EffectsContrasts
{
    public const string HausmanName = "hausman", WaldName = "unit_means_wald";
    public const string Hypothesis = "the effects are uncorrelated with the regressors";

    /// <summary>q' (V_fixed σ²_random / σ²_fixed - V_random)⁻¹ q, where q is the difference in the slopes. One σ² keeps the matrix positive definite more often.</summary>
    /// <param name="random">The fit that is efficient under the null hypothesis.</param>
    /// <param name="within">The fit with fixed effects.</param>
    /// <param name="slopes">The coefficients to contrast.</param>
    public static TestResult Hausman(Side random, Side within, IReadOnlyList<string> slopes)
    {
        if (slopes.Count == 0)
        {
            return TestResult.Invalid(HausmanName, Hypothesis, "There is no time-varying regressor to contrast.");
        }

        double[] contrast = [.. slopes.Select(name => within.Estimate(name) - random.Estimate(name))];
        Matrix<double> covariance = (random.Estimate("sigma2") / within.Estimate("sigma2") * within.Select(slopes)) - random.Select(slopes);
        return Wald(HausmanName, contrast, covariance, "The fixed-effects covariance does not exceed the random-effects one, so their difference is not positive definite. Use the unit means instead.");
    }

    /// <summary>The Wald test of the regressors' unit means, in a random-effects fit that has them (Mundlak 1978).</summary>
    public static TestResult UnitMeansWald(FitParts fit, IReadOnlyList<string> means)
    {
        int[] places = [.. fit.Names.Index().Where(entry => means.Contains(entry.Item)).Select(entry => entry.Index)];
        return Wald(WaldName, [.. places.Select(k => fit.Estimates[k])], fit.Covariance.Select(places), "The covariance of the unit means is not positive definite. Try another variance.");
    }

    private static TestResult Wald(string name, double[] contrast, Matrix<double> covariance, string indefinite)
    {
        double[] solved = [.. contrast];
        return PositiveDefinite.TrySolve(covariance.ToColumnMajorArray(), solved)
            ? TestResult.ChiSquare(name, Hypothesis, Spans.Dot(contrast, solved), contrast.Length)
            : TestResult.Invalid(name, Hypothesis, indefinite, df: contrast.Length);
    }

    /// <summary>A fit, with the covariance that its likelihood implies.</summary>
    internal sealed record Side(FitResult Fit, ICovariance Covariance)
    {
        public double Estimate(string name) => Fit.Coefficients[name].Estimate;

        public Matrix<double> Select(IEnumerable<string> names) => Covariance.Select([.. names.Select(Fit.Coefficients.IndexOf)]);
    }
}
