using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Solvers;

/// <summary>Broyden's method, to move the root of cheap equations to that of similar costly ones at one evaluation a step.</summary>
internal static class SecantRoot
{
    private const int MostSteps = 30;
    private const double LongestStep = 0.15;

    /// <summary>The root near <paramref name="nearby"/>, by Newton's method if the secant steps fail; null if both do.</summary>
    public static Root? Refine(VectorFunction equations, Root nearby, double tolerance) =>
        Iterate(equations, nearby, tolerance) ?? new NewtonRoot(equations) { Tolerance = tolerance, MostIterations = 20 }.Solve(nearby.Point);

    /// <summary>The secant steps alone, for a root that is not worth more.</summary>
    public static Root? Iterate(VectorFunction equations, Root nearby, double tolerance)
    {
        (Vector<double> point, Matrix<double> jacobian) = (nearby.Point, nearby.Jacobian);
        Vector<double>? value = equations(point);
        for (int count = 0; count < MostSteps && value is not null && Dense.TryInvert(jacobian) is { } inverse; count++)
        {
            Work.ThrowIfCancelled();
            Vector<double> step = -(inverse * value);
            double size = step.InfinityNorm();
            if (size <= tolerance)
            {
                return new Root(point + step, jacobian, nearby.Iterations + count, size);
            }

            step *= Math.Min(1, LongestStep / size);
            Vector<double>? next = double.IsFinite(size) ? equations(point + step) : null;
            for (int halvings = 0; next is null && double.IsFinite(size) && halvings < 4; halvings++)
            {
                step /= 2;
                next = equations(point + step);
            }

            if (next is not null)
            {
                jacobian += (next - value - (jacobian * step)).OuterProduct(step) / step.DotProduct(step);
            }

            (point, value) = (point + step, next);
        }

        return null;
    }
}
