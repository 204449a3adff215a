using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Solvers;

/// <summary>A solution of estimating equations.</summary>
/// <param name="Point">The root.</param>
/// <param name="Jacobian">The equations' Jacobian at or very near it.</param>
/// <param name="Iterations">Newton steps taken.</param>
/// <param name="LastStep">The size of the step that remains.</param>
internal sealed record Root(Vector<double> Point, Matrix<double> Jacobian, int Iterations, double LastStep)
{
    /// <summary>Whether every eigenvalue of the Jacobian has a negative real part, as at the maximum of a likelihood.</summary>
    public bool IsStable => Jacobian.Evd().EigenValues.All(value => value.Real < 0);
}

/// <summary>Damped Newton for equations in parameters on a scale of about one. It returns a root or nothing, never a minimiser of the residual.</summary>
internal sealed record NewtonRoot(VectorFunction Equations)
{
    /// <summary>The exact Jacobian or a cheap stand-in; by default, forward differences.</summary>
    public Func<Vector<double>, Matrix<double>?>? Jacobian { get; init; }

    public double LongestStep { get; init; } = 0.3;

    public double Tolerance { get; init; } = 1e-11;

    public int MostIterations { get; init; } = 60;

    public Root? Solve(Vector<double> start)
    {
        Vector<double> point = start;
        Vector<double>? value = Evaluate(point);
        Matrix<double>? jacobian = null, inverse = null;
        double previousSize = double.PositiveInfinity;
        for (int iteration = 0, stalls = 0; value is not null && iteration <= MostIterations && stalls < 4; iteration++)
        {
            // Close to the root the last Jacobian is still good, and each step costs one evaluation.
            if (inverse is null || previousSize > 1e-4)
            {
                jacobian = Jacobian is null ? Differences.Forward(Evaluate, point, value) : Jacobian(point);
                inverse = jacobian is null ? null : Dense.TryInvert(jacobian);
            }

            if (jacobian is null || inverse is null)
            {
                return null;
            }

            Vector<double> step = -(inverse * value);
            double size = step.InfinityNorm();
            bool atRoundingLevel = size < 1e-8 && size > 0.5 * previousSize;
            if (size <= Tolerance || atRoundingLevel)
            {
                return new Root(point + step, jacobian, iteration, size);
            }

            if (Search(point, value, step * Math.Min(1, LongestStep / size)) is not (Vector<double> next, Vector<double> nextValue))
            {
                return size < 1e-8 ? new Root(point, jacobian, iteration, size) : null;
            }

            stalls = nextValue.L2Norm() > 0.995 * value.L2Norm() ? stalls + 1 : 0;
            (point, value, previousSize) = (next, nextValue, size);
        }

        return null;
    }

    /// <summary>The distinct roots reached from the starts, in the order first found.</summary>
    public IReadOnlyList<Root> SolveFrom(IEnumerable<Vector<double>> starts)
    {
        List<Root> roots = [];
        foreach (Root root in starts.Select(Solve).OfType<Root>())
        {
            if (roots.TrueForAll(known => (known.Point - root.Point).InfinityNorm() > 1e-5))
            {
                roots.Add(root);
            }
        }

        return roots;
    }

    private (Vector<double> Point, Vector<double> Value)? Search(Vector<double> point, Vector<double> value, Vector<double> step)
    {
        for (int halvings = 0; halvings < 12; halvings++, step /= 2)
        {
            if (Evaluate(point + step) is { } trial && trial.L2Norm() < value.L2Norm())
            {
                return (point + step, trial);
            }
        }

        return null;
    }

    private Vector<double>? Evaluate(Vector<double> point)
    {
        Work.ThrowIfCancelled();
        return Equations(point) is { } value && value.ForAll(double.IsFinite) ? value : null;
    }
}
