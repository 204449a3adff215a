using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>
/// Finds the local maxima. Several starts are tried on the KKP likelihood with rough probes, where an evaluation is free of n.
/// Each maximum is then finished as accurately as was asked: Baltagi's form by sparse factors, or on tables that follow it.
/// </summary>
internal sealed class PeakSearch(RandomEffectsData data, FitOptions options)
{
    private const int SmallPanel = 500;
    private const int FewLinks = 10_000;
    private const int MostSteps = 2_000;
    private const int MostRounds = 40;

    // For a term that is left out; never applied.
    private static readonly ProbePlan NoProbes = ProbePlan.WithoutWeights(1);

    private readonly QuadraticBetween shared = new(data.Columns);

    private bool IsSmall => data.Units <= SmallPanel;

    /// <summary>The distinct maxima, highest first.</summary>
    public IReadOnlyList<Peak> Maxima()
    {
        Work.Report("Searching", 0);
        var pilot = new Climb(data, new ProfileLikelihood(data, shared, Plan(data.Lag, 0, Accuracy.Auto).Probes, Plan(data.Error, 0, Accuracy.Auto).Probes));
        List<Peak> rough = Distinct(Starts().Select(pilot.From));

        // Finishing a maximum of a large panel takes tables of its own, which one far below the highest is not worth.
        IEnumerable<Point> starts = rough.Where(peak => IsSmall || peak.Top.Value > rough[0].Top.Value - 20 - (0.05 * data.Units)).Select(peak => peak.At);
        bool triesAll = data.HasOwnEffects && IsSmall && options.Accuracy != Accuracy.Probed && data.Error!.Matrix.Count <= FewLinks;
        Work.Report("Searching", 0.5);
        return Distinct((triesAll || rough.Count == 0 ? starts.Concat(Starts()) : starts).Select(Finish));
    }

    private static bool Serves(ProbePlan used, ProbePlan needed) => used.Probes.IsExact || (!needed.Probes.IsExact && used.Probes.Count >= needed.Probes.Count);

    private static bool Covers(TableDesign? table, Point point) =>
        table is null || (point.Error >= table.Lambdas.Lower && point.Error <= table.Lambdas.Upper && point.Root <= table.LargestRoot);

    /// <summary>The likelihood may peak both near the pooled fit and near the within fit, and λ and ρ can trade places.</summary>
    public IEnumerable<Point> Starts() =>
        from side in data is { Lag: not null, Error: not null } ? [0, 0.6, -0.6] : (double[])[0]
        from root in (double[])[10.0 * data.Periods, 0]
        select new Point(side / (data.Lag?.BasisRadius ?? 1), -side / (data.Error?.BasisRadius ?? 1), root);

    private List<Peak> Distinct(IEnumerable<Peak?> peaks)
    {
        double Distance(Point a, Point b) =>
            (Math.Abs(a.Lag - b.Lag) * (data.Lag?.BasisRadius ?? 1)) + (Math.Abs(a.Error - b.Error) * (data.Error?.BasisRadius ?? 1)) + Math.Abs(Math.Log((1 + a.Root) / (1 + b.Root)));
        List<Peak> distinct = [];
        foreach (Peak peak in peaks.OfType<Peak>().Where(peak => distinct.TrueForAll(known => Distance(known.At, peak.At) > 5e-3)))
        {
            distinct.Add(peak);
        }

        return [.. distinct.OrderByDescending(peak => peak.Top.Value)];
    }

    // Climbs again until the probes and the table that were used suit the point that was reached.
    private Peak? Finish(Point point)
    {
        (ProbePlan lag, ProbePlan error) = (Plan(data.Lag, point.Lag), Plan(data.Error, point.Error));
        for (int round = 0, iterations = 0; round < MostRounds; round++)
        {
            (Climb climb, TableDesign? table) = Route(point, lag.Probes, error.Probes);
            if (climb.From(point) is not { } peak)
            {
                return null;
            }

            (point, iterations) = (peak.At, iterations + peak.Iterations);
            (ProbePlan lagNeeded, ProbePlan errorNeeded) = (Plan(data.Lag, point.Lag), Plan(data.Error, point.Error));
            if (Serves(lag, lagNeeded) && Serves(error, errorNeeded) && Covers(table, point))
            {
                return peak with { Iterations = iterations, Probing = new[] { lag, error }.MaxBy(plan => (!plan.Probes.IsExact, plan.Error)) };
            }

            (lag, error) = (Serves(lag, lagNeeded) ? lag : lagNeeded, Serves(error, errorNeeded) ? error : errorNeeded);
        }

        return null;
    }

    private (Climb Climb, TableDesign? Table) Route(Point near, Probes lagProbes, Probes errorProbes)
    {
        Climb On(IBetweenForms between) => new(data, new ProfileLikelihood(data, between, lagProbes, errorProbes));
        if (!data.HasOwnEffects)
        {
            return (On(shared), null);
        }

        TableDesign table = LocalTable.Around(data.Error!, near.Error, Math.Max(1, 2 * near.Root), errorProbes);
        bool prefersFactors = options.Accuracy == Accuracy.Exact || (options.Accuracy == Accuracy.Auto && IsSmall) || table.Steps > MostSteps;
        if (prefersFactors && EffectsSystem.For(data.Columns.Layout) is { } system)
        {
            options.RequireMemory(system.Doubles, "That is for the exact likelihood; use automatic accuracy, or the KKP form of the spatial error.");
            return (On(new FactoredBetween(data.Columns, system)), null);
        }

        if (table.Steps > MostSteps)
        {
            throw new NoSolutionException("The spatial error or the variance ratio is too extreme for Baltagi's form with these weights. Use the KKP form, or fixed effects.");
        }

        // The table is a fair guide well outside the range in which it is accurate.
        double reach = 0.4 * LocalTable.Gap(data.Error!, near.Error);
        return (On(new TabulatedBetween(data.Columns, table, errorProbes)) with { Errors = (near.Error - reach, near.Error + reach), MostRoot = 4 * table.LargestRoot }, table);
    }

    private ProbePlan Plan(SpatialOperator? w, double value, Accuracy? accuracy = null) => w is null
        ? NoProbes
        : ProbePlan.Choose([w], Math.Abs(value) * w.BasisRadius, value == 0 ? 1 : data.Periods, accuracy ?? options.Accuracy);
}
