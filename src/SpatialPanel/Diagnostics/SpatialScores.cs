using SpatialPanel.Kernel;

namespace SpatialPanel.Diagnostics;

/// <summary>
/// The LM tests of Anselin, Bera, Florax and Yoon (1996) for a panel. Fixed effects are removed by an orthonormal
/// transformation, which leaves T - 1 periods (Debarsy and Ertur 2010) and, for time effects, n - 1 units.
/// </summary>
internal static class SpatialScores
{
    public static TestResult[] Test(LeastSquares regression, SpatialOperator w, bool uncorrected)
    {
        Block e = regression.Residuals;
        WeightSums sums = WeightSums.Of(w);
        double n = e.Rows, units = n, periods = e.Columns - (regression.HasUnitEffects && !uncorrected ? 1 : 0), trace = 0, squares = sums.SymmetricSquares;
        if (regression.HasTimeEffects && !uncorrected)
        {
            // The same sums for JWJ, J = I - 11'/n. Its trace is not zero, so the score is centred and shares information with σ².
            (units, trace) = (n - 1, -sums.Total / n);
            squares += (2 * trace * trace * (1 - (1 / units))) - (sums.MarginSquares / n);
        }

        Block lagOfFit = uncorrected
            ? w.Times(regression.HasUnitEffects || regression.HasTimeEffects ? regression.Demean(regression.Design.Response).Add(-1, e) : regression.Design.Response.Copy().Add(-1, e))
            : regression.Demean(w.Times(regression.Design.Response.Copy().Add(-1, e)));
        Block unexplained = regression.Annihilate(lagOfFit);

        // The lag's score is the error's plus an independent part, and so is its variance.
        double sigma2 = e.Dot(e) / (units * periods);
        double error = (e.Dot(w.Times(e)) / sigma2) - (periods * trace), errorVariance = periods * squares;
        double own = e.Dot(unexplained) / sigma2, ownVariance = unexplained.Dot(unexplained) / sigma2, lagVariance = errorVariance + ownVariance;
        string? noLinks = squares > 1e-10 * sums.SymmetricSquares ? null : "W has no links, or the time effects absorb them.";
        string? alike = noLinks ?? (ownVariance > 1e-12 * errorVariance ? null : "The regressors explain their own spatial lags, so a lag and an error cannot be told apart.");
        static TestResult Of(string name, string hypothesis, double score, double variance, string? fault) =>
            fault is null ? TestResult.ChiSquare(name, hypothesis, score * score / variance, 1) : TestResult.Invalid(name, hypothesis, fault);
        return
        [
            Of("lm_lag", "no spatial lag", error + own, lagVariance, noLinks),
            Of("lm_error", "no spatial error", error, errorVariance, noLinks),
            Of("robust_lm_lag", "no spatial lag, allowing a small error", own, ownVariance, alike),
            Of("robust_lm_error", "no spatial error, allowing a small lag", ((error * ownVariance) - (own * errorVariance)) / lagVariance, errorVariance * ownVariance / lagVariance, alike),
        ];
    }
}
