using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Diagnostics;

/// <summary>
/// Baltagi, Song and Koh's (2003) score tests in u_t = μ + B⁻¹v_t, B = I - λW. Each statistic keeps the sign of its
/// score. A variance cannot be negative, so the tests for μ are one-sided.
/// </summary>
internal sealed class ErrorComponentScores(LeastSquares pooled, SpatialOperator w, Accuracy accuracy)
{
    private readonly double n = pooled.Residuals.Rows;
    private readonly double periods = pooled.Residuals.Columns;
    private readonly double squares = WeightSums.Of(w).SymmetricSquares;

    // Least-squares residuals stand in for the response: any other fit's residuals are these minus a combination of the basis.
    private readonly Block[] columns = [.. pooled.Basis, pooled.Residuals.Copy().Scale(1 / Math.Sqrt(pooled.Residuals.Dot(pooled.Residuals)))];

    public TestResult[] All()
    {
        if (squares == 0)
        {
            throw new BadInputException("W has no links, so there is no spatial error to test. Use other weights.");
        }

        Block e = columns[^1];
        double effects = Math.Sqrt(n * periods / (2 * (periods - 1))) * ((periods * e.Dot(LeastSquares.UnitMeans(e))) - 1);
        double error = n * Math.Sqrt(periods / squares) * e.Dot(w.Times(e));
        return
        [
            TestResult.ChiBarSquare("bsk_joint", "no unit effects and no positive spatial error", Math.Pow(Math.Max(effects, 0), 2) + Math.Pow(Math.Max(error, 0), 2)),
            TestResult.StandardNormal("bsk_effects", "no unit effects", effects, twoSided: false),
            TestResult.StandardNormal("bsk_error", "no spatial error", error, twoSided: true),
            Conditional("bsk_effects_given_error", "no unit effects, allowing a spatial error", EffectsGivenError(), twoSided: false),
            Conditional("bsk_error_given_effects", "no spatial error, allowing unit effects", ErrorGivenEffects(), twoSided: true),
        ];
    }

    private static TestResult Conditional(string name, string hypothesis, double? statistic, bool twoSided) => statistic is double value
        ? TestResult.StandardNormal(name, hypothesis, value, twoSided)
        : TestResult.Invalid(name, hypothesis, "The likelihood under the null hypothesis has no maximum.");

    // The weights, ending in 1, of the combination of the columns with the least weighted sum of squares.
    private static Vector<double>? Regress(Matrix<double> gram) => Dense.TryInvert(gram) is { } inverse ? inverse.Column(gram.RowCount - 1) / inverse[gram.RowCount - 1, gram.RowCount - 1] : null;

    private static Vector<double> Point(double value) => Vector<double>.Build.Dense([value]);

    private double? ErrorGivenEffects()
    {
        // The random-effects likelihood in log ψ, where ψ = σ_v² / (σ_v² + T σ_μ²) weights the unit means.
        Block[] means = [.. columns.Select(LeastSquares.UnitMeans)], deviations = [.. columns.Zip(means, (x, mean) => x.Copy().Add(-1, mean))];
        Matrix<double> between = LeastSquares.Cross(means, means), within = LeastSquares.Cross(deviations, deviations);
        var search = new NewtonMaximum(at => Profile(within + (Math.Exp(at[0]) * between), Math.Exp(at[0]) * between, n * at[0] / 2, n / 2)) { Upper = Point(0), LongestStep = 1 };
        if (search.SolveFrom([Point(0), Point(-3), Point(-10)]) is not [Maximum best, ..])
        {
            return null;
        }

        double psi = Math.Exp(best.Point[0]);
        Block u = Combine(Regress(within + (psi * between))!), mean = LeastSquares.UnitMeans(u), deviation = u.Add(-1, mean);
        double sigma2 = (deviation.Dot(deviation) + (psi * mean.Dot(mean))) / (n * periods);
        double score = (deviation.Dot(w.Times(deviation)) + (psi * psi * mean.Dot(w.Times(mean)))) / sigma2;
        return score / Math.Sqrt((periods - 1 + (psi * psi)) * squares);
    }

