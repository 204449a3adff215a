using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Inverts the score test of ρ. With ρ fixed and the other equations solved, t(ρ) = S_ρ / √(a'Γa) for a = (1, -H_ρη H_ηη⁻¹).
/// The other parameters are carried along a grid from the pilot outward, and each crossing of a critical value is then refined.
/// </summary>
internal sealed class ScoreScan(RootFinder finder, double critical)
{
    private const int StepsPerUnit = 20;
    private const int Lowest = -StepsPerUnit;
    private const int Highest = 3 * StepsPerUnit / 2;
    private const int MostFailuresInARow = 3;

    private readonly Vector<double> scales = finder.Equations.Structure.Scales;

    public static ScoreInterval Run(Problem problem)
    {
        double critical = Coefficient.CriticalValue(problem.Options.ConfidenceLevel);
        (RootFinder finder, List<Point> points) = problem.Solve(
            finder => new ScoreScan(finder, critical).Scan(problem.Search.Pilot),
            points => points.Where(point => point.Accepts(critical) && point.TimeLag < 1).Select(point => point.Delta!));
        if (points.TrueForAll(point => point.Statistic is null))
        {
            throw new NoSolutionException("The equations of the spatial parameters have no solution at any time lag, so there is no score interval. Try fewer spatial terms or other weights.");
        }

        IReadOnlyList<Solution> roots = finder.FindAll();
        string? noRoot = roots.Any(root => root.IsAcceptable) ? null : Caveats.NoRoot(problem, roots).Message;
        return new ScoreInterval(problem, finder.Plan, [.. Pieces(points, critical)], [.. points.Select(point => new ScoreStatistic(point.TimeLag, point.Statistic))], noRoot);
    }

    private static IEnumerable<ScorePiece> Pieces(List<Point> points, double critical)
    {
        bool IsUnknown(int k) => k < 0 || k == points.Count || points[k].Statistic is null;
        for (int first = 0; first < points.Count; first++)
        {
            int last = first + points.Skip(first).TakeWhile(point => point.Accepts(critical)).Count() - 1;
            if (last >= first)
            {
                yield return new ScorePiece(points[first].TimeLag, points[last].TimeLag, IsUnknown(first - 1), IsUnknown(last + 1));
                first = last;
            }
        }
    }

    private List<Point> Scan(Vector<double> pilot)
    {
        int middle = (int)Math.Clamp(Math.Round(pilot[0] * StepsPerUnit), Lowest, Highest);
        List<Point> grid = [];
        foreach (int direction in (int[])[1, -1])
        {
            (Vector<double> start, int failures) = (pilot, 0);
            for (int step = direction > 0 ? middle : middle - 1; step is >= Lowest and <= Highest; step += direction)
            {
                Work.Report("Score interval", grid.Count / (Highest - Lowest + 1.0));
                double timeLag = step / (double)StepsPerUnit;
                grid.Add(failures < MostFailuresInARow ? Test(timeLag, start) : new Point(timeLag, null, null));
                (start, failures) = grid[^1].Delta is { } delta ? (delta.PointwiseMultiply(scales), 0) : (start, failures + 1);
            }
        }

        grid.Sort((a, b) => a.TimeLag.CompareTo(b.TimeLag));
        IEnumerable<Point> ends = grid.Zip(grid.Skip(1)).SelectMany(pair => new[] { critical, -critical }
            .Where(level => (pair.First.Statistic - level) * (pair.Second.Statistic - level) < 0)
            .SelectMany(level => Crossing(pair.First, pair.Second, level)));
        return [.. grid.Concat(ends).OrderBy(point => point.TimeLag)];
    }

    // The Illinois method. A jump between two solutions of the other equations is no crossing, and yields an unknown point.
    private IEnumerable<Point> Crossing(Point a, Point b, double level)
    {
        (double gapA, double gapB) = (a.Statistic!.Value - level, b.Statistic!.Value - level);
        double tolerance = finder.Plan.Probes.IsExact ? 1e-7 : 0.005;
        for (int iteration = 0; iteration < 40 && Math.Abs(gapB) > tolerance; iteration++)
        {
            Point next = Test(((a.TimeLag * gapB) - (b.TimeLag * gapA)) / (gapB - gapA), b.Delta!.PointwiseMultiply(scales));
            if (next.Statistic is not double statistic)
            {
                return [next];
            }

            (a, gapA) = (statistic - level) * gapB < 0 ? (b, gapB) : (a, gapA / 2);
            (b, gapB) = (next, statistic - level);
        }

        return [Math.Abs(gapB) < 0.05 ? b with { Statistic = level } : new Point(b.TimeLag, null, null)];
    }

    private Point Test(double timeLag, Vector<double> start)
    {
        try
        {
            Parameters? at = finder.SolveOthers(RootSearch.WithTimeLag(start, timeLag));
            return new Point(timeLag, at?.Delta, at is null ? null : Statistic(at));
        }
        catch (NoSolutionException)
        {
            // A filter that cannot be inverted at this time lag says nothing of the others.
            return new Point(timeLag, null, null);
        }
    }

    // t(ρ) at a point that solves the other equations; null where it has no variance.
    private double? Statistic(Parameters at)
    {
        EstimatingEquations equations = finder.Equations;
        int own = equations.Data.BetaCount;
        int[] others = [.. Enumerable.Range(0, equations.Data.ParameterCount).Where(c => c != own)];
        if (equations.Score(at) is not { } score || equations.Jacobian(at) is not { } jacobian || Dense.TryInvert(Dense.Select(jacobian, others, others)) is not { } inverse)
        {
            return null;
        }

        Vector<double> a = (-Dense.Select(jacobian, [own], others) * inverse).InsertColumn(own, Vector<double>.Build.Dense(1, 1.0)).Row(0);
        double variance = a * (new ScoreVariance(new ScoreTerms(equations, finder.Tables, at), a.ToRowMatrix()).Of(FeSdpdVariance.Pairwise) * a);
        return variance > 0 && double.IsFinite(variance) ? a * score / Math.Sqrt(variance) : null;
    }

    private sealed record Point(double TimeLag, Vector<double>? Delta, double? Statistic)
    {
        public bool Accepts(double critical) => Statistic is double value && Math.Abs(value) <= critical;
    }
}
