using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Results;

/// <summary>Hausman's (1978) test of random against fixed effects.</summary>
internal static class HausmanTest
{
    public const string Name = "hausman";
    public const string Hypothesis = "the effects are uncorrelated with the regressors";

    /// <summary>q' (V_fixed σ²_random / σ²_fixed - V_random)⁻¹ q, where q is the difference in the slopes. One σ² keeps the matrix positive definite more often.</summary>
    /// <param name="random">The fit that is efficient under the null hypothesis.</param>
    /// <param name="within">The fit with fixed effects.</param>
    /// <param name="slopes">The coefficients to contrast.</param>
    /// <param name="wayOut">What to do if the matrix is not positive definite.</param>
    public static TestResult Of(Side random, Side within, IReadOnlyList<string> slopes, string wayOut)
    {
        if (slopes.Count == 0)
        {
            return TestResult.Invalid(Name, Hypothesis, "There is no time-varying regressor to contrast.");
        }

        double[] contrast = [.. slopes.Select(name => within.Estimate(name) - random.Estimate(name))], solved = [.. contrast];
        Matrix<double> covariance = (random.Estimate("sigma2") / within.Estimate("sigma2") * within.Select(slopes)) - random.Select(slopes);
        return PositiveDefinite.TrySolve(covariance.ToColumnMajorArray(), solved)
            ? TestResult.ChiSquare(Name, Hypothesis, Spans.Dot(contrast, solved), slopes.Count)
            : TestResult.Invalid(Name, Hypothesis, $"The fixed-effects covariance does not exceed the random-effects one, so their difference is not positive definite. {wayOut}", df: slopes.Count);
    }

    /// <summary>A fit, with the covariance that its likelihood implies.</summary>
    internal sealed record Side(FitResult Fit, ICovariance Covariance)
    {
        public double Estimate(string name) => Fit.Coefficients[name].Estimate;

        public Matrix<double> Select(IEnumerable<string> names) => Covariance.Select([.. names.Select(Fit.Coefficients.IndexOf)]);
    }
}