    private double? EffectsGivenError()
    {
        if (FitSpatialError() is not (double lambda, Block u, Probes probes))
        {
            return null;
        }

        // With G = W B⁻¹: g = tr(G + G'), c = tr (G + G')², d = tr(W'B + B'W), e = tr (B'B)², h = tr B'B.
        double c = 0, e = 0, frobenius = Spans.Dot(w.Matrix.Values, w.Matrix.Values), d = -2 * lambda * frobenius, h = n + (lambda * lambda * frobenius);
        double g = 2 * w.LogDeterminant(lambda, probes).TraceG;
        Block Precision(Block x) => w.FilterTransposed(lambda, w.Filter(lambda, x), Block.Uninitialized(x.Rows, x.Columns));
        IBlockSolver inverse = w.Inverse(lambda, 2L * probes.Count, probes.Tolerance);
        foreach (ProbeBatch batch in probes.Batches())
        {
            Block both = w.Times(inverse.Solve(batch.Vectors)).Add(1, inverse.SolveTransposed(w.Matrix.Transpose.Times(batch.Vectors))), precise = Precision(batch.Vectors);
            c += both.Dot(both);
            e += precise.Dot(precise);
        }

        Block filtered = w.Filter(lambda, u), means = Precision(LeastSquares.UnitMeans(u));
        double sigma2 = filtered.Dot(filtered) / (n * periods), score = periods / 2 * ((means.Dot(means) / sigma2) - h);
        double variance = periods / 2 * ((periods * e) - (((n * d * d) - (2 * g * h * d) + (h * h * c)) / ((n * c) - (g * g))));
        return score / Math.Sqrt(variance);
    }

    // The pooled spatial-error likelihood, in λ times W's radius; refitted if the estimate needs more probes than the pilot.
    private (double Lambda, Block Residuals, Probes Probes)? FitSpatialError()
    {
        Block[] lags = [.. columns.Select(w.Times)];
        Matrix<double> plain = LeastSquares.Cross(columns, columns), mixed = 2 * Dense.Symmetrized(LeastSquares.Cross(columns, lags)), lagged = LeastSquares.Cross(lags, lags);
        Matrix<double> Gram(double lambda) => plain - (lambda * mixed) + (lambda * lambda * lagged);
        double radius = w.BasisRadius, estimate = 0;
        Probes? probes = null;
        while (ProbePlan.Choose([w], Math.Max(0.5, Math.Abs(estimate)), (int)periods, accuracy).Probes is var wanted && wanted.Count > (probes?.Count ?? 0))
        {
            probes = wanted;
            var search = new NewtonMaximum(at => at[0] / radius is double lambda && w.Spectrum.Admits(lambda) && w.LogDeterminant(lambda, wanted) is var log
                ? Profile(Gram(lambda), ((2 * lambda * lagged) - mixed) / radius, periods * log.Value, -periods * log.TraceG / radius)
                : null);
            if (search.Solve(Point(estimate)) is not { } best)
            {
                return null;
            }

            estimate = best.Point[0];
        }

        return (estimate / radius, Combine(Regress(Gram(estimate / radius))!), probes!);
    }

    // -nT/2 log(least weighted sum of squares) + a log-determinant, with its derivative by the envelope theorem.
    private Objective? Profile(Matrix<double> gram, Matrix<double> gramSlope, double logDeterminant, double logDeterminantSlope)
    {
        if (Regress(gram) is not { } r)
        {
            return null;
        }

        double sum = r * gram * r, half = n * periods / 2;
        return new Objective(logDeterminant - (half * Math.Log(sum)), Point(logDeterminantSlope - (half * (r * gramSlope * r) / sum)));
    }

    private Block Combine(Vector<double> weights) => columns.Index().Aggregate(new Block((int)n, (int)periods), (sum, column) => sum.Add(weights[column.Index], column.Item));
}
