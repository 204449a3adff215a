using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Newton ascent of the concentrated likelihood, from a point or from a profile over time lags.</summary>
/// <param name="Likelihood">What to maximise.</param>
/// <param name="Free">The positions in δ that move.</param>
internal sealed record Climber(Likelihood Likelihood, int[] Free)
{
    private static readonly double[] TimeLags = [-0.9, -0.6, -0.3, -0.05, 0.1, 0.3, 0.45, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97, 0.99, 1.03, 1.12];

    /// <summary>Keeps λ where the likelihood is tabulated.</summary>
    public (double Lower, double Upper)? Lambdas { get; init; }

    public double Tolerance { get; init; } = 1e-10;

    // A Hessian serves until the point has moved this far.
    private double HessianReach => Math.Max(2e-3, 25 * Tolerance);

    private Process Process => Likelihood.Equations.Process;

    private SearchSpace Space => Process.Space;

    public static int Starts => TimeLags.Length;

    public Peak? From(double[] start)
    {
        SearchSpace space = Space;
        (double Lower, double Upper) Bounds(int j) => j == Delta.SpatialError && Lambdas is { } range ? range : space.Bounds(j);
        Vector<double> Coordinates(Func<int, double> value) => Vector<double>.Build.Dense(Free.Length, k => space.ToSearch(Free[k], value(Free[k])));
        (Vector<double> Point, Matrix<double>? Hessian)? known = null;
        Evaluation? last = null;
        Objective? Evaluate(Vector<double> point)
        {
            if ((last = At(start, point)) is not { } here)
            {
                return null;
            }

            Vector<double> gradient = Gradient(here);
            if (known is null || (point - known.Value.Point).InfinityNorm() > HessianReach)
            {
                known = (point, Differences.Forward(near => At(start, near) is { } there ? Gradient(there) : null, point, gradient));
            }

            return new Objective(here.Value, gradient, known.Value.Hessian);
        }

        var solver = new NewtonMaximum(Evaluate) { Lower = Coordinates(j => Bounds(j).Lower), Upper = Coordinates(j => Bounds(j).Upper), Tolerance = Tolerance, LongestStep = 0.4 };
        if (solver.Solve(Coordinates(j => start[j])) is not { } found || (last is not null && last.Value == found.Value ? last : At(start, found.Point)) is not { } top)
        {
            return null;
        }

        IEnumerable<int> edges = found.AtBound.Select(k => Free[k]).Where(j => j != Delta.SpatialError && !(space.IsRatio(j) && top.Delta[j] == 0));
        return new Peak(Likelihood, top, edges.Select(j => (int?)j).FirstOrDefault(), found.Iterations, found.LastStep);
    }

    /// <summary>Profiles the likelihood over a grid of time lags, and climbs from every point that has a maximum beside it.</summary>
    public Peak[] Everywhere(double lambda)
    {
        (double lower, double upper) = Space.Bounds(Delta.TimeLag);
        Climber held = this with { Free = Free[1..], Tolerance = 1e-2 };
        List<Evaluation> profile = [];
        foreach (double rho in TimeLags.Where(rho => rho > lower && rho < upper))
        {
            double[] fresh = [rho, lambda, Free.Contains(Delta.PhiMu) ? 0.7 : 0, 0, Free.Contains(Delta.PhiZeta) ? 0.7 : 0, StartGuess(rho)];
            double[] warm = profile.Count == 0 || Process.Model.Initial.IsEstimated ? fresh : [rho, .. profile[^1].Delta[1..]];
            profile.AddRange((held.From(warm) ?? (warm == fresh ? null : held.From(fresh))) is { } point ? [point.At] : []);
        }

        return Peak.Distinct(profile.Where((_, k) => IsBesideMaximum(profile, k)).Select(point => From(point.Delta)));
    }

    // Uphill of the point, the profile ends or is lower.
    private static bool IsBesideMaximum(List<Evaluation> profile, int k)
    {
        int next = k + (profile[k].Score[profile[k].Theta.Length + 1] > 0 ? 1 : -1);
        return next < 0 || next == profile.Count || profile[next].Value < profile[k].Value;
    }

    // kappa or c for m = 2.
    private double StartGuess(double rho) =>
        !Process.Model.Initial.IsEstimated ? 0 : Process.Model.IsFixed ? 1 + ((1 - rho) * (1 - rho) * (1 + (rho * rho))) : rho * rho;

    private Evaluation? At(double[] start, Vector<double> point)
    {
        SearchSpace space = Space;
        double[] delta = [.. start];
        for (int k = 0; k < Free.Length; k++)
        {
            delta[Free[k]] = space.FromSearch(Free[k], point[k]);
        }

        return Likelihood.Concentrated(delta);
    }

    private Vector<double> Gradient(Evaluation at) =>
        Vector<double>.Build.Dense(Free.Length, k => at.Score[at.Theta.Length + 1 + Array.IndexOf(Process.Parameters, Free[k])] * Space.Stretch(Free[k], at.Delta[Free[k]]));
}
