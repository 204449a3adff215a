using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Solvers;

/// <summary>An objective at a point. Without a Hessian, the gradient is differenced.</summary>
internal sealed record Objective(double Value, Vector<double> Gradient, Matrix<double>? Hessian = null);

/// <summary>A local maximum.</summary>
/// <param name="Point">Where it lies.</param>
/// <param name="Value">The objective there.</param>
/// <param name="AtBound">The parameters that sit exactly on a bound.</param>
/// <param name="Iterations">Newton steps taken.</param>
/// <param name="LastStep">The size of the step that remains.</param>
internal sealed record Maximum(Vector<double> Point, double Value, IReadOnlyList<int> AtBound, int Iterations, double LastStep);

/// <summary>
/// Projected Newton ascent. Bounds are reached exactly, and a point is accepted by its gradient alone: likelihoods can be
/// too flat for a stop on their values.
/// </summary>
/// <param name="Evaluate">The objective; null outside the parameter space.</param>
internal sealed record NewtonMaximum(Func<Vector<double>, Objective?> Evaluate)
{
    public Vector<double>? Lower { get; init; }

    public Vector<double>? Upper { get; init; }

    /// <summary>Steps are measured relative to max(1, |parameter|).</summary>
    public double LongestStep { get; init; } = 0.25;

    public double Tolerance { get; init; } = 1e-11;

    public int MostIterations { get; init; } = 150;

    public Maximum? Solve(Vector<double> start)
    {
        Vector<double> point = Project(start);
        Objective? here = Finite(point);
        double previousSize = double.PositiveInfinity;
        for (int iteration = 0; here is not null && iteration <= MostIterations; iteration++)
        {
            int[] held = [.. Enumerable.Range(0, point.Count).Where(j => (point[j] <= Lower?[j] && here.Gradient[j] <= 0) || (point[j] >= Upper?[j] && here.Gradient[j] >= 0))];
            Matrix<double>? hessian = here.Hessian ?? Differences.Forward(at => at.Equals(Project(at)) ? Finite(at)?.Gradient : null, point, here.Gradient);
            if (hessian is null || !hessian.ForAll(double.IsFinite))
            {
                return null;
            }

            (Vector<double> step, bool concave) = Direction(here.Gradient, hessian, [.. Enumerable.Range(0, point.Count).Except(held)]);
            double size = step.MapIndexed((j, value) => value / Math.Max(1, Math.Abs(point[j]))).InfinityNorm();
            if (size <= Tolerance || (size < 1e-7 && size > 0.5 * previousSize))
            {
                return concave ? new Maximum(point, here.Value, held, iteration, size) : null;
            }

            // The gain of a tiny Newton step drowns in the rounding of the value.
            double slack = concave && size < 1e-4 ? double.PositiveInfinity : 1e-13 * Math.Abs(here.Value);
            if (Search(point, here.Value - slack, step * Math.Min(1, LongestStep / size)) is not (Vector<double> next, Objective there))
            {
                return null;
            }

            (point, here, previousSize) = (next, there, size);
        }

        return null;
    }

    /// <summary>The distinct maxima reached from the starts, highest first.</summary>
    public IReadOnlyList<Maximum> SolveFrom(IEnumerable<Vector<double>> starts)
    {
        List<Maximum> maxima = [];
        foreach (Maximum found in starts.Select(Solve).OfType<Maximum>())
        {
            if (maxima.TrueForAll(known => (known.Point - found.Point).InfinityNorm() > 1e-5 * Math.Max(1, found.Point.InfinityNorm())))
            {
                maxima.Add(found);
            }
        }

        return [.. maxima.OrderByDescending(maximum => maximum.Value)];
    }

    // Newton's step in the free parameters; where the objective is not concave, curvatures count by their size.
    private static (Vector<double> Step, bool Concave) Direction(Vector<double> gradient, Matrix<double> hessian, int[] free)
    {
        Vector<double> step = Vector<double>.Build.Dense(gradient.Count);
        if (free.Length == 0)
        {
            return (step, true);
        }

        double[] scale = [.. free.Select(j => hessian[j, j] == 0 ? 1 : 1 / Math.Sqrt(Math.Abs(hessian[j, j])))];
        Matrix<double> curvature = Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) => -scale[i] * scale[j] * (hessian[free[i], free[j]] + hessian[free[j], free[i]]) / 2);
        bool concave = true;
        Matrix<double> inverse = Dense.SymmetricFunction(curvature, value =>
        {
            concave &= value > -1e-9;
            return 1 / Math.Max(Math.Abs(value), 1e-10);
        });
        Vector<double> scaled = inverse * Vector<double>.Build.Dense(free.Length, i => scale[i] * gradient[free[i]]);
        for (int i = 0; i < free.Length; i++)
        {
            step[free[i]] = scale[i] * scaled[i];
        }

        return (step, concave);
    }

    private (Vector<double> Point, Objective Value)? Search(Vector<double> point, double floor, Vector<double> step)
    {
        for (int halvings = 0; halvings < 30; halvings++, step /= 2)
        {
            Vector<double> trial = Project(point + step);
            if (Finite(trial) is { } there && there.Value >= floor)
            {
                return (trial, there);
            }
        }

        return null;
    }

    private Vector<double> Project(Vector<double> point) =>
        point.MapIndexed((j, value) => Math.Clamp(value, Lower?[j] ?? double.NegativeInfinity, Upper?[j] ?? double.PositiveInfinity));

    private Objective? Finite(Vector<double> point)
    {
        Work.ThrowIfCancelled();
        return Evaluate(point) is { } at && double.IsFinite(at.Value) && at.Gradient.ForAll(double.IsFinite) ? at : null;
    }
}
