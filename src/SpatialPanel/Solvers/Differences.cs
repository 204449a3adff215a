using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Solvers;

/// <summary>A vector function of the parameters; null outside the parameter space.</summary>
internal delegate Vector<double>? VectorFunction(Vector<double> point);

/// <summary>Jacobians by differences, for parameters on a scale of about one.</summary>
internal static class Differences
{
    /// <summary>Accurate to about 1e-9; one-sided, of the same order, beside the edge of the parameter space.</summary>
    public static Matrix<double>? Central(VectorFunction f, Vector<double> point, double step = 1e-5) => ByColumn(point, j =>
    {
        Vector<double>? above = f(Moved(point, j, step)), below = f(Moved(point, j, -step));
        if (above is not null && below is not null)
        {
            return (above - below) / (2 * step);
        }

        double inward = above is null ? -step : step;
        return (above ?? below) is { } near && f(point) is { } here && f(Moved(point, j, 2 * inward)) is { } far
            ? ((4 * near) - (3 * here) - far) / (2 * inward)
            : null;
    });

    /// <summary>Accurate to about 1e-6 at half the cost: enough to steer an iteration.</summary>
    public static Matrix<double>? Forward(VectorFunction f, Vector<double> point, Vector<double> value, double step = 1e-6) => ByColumn(point, j =>
        f(Moved(point, j, step)) is { } above ? (above - value) / step : f(Moved(point, j, -step)) is { } below ? (value - below) / step : null);

    private static Matrix<double>? ByColumn(Vector<double> point, Func<int, Vector<double>?> derivative)
    {
        Vector<double>[] columns = [.. Enumerable.Range(0, point.Count).Select(derivative).TakeWhile(column => column is not null).OfType<Vector<double>>()];
        return columns.Length == point.Count ? Matrix<double>.Build.DenseOfColumnVectors(columns) : null;
    }

    private static Vector<double> Moved(Vector<double> point, int index, double step) => point.MapIndexed((j, value) => j == index ? value + step : value);
}
