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
    public const int MostSweeps = 60;

    /// <summary>How many starts <see cref="Find"/> has tried.</summary>
    public int Tried { get; private set; }

    /// <summary>The share of a scoring step to take; null once it is short enough for Newton's method to take over.</summary>
    public static double? Damping(Vector<double> step) => step.InfinityNorm() is >= 0.02 and double size ? Math.Min(0.7, 0.15 / size) : null;

    public PanelRows.Arrays? Concentrate(Vector<double> slopes) =>
        problem.Terms.Admits(problem.Terms.DynamicsOf(slopes)) ? problem.Compressed.Concentrate(slopes, factors, conditionalLikelihood) : null;

    public VectorFunction Weighted(Matrix<double> weights) => slopes => Concentrate(slopes) is { } arrays ? weights * Score(arrays) : null;

    /// <summary>The distinct roots that the starts lead to. The search widens unless the first ones all reach one stable root.</summary>
    public List<WeightedRoot> Find()
    {
        var starts = new Starts(problem, factors);
        List<WeightedRoot> found = [];
        bool[] reachedRoot = [.. starts.First().Select(start => Follow(start, found))];
        if (reachedRoot.Contains(false) || found is not [{ Root.IsStable: true }])
        {
            foreach (Vector<double> start in starts.Further().Concat(starts.Strong()))
            {
                Follow(start, found);
            }
        }

        return found;
    }

    // Whether the start leads to a root; a new one is added to those found.
    private bool Follow(Vector<double> start, List<WeightedRoot> found)
    {
        Tried++;
        if (WarmUp(start) is not (Vector<double> slopes, Matrix<double> weights))
        {
            return false;
        }

        // This close to a known stable root, Newton's method would only find it again.
        if (found.Exists(known => (known.Root.Point - slopes).InfinityNorm() < 0.03 && known.Root.IsStable))
        {
            return true;
        }

        Root? root = new NewtonRoot(Weighted(weights)) { MostIterations = 30 }.Solve(slopes);
        if (root is not null && found.TrueForAll(known => (known.Root.Point - root.Point).InfinityNorm() > 1e-5))
        {
            found.Add(new WeightedRoot(root, weights));
        }

        return root is not null;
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
            if (Damping(step) is not double damping)
            {
                break;
            }

            // A step that leaves the parameter space is shortened.
            arrays = Enumerable.Range(0, 6).Select(halvings => Concentrate(slopes + (Math.ScaleB(damping, -halvings) * step))).FirstOrDefault(next => next is not null);
        }

        return reached;
    }
}
