using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Solvers;

/// <summary>
/// Broyden's method, for costly equations with a good start and a cheap stand-in for their Jacobian: one evaluation a step.
/// It gives up early, leaving hard cases to <see cref="NewtonRoot"/>. The root's Jacobian is only a secant one.
/// </summary>
internal sealed record BroydenRoot(VectorFunction Equations)
{
    private const int MostIterations = 30;
    private const double LongestStep = 0.3;

    public double Tolerance { get; init; } = 1e-11;

    /// <summary>The root is the last point that was evaluated, so whatever the equations have cached still holds there.</summary>
    public Root? Solve(Vector<double> start, Matrix<double>? jacobian)
    {
        Vector<double> point = start;
        Vector<double>? value = jacobian is null ? null : Equations(point);
        double smallest = double.PositiveInfinity;
        for (int iteration = 0, setbacks = 0; value is not null && iteration <= MostIterations && setbacks < 4; iteration++)
        {
            Work.ThrowIfCancelled();
            if (!value.ForAll(double.IsFinite) || Dense.TryInvert(jacobian!) is not { } inverse)
            {
                return null;
            }

            Vector<double> step = -(inverse * value);
            double size = step.InfinityNorm();
            if (size <= Tolerance)
            {
                return new Root(point, jacobian!, iteration, size);
            }

            (setbacks, smallest) = size < smallest ? (setbacks, size) : (setbacks + 1, smallest);
            step *= Math.Min(1, LongestStep / size);
            point += step;
            Vector<double>? next = Equations(point);
            jacobian = next is null ? null : jacobian + ((next - value - (jacobian * step)).OuterProduct(step) / (step * step));
            value = next;
        }

        return null;
    }
}
