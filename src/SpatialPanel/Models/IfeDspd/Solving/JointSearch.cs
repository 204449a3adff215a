using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Solves <see cref="ProjectedEquations"/> for all parameters at once: damped scoring steps and Newton's method with the
/// pilot's traces, then secant steps with the true ones.
/// </summary>
internal sealed class JointSearch(ProjectedEquations equations)
{
    private readonly List<Vector<double>> known = [];

    /// <summary>The root that a start leads to; null if there is none, or an earlier start found it.</summary>
    public (Point Point, Root Root)? From(Point start)
    {
        if (WarmUp(start) is not (Chart chart, Matrix<double> weights))
        {
            return null;
        }

        VectorFunction Weighted(Func<Point, Vector<double>?> score) => coordinates => chart.Restrict(score)(coordinates) is { } rows ? weights * rows : null;
        if (new NewtonRoot(Weighted(equations.PilotScore)) { Tolerance = 1e-6, MostIterations = 20 }.Solve(chart.Zero) is not { } nearby)
        {
            return null;
        }

        // The true traces are costly, so starts that meet share one refinement.
        Vector<double> slopes = chart.At(nearby.Point).Slopes;
        if (known.Exists(earlier => (earlier - slopes).InfinityNorm() < 1e-4))
        {
            return null;
        }

        known.Add(slopes);
        return SecantRoot.Refine(Weighted(equations.Score), nearby, 1e-11) is { } root ? (chart.At(root.Point), root) : null;
    }

    private (Chart Chart, Matrix<double> Weights)? WarmUp(Point point)
    {
        (Chart, Matrix<double>)? reached = null;
        for (int sweep = 0; sweep < RootSearch.MostSweeps && equations.PilotScore(point) is { } score && score.ForAll(double.IsFinite); sweep++)
        {
            Work.ThrowIfCancelled();
            var chart = new Chart(point, [.. Enumerable.Repeat(1.0, point.Factors.ColumnCount)]);
            if (Dense.TryInvert(chart.Tangent.TransposeThisAndMultiply(equations.Information(point) * chart.Tangent)) is not { } weights)
            {
                break;
            }

            reached = (chart, weights);
            Vector<double> step = weights * chart.Tangent.TransposeThisAndMultiply(score);
            if (RootSearch.Damping(step) is not double damping)
            {
                break;
            }

            point = chart.At(damping * step);
        }

        return reached;
    }
}
