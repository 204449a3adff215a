using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Where the search for roots begins: values of the dynamics, with the regressors' slopes from least squares given them.
/// In real panels one factor is often nearly constant, a root that pooled slopes lead away from; so where there are no
/// unit effects, some starts take the slopes from the variation within units.
/// </summary>
internal sealed class Starts(Problem problem, int factors)
{
    private const int FurtherCount = 12;

    private int Regressors => problem.Regression.RegressorNames.Count;

    private bool TriesWithin => factors > 0 && Regressors > 0 && !problem.Specification.HasUnitEffects;

    /// <summary>A few values of the first lag term, with the other terms at zero.</summary>
    public IEnumerable<Vector<double>> First()
    {
        double[] pooled = problem.Terms.Lags.Count > 0 ? [0, 0.4, 0.8, -0.4] : [0], within = TriesWithin ? [problem.Terms.Lags.Count > 0 ? 0.4 : 0] : [];
        return [.. pooled.Select(first => Pooled(j => j == 0 ? first : 0)), .. within.Select(first => Within(Pooled(j => j == 0 ? first : 0)))];
    }

    /// <summary>A fixed scatter over all terms and slopes, for when the first starts disagree.</summary>
    public IEnumerable<Vector<double>> Further()
    {
        var random = new RandomStream(0);
        double reach = Math.Min(0.6, 2.0 / problem.Terms.Count);

        // Without an intercept a factor can carry the level of Y, from above or from below.
        double[] means = [.. problem.Regression.Variables.Skip(1).Take(Regressors).Select(regressor => regressor.Values.Data.Average())];
        double[] level = [.. means.Select(mean => mean / Math.Max(1, means.Max(Math.Abs)))];
        return Enumerable.Range(0, problem.Terms.Count == 0 ? 0 : FurtherCount).Select(start =>
        {
            Vector<double> slopes = Pooled(j => j == 0 ? 0.95 * start / (FurtherCount - 1) : random.Uniform(-reach, reach));
            return TriesWithin && start % 3 == 0 ? Within(slopes) : slopes.MapIndexed((j, slope) => j < Regressors ? random.Uniform(-0.2, 0.2) + (start % 3 == 1 ? level[j] : -level[j]) : slope, Zeros.Include);
        });
    }

    /// <summary>Strong spatial dependence, from which weak starts drift away because y and W y are then nearly the same.</summary>
    public IEnumerable<Vector<double>> Strong()
    {
        Terms terms = problem.Terms;
        int spatial = terms.Lags.Count(term => term.Lag == 0);
        return (terms.Matrices.Count == 0 ? [] : (double[])[0.75, 0.92]).Select(strength => Pooled(j =>
            j >= terms.Lags.Count ? strength / terms.Errors.Count : terms.Lags[j].Lag == 0 ? strength / spatial : 0));
    }

    // The regressors are partialled out, so their pooled slopes are zero in working units.
    private Vector<double> Pooled(Func<int, double> dynamics) => Vector<double>.Build.Dense(Regressors + problem.Terms.Count, j => j < Regressors ? 0 : dynamics(j - Regressors));

    // The ridge leaves a regressor that is constant over time at its pooled slope.
    private Vector<double> Within(Vector<double> slopes)
    {
        PanelRows.Arrays arrays = problem.Compressed.At(new Point(slopes, 1, null, Matrix<double>.Build.Dense(problem.Periods, 0), hasUnitEffects: true));
        Matrix<double> ridge = Matrix<double>.Build.DenseDiagonal(Regressors, 1e-6 * problem.Units * problem.Periods);
        Vector<double> step = (arrays.Information().SubMatrix(0, Regressors, 0, Regressors) + ridge).Solve(arrays.Products().SubVector(0, Regressors));
        return Vector<double>.Build.Dense(slopes.Count, j => slopes[j] + (j < Regressors ? step[j] : 0));
    }
}
