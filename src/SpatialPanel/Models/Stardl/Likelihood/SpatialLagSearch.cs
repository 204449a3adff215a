using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>A maximum of the concentrated likelihood, with the curvature there in the spatial lags that are inside their bounds.</summary>
internal sealed record LikelihoodMaximum(Projection Projection, UnitFilter Filter, Probes Probes, CsrMatrix Feedback, Curvature Curvature, int Iterations, double LastStep)
{
    /// <summary>The gap between the last two sets of probes, as a share of what the accuracy promise allows.</summary>
    public double ProbingGap { get; init; }

    public ProbePlan Plan => new(Probes, ProbingGap * (ProbingGap <= 1 ? ProbePlan.Goal : 0.02));

    public bool IsAtBound(int unit) => Math.Abs(Filter.Phi[unit]) >= Projection.Data.Model.SpatialLagBound;

    /// <summary>H in all the spatial lags. At a bound that may be indefinite, and then the lags at the bound are held fixed.</summary>
    public (Curvature? Curvature, bool HeldAtBound) ForInference()
    {
        Curvature Holding(Func<int, bool> held) => new(Projection, Filter, Probes, Feedback, [.. Projection.C.Select((c, unit) => c == 0 || held(unit))]);
        return !Enumerable.Range(0, Filter.Phi.Length).Any(IsAtBound) ? (Curvature, false)
            : Holding(_ => false) is { IsPositiveDefinite: true } whole ? (whole, false)
            : (Holding(IsAtBound), true);
    }
}

/// <summary>
/// Maximises ln|S| - ½ Σ ln s_i(φ_i) over the connected region around zero where |S| is positive. The objective is not concave far
/// from its maximum, so a few damped sweeps of the closed-form maximiser in each coordinate come before Newton's method.
/// </summary>
internal sealed class SpatialLagSearch(Projection projection, Probes probes)
{
    private const int Sweeps = 5;
    private const int MostIterations = 200;
    private const double RunawayDistance = 1e5;

    private readonly double bound = projection.Data.Model.SpatialLagBound ?? double.PositiveInfinity;

    /// <summary>e_i / s_i - g_ii, per period.</summary>
    public double[] Gradient(UnitFilter filter) =>
        [.. filter.Gains(probes).Select((gain, i) => (projection.Slope(i, filter.Phi[i]) / projection.Squares(i, filter.Phi[i])) - gain)];

    public LikelihoodMaximum Run(UnitFilter filter, bool sweep)
    {
        for (int done = 0; sweep && done < Sweeps; done++)
        {
            Work.Report("Spatial lags", 0.5 * done / Sweeps);
            filter = Advance(filter, HalfSweep(filter), trusted: false) ?? filter;
        }

        double previous = double.PositiveInfinity, tolerance = !filter.IsFactored ? 1e-6 : probes.IsExact ? 1e-11 : 1e-8;
        for (int iteration = 0; iteration < MostIterations && Enumerable.Range(0, filter.Phi.Length).All(i => Distance(i, filter) < RunawayDistance); iteration++)
        {
            double[] phi = filter.Phi, gradient = Gradient(filter);
            CsrMatrix feedback = Feedback.At(filter, probes);
            var curvature = new Curvature(projection, filter, probes, feedback, [.. phi.Select((value, i) => projection.C[i] == 0 || (Math.Abs(value) >= bound && value * gradient[i] >= 0))]);
            if (curvature.Step(gradient) is not (double[] step, bool concave))
            {
                break;
            }

            double size = step.Select((value, i) => Math.Abs(value) * Precision(i, phi[i])).Max();
            if (size <= tolerance || (size < (probes.IsExact ? 1e-7 : 10 * tolerance) && size > 0.5 * previous))
            {
                return concave && curvature.IsPositiveDefinite
                    ? new LikelihoodMaximum(projection, filter, probes, feedback, curvature, iteration, step.Max(Math.Abs))
                    : throw NoMaximum(filter);
            }

            if (sweep)
            {
                Work.Report("Spatial lags", 1 - (0.5 / (iteration + 1)));
            }

            // Under a probed Hessian, steps that do not shrink are overshooting.
            double length = (probes.IsExact || size < 0.7 * previous ? 1 : 0.6) / Math.Max(1, size);
            filter = Advance(filter, [.. step.Select(value => length * value)], trusted: concave && size < (filter.IsFactored ? 1e-4 : 1e-2)) ?? throw NoMaximum(filter);
            previous = size;
        }

        throw NoMaximum(filter);
    }

    // The size of φ_i that matters, whatever the scale of row i of W.
    private double Precision(int i, double phi) => Math.Sqrt(projection.C[i] / projection.Squares(i, phi));

    private double Distance(int i, UnitFilter filter) => Math.Abs(filter.Phi[i] - projection.M[i]) * Precision(i, projection.M[i]);

    // |S| is linear in each φ_i, so the best φ_i given the others is m - (r/c) g / (1 - (m - φ) g). If m lies past the zero of |S| there is none.
    private double[] HalfSweep(UnitFilter filter) => [.. filter.Gains(probes).Select((g, i) =>
    {
        double gap = projection.M[i] - filter.Phi[i], room = 1 - (gap * g);
        double longest = Math.Max(Math.Abs(gap), 1 / Precision(i, filter.Phi[i]));
        return projection.C[i] == 0 || room <= 0 ? 0 : Math.Clamp(0.5 * (gap - (projection.R[i] / projection.C[i] * g / room)), -longest, longest);
    })];

    // The gain of a tiny Newton step drowns in the rounding of the objective, so such a step is trusted.
    private UnitFilter? Advance(UnitFilter from, double[] step, bool trusted)
    {
        for (double length = 1; length > 1e-9; length /= 2)
        {
            double[] phi = [.. from.Phi.Select((value, i) => Math.Clamp(value + (length * step[i]), -bound, bound))];
            if (from.MoveTo(phi) is { } to && (trusted || Rise(from, to) >= -1e-14 * phi.Length))
            {
                return to;
            }
        }

        return null;
    }

    private double Rise(UnitFilter from, UnitFilter to) =>
        to.LogDeterminantAbove(from, probes) - (0.5 * Enumerable.Range(0, to.Phi.Length).Sum(i => Math.Log(projection.Squares(i, to.Phi[i]) / projection.Squares(i, from.Phi[i]))));

    private NoSolutionException NoMaximum(UnitFilter filter)
    {
        double farthest = Enumerable.Range(0, filter.Phi.Length).Max(i => Distance(i, filter));
        string[] runaways = projection.Data.IdsWhere(i => Distance(i, filter) >= Math.Min(farthest, Math.Max(20, 1e-3 * farthest)));
        string fault = farthest > 20 ? "runs off to infinity" : "is not pinned down";
        return new NoSolutionException(
            $"The likelihood has no strict maximum: the spatial lag {fault} for unit{(runaways.Length > 1 ? "s" : "")} {Phrase.List(runaways, 10)}. "
            + $"{Phrase.Count(projection.Data.Periods, "period")} say too little about {Phrase.Count(projection.Data.Terms.Count, "coefficient")} a unit. Fit fewer terms (shorter lags, no Durbin terms)"
            + (double.IsFinite(bound) ? ", or a tighter bound." : ", or put a box on the spatial lags: SpatialLagBound = 0.995 (--spatial-lag-bound 0.995)."));
    }
}
