namespace SpatialPanel.Kernel;

/// <summary>The probes for a fit, and how well they do.</summary>
/// <param name="Probes">Cached with the first W: equal plans share one instance, and so share tables.</param>
/// <param name="Error">The typical error of an estimate in standard errors, measured on a sample of rows; 0 if exact.</param>
internal sealed record ProbePlan(Probes Probes, double Error)
{
    /// <summary>Estimates stay within 0.02 standard errors when that is three times the typical error.</summary>
    public const double Goal = 0.02 / 3;

    private const int AlwaysExact = 500;
    private const int FewestColours = 8;

    private static readonly int[] ColourCounts = [FewestColours, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

    public bool MeetsGoal => Error <= Goal;

    /// <summary>The plan of a model without weights: its operators are diagonal, so one probe is exact.</summary>
    public static ProbePlan WithoutWeights(int units) => new(new Probes(new int[units], isExact: true), 0);

    /// <summary>The graph of all the matrices together.</summary>
    public static Graph JointGraph(params IReadOnlyList<SpatialOperator> operators)
    {
        SpatialOperator[] distinct = [.. operators.Distinct()];
        return distinct.Length == 1 ? distinct[0].Graph : CacheOf(distinct).Get(nameof(Graph), () => new Graph([.. distinct.Select(w => w.Matrix)]));
    }

    /// <summary>
    /// Chooses the fewest colours that keep the accuracy promise. Choose with a pilot value, fit, choose again at the
    /// estimate, and refit from there if that takes more colours.
    /// </summary>
    /// <param name="operators">Every matrix that occurs in the probed operators.</param>
    /// <param name="strength">How slowly they decay along the graph: |λ| times the spectral radius, for (I - λW)⁻¹.</param>
    /// <param name="periods">How many periods share a trace: its error adds up over them, the sampling error only as their root.</param>
    /// <param name="accuracy">What the user asked for.</param>
    public static ProbePlan Choose(IReadOnlyList<SpatialOperator> operators, double strength, int periods, Accuracy accuracy)
    {
        SpatialOperator[] distinct = [.. operators.Distinct()];
        Graph graph = JointGraph(distinct);
        Cache cache = CacheOf(distinct);
        int n = graph.Size, exactCount = graph.LargestComponent;
        ProbePlan Exact() => new(cache.Get(nameof(Exact), () => Probes.Exact(graph)), 0);
        if (accuracy == Accuracy.Exact || exactCount <= 2 * FewestColours || (accuracy == Accuracy.Auto && (long)n * exactCount <= AlwaysExact * AlwaysExact))
        {
            return Exact();
        }

        // Rounded up, so that nearby estimates share a sample.
        double reach = Math.Clamp(Math.Ceiling((strength * 20) - 1e-9) / 20, 0.1, 0.98);
        RowSample sample = cache.Get((nameof(RowSample), reach), () => new RowSample(distinct, reach));
        double rootPeriods = Math.Sqrt(Math.Max(1, periods));
        int most = n <= 50_000 ? 512 : n <= 300_000 ? 256 : 128;
        for (int step = 0; ; step++)
        {
            int count = ColourCounts[step];
            if (2 * count > exactCount)
            {
                return Exact();
            }

            if (count >= most || sample.Predict(count) * rootPeriods <= Goal)
            {
                Probes probes = cache.Get((nameof(Probes), count), () => new Probes(Colouring.Spread(graph, count), isExact: false));
                var plan = new ProbePlan(probes, sample.Measure(probes.Colours) * rootPeriods);
                if (plan.MeetsGoal || count >= most)
                {
                    return plan.MeetsGoal || exactCount > 6 * most ? plan : Exact();
                }
            }
        }
    }

    /// <summary>For tables that depend on these matrices together; kept with the first.</summary>
    public static Cache CacheOf(SpatialOperator[] distinct) =>
        distinct.Skip(1).Aggregate(distinct[0].Cache, (cache, w) => cache.Get(w, () => new Cache()));
}
