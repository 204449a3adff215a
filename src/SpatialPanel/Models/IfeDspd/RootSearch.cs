using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>A root of the slopes' equations times <paramref name="Weights"/>, the inverse of their Gauss-Newton matrix nearby.</summary>
internal sealed record WeightedRoot(Root Root, Matrix<double> Weights);

/// <summary>
/// Finds roots of the slopes' equations with α, F and σ² concentrated out. Newton's method from a cold start fails or
/// finds a wrong root about half the time, so each start first follows the equations by damped scoring steps.
/// </summary>
/// <param name="problem">The data.</param>
/// <param name="factors">The number of free factors.</param>
/// <param name="conditionalLikelihood">Whether σ² has the likelihood's divisor.</param>
/// <param name="centres">What the rows of the lag and error terms subtract.</param>
internal sealed class RootSearch(Problem problem, int factors, bool conditionalLikelihood, Func<Point, double[]> centres)
{
    private const int MostSweeps = 60;

    /// <summary>The first lag term starts from each of these, the regressors from pooled least squares given it, and the rest from zero.</summary>
    public static IReadOnlyList<double> StartsOf(Problem problem) => problem.Terms.Lags.Count > 0 ? [0, 0.4, 0.8, -0.4] : [0];

    public PanelRows.Arrays? Concentrate(Vector<double> slopes) =>
        problem.Terms.Admits(problem.Terms.DynamicsOf(slopes)) ? problem.Compressed.Concentrate(slopes, factors, conditionalLikelihood) : null;

    public VectorFunction Weighted(Matrix<double> weights) => slopes => Concentrate(slopes) is { } arrays ? weights * Score(arrays) : null;

    /// <summary>The distinct roots that the starts lead to.</summary>
    public List<WeightedRoot> Find()
    {
        List<WeightedRoot> found = [];
        int regressors = problem.Regression.RegressorNames.Count;
        foreach (double first in StartsOf(problem))
        {
            if (WarmUp(Vector<double>.Build.Dense(regressors + problem.Terms.Count, j => j == regressors ? first : 0)) is (Vector<double> slopes, Matrix<double> weights)
                && new NewtonRoot(Weighted(weights)).Solve(slopes) is { } root
                && found.TrueForAll(known => (known.Root.Point - root.Point).InfinityNorm() > 1e-5))
            {
                found.Add(new WeightedRoot(root, weights));
            }
        }

        return found;
    }

    private Vector<double> Score(PanelRows.Arrays arrays) => Equations.Centre(arrays.Products(), centres(arrays.Point));

    private (Vector<double> Slopes, Matrix<double> Weights)? WarmUp(Vector<double> slopes)
    {
        (Vector<double>, Matrix<double>)? reached = null;
        PanelRows.Arrays? arrays = Concentrate(slopes);
        for (int sweep = 0; sweep < MostSweeps && arrays is not null && Dense.TryInvert(arrays.Information()) is { } weights; sweep++)
        {
            Work.ThrowIfCancelled();
            (slopes, Vector<double> step) = (arrays.Point.Slopes, weights * Score(arrays));
            reached = (slopes, weights);
            double size = step.InfinityNorm();
            if (!(size >= 0.02))
            {
                break;
            }

            // A step that leaves the parameter space is shortened.
            arrays = Enumerable.Range(0, 6).Select(halvings => Concentrate(slopes + (Math.ScaleB(Math.Min(0.7, 0.15 / size), -halvings) * step))).FirstOrDefault(next => next is not null);
        }

        return reached;
    }
}
