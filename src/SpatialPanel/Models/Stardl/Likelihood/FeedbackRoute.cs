using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// How exactly the likelihood's derivatives are computed. The gradient is exact wherever S can be factored, and with it the estimates;
/// the Hessian takes colour probes, which are doubled until the results stand still.
/// </summary>
internal sealed class FeedbackRoute
{
    private const int FewestColours = 32;
    private const long AlwaysExact = 500 * 500;
    private const long MostEntries = 15_000_000;

    private readonly SpatialOperator w;
    private readonly SparseAnalysis? analysis;
    private readonly int mostColours;
    private Probes probes;

    public FeedbackRoute(SpatialOperator w, FitOptions options)
    {
        this.w = w;
        long exactEntries = w.Graph.Components.Sum(component => (long)component.Length * component.Length);
        bool exact = options.Accuracy == Accuracy.Exact || (options.Accuracy == Accuracy.Auto && exactEntries <= AlwaysExact) || w.Graph.LargestComponent <= 2 * FewestColours;

        // A dense W is of order N² already, and spreads each colour over so many near units that probes are slower and too noisy.
        exact |= exactEntries <= 20L * w.Matrix.Count;
        mostColours = exactEntries <= MostEntries ? int.MaxValue : (int)Math.Clamp(MostEntries / w.Size, 2 * FewestColours, 1024);
        options.RequireMemory(exact ? 10.0 * exactEntries : 12.0 * Math.Min(exactEntries, (double)mostColours * w.Size), exact ? "Use automatic accuracy, which forms no N x N matrix." : "Use fewer units, or the control function.");
        analysis = exact || w.Analysis?.MultiplyAdds <= Math.Max(1e10, 3e4 * w.Matrix.Count) ? w.Analysis : null;
        probes = exact ? Colours(w, int.MaxValue) : Colours(w, FewestColours);
    }

    /// <summary>The maximum with the fewest colours that find one, from zero or from an earlier maximum.</summary>
    public LikelihoodMaximum Maximise(Projection projection, LikelihoodMaximum? start)
    {
        try
        {
            return new SpatialLagSearch(projection, probes).Run(start?.Filter ?? new UnitFilter(w, analysis, new double[w.Size]), sweep: start is null);
        }
        catch (NoSolutionException) when (!probes.IsExact && probes.Count <= FewestColours && 4 * FewestColours <= mostColours)
        {
            // A rough Hessian can be indefinite where the true one is not.
            probes = Colours(w, 4 * FewestColours);
            return Maximise(projection, start);
        }
    }

    public LikelihoodMaximum Refine(LikelihoodMaximum maximum)
    {
        while (!maximum.Probes.IsExact)
        {
            Work.Report("Refining the Hessian", 1 - ((double)FewestColours / maximum.Probes.Count));
            LikelihoodMaximum finer = new SpatialLagSearch(maximum.Projection, Colours(w, 2 * maximum.Probes.Count)).Run(maximum.Filter, sweep: false);
            maximum = finer with { ProbingGap = finer.Probes.IsExact ? 0 : Gap(maximum, finer) };
            if (maximum.ProbingGap <= 1 || 2 * maximum.Probes.Count > mostColours)
            {
                break;
            }
        }

        return maximum;
    }

    // Exact probes where they are not many more.
    private static Probes Colours(SpatialOperator w, int count) => count > w.Graph.LargestComponent / 2
        ? w.Cache.Get((nameof(FeedbackRoute), 0), () => Probes.Exact(w.Graph))
        : w.Cache.Get((nameof(FeedbackRoute), count), () => new Probes(Colouring.Spread(w.Graph, count), isExact: false));

    // The promise is 0.02 standard errors in every estimate and 1% in its standard error.
    private static double Gap(LikelihoodMaximum coarse, LikelihoodMaximum fine)
    {
        double[] before = coarse.Curvature.InverseDiagonal, after = fine.Curvature.InverseDiagonal;
        return Enumerable.Range(0, after.Length).Where(i => before[i] > 0 && after[i] > 0).Select(i => Math.Max(
            Math.Abs(fine.Filter.Phi[i] - coarse.Filter.Phi[i]) / Math.Sqrt(after[i] / fine.Projection.Data.Periods) / 0.02,
            Math.Abs(Math.Sqrt(before[i] / after[i]) - 1) / 0.01)).DefaultIfEmpty().Max();
    }
}
