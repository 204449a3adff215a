using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>The equations of the spatial parameters, with the slopes and σ² solved out by <paramref name="concentrate"/>.</summary>
internal sealed class ConcentratedEquations(AqsData data, SpatialSpace space, Func<Vector<double>, EstimatingEquations?> concentrate)
{
    private const int MostScoringSteps = 25;

    private readonly Restriction restriction = data.Restriction;
    private (Vector<double> Point, EstimatingEquations? Equations)? last;
    private int evaluations;

    /// <summary>Null outside the parameter space.</summary>
    public EstimatingEquations? At(Vector<double> point)
    {
        if (last?.Point.Equals(point) != true)
        {
            Work.Report("Solving", 1 - Math.Pow(0.85, evaluations++));
            last = null;
            last = (point, space.ValuesAt(point) is { } values ? concentrate(values) : null);
        }

        return last.Value.Equations;
    }

    public Vector<double>? Score(Vector<double> point) =>
        At(point) is { } at ? restriction.Reduce(at.Score).SubVector(restriction.Slopes, restriction.Spatial).PointwiseDivide(space.Radii) : null;

    public Matrix<double>? Jacobian(Vector<double> point) => At(point) is { } at ? JacobianFrom(at.Observed) : null;

    /// <summary>
    /// Fisher's scoring, until the steps are small. At equal ρ_t the observed Hessian is often indefinite, and Newton's method
    /// would set off the wrong way; the expected one is not.
    /// </summary>
    public Vector<double> ApproachByScoring(Vector<double> point)
    {
        for (int steps = 0; steps < MostScoringSteps; steps++)
        {
            if (At(point) is not AqsEquations at || JacobianFrom(at.Expected) is not { } jacobian || Dense.TryInvert(jacobian) is not { } inverse)
            {
                break;
            }

            Vector<double> step = -(inverse * Score(point));
            double size = step.InfinityNorm();
            step *= Math.Min(1, 0.15 / size);
            if (size < 0.03 || Enumerable.Range(0, 8).Select(halvings => point + (step / (1 << halvings))).FirstOrDefault(next => space.ValuesAt(next) is not null) is not { } inside)
            {
                break;
            }

            point = inside;
        }

        return point;
    }

    // Minus the Schur complement of the slopes and σ².
    private Matrix<double>? JacobianFrom(Matrix<double> hessian)
    {
        Matrix<double> reduced = restriction.Reduce(hessian);
        int[] spatial = [.. Enumerable.Range(restriction.Slopes, restriction.Spatial)], others = [.. Enumerable.Range(0, restriction.Slopes), restriction.Count - 1];
        return Dense.TryInvert(Dense.Select(reduced, others, others)) is { } inverse
            ? space.Rescale((Dense.Select(reduced, spatial, others) * inverse * Dense.Select(reduced, others, spatial)) - Dense.Select(reduced, spatial, spatial))
            : null;
    }
}
