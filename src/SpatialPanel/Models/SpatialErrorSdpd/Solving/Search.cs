using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>
/// Finds the local maxima. The profile over time lags runs on a table of the likelihood, whose evaluations are free of n.
/// Each maximum is then finished on the exact likelihood, or on a table that is accurate around it.
/// </summary>
internal sealed class Search(StackedEquations equations, FitOptions options)
{
    private const int SmallPanel = 500;
    private const int MostSteps = 2_000;
    private const double UsualRoot = 30;

    private readonly Process process = equations.Process;
    private readonly ComponentLayout layout = equations.Process.Layout;
    private Table? table;

    private bool IsSmall => layout.Units <= SmallPanel;

    /// <summary>The probes that keep the accuracy promise at δ.</summary>
    public ProbePlan Plan(double[] delta) => Plan(delta, options.Accuracy);

    /// <summary>Highest first.</summary>
    public Peak[] Maxima()
    {
        Work.Report("Searching", 0);
        double lambda = Pilot.SpatialError(equations.Columns, SearchProbes(new double[Delta.Count]));
        Peak[] rough = Rough(lambda);

        // Finishing a maximum of a large panel takes a table of its own, which one far below the highest is not worth.
        IEnumerable<Peak> worthwhile = rough.Where(peak => IsSmall || peak.Value > rough[0].Value - 20 - (0.01 * layout.Units));
        return Peak.Distinct(worthwhile.SelectMany(Finish));
    }

    /// <summary>The exact likelihood; null if its factors would be too large.</summary>
    public Likelihood? Exact(Probes probes)
    {
        EffectsSystem? system = layout.Components == 0 ? null : EffectsSystem.For(layout);
        options.RequireMemory(system?.Doubles ?? 0, "That is for the exact likelihood; use automatic accuracy, and effects without a spatial process of their own.");
        return system is null && layout.Components > 0 ? null : new Likelihood(equations, new FactoredBetween(equations.Columns, system), probes);
    }

    private ProbePlan Plan(double[] delta, Accuracy accuracy)
    {
        double strength = Math.Max(Math.Abs(delta[Delta.SpatialError]) * layout.W.BasisRadius, Math.Abs(delta[Delta.EffectsSpatial]) * (layout.OwnW?.BasisRadius ?? 0));
        return ProbePlan.Choose([layout.W, layout.OwnW ?? layout.W], strength, layout.Periods, accuracy);
    }

    private Probes SearchProbes(double[] delta) => Plan(delta, Accuracy.Auto).Probes;

    private Peak[] Rough(double lambda)
    {
        double[] pilot = [0, lambda, 0, 0, 0, 0];
        Probes probes = SearchProbes(pilot);
        Peak[] peaks = [];
        for (double root = UsualRoot; ;)
        {
            TableDesign design = IsSmall ? Wide(lambda, root) : Narrow(lambda, root, probes);
            bool costly = design.Steps > MostSteps || (IsSmall && (layout.OwnW is not null || design.Steps * equations.Columns.Between.Slot.Length > 20 * layout.Units));
            if (costly && Exact(probes) is { } exact)
            {
                return new Climber(exact, process.Parameters).Everywhere(lambda);
            }

            peaks = (Tabulate(design, probes) with { Tolerance = 1e-6 }).Everywhere(lambda);
            root = 2 * peaks.Where(peak => peak.Edge is null).Select(peak => process.Shape(peak.Delta).LargestRoot).FirstOrDefault();
            if (!IsSmall || peaks.Length > 0 && (root == 0 || design.Resolves(root / 4)))
            {
                return peaks;
            }

            root = peaks.Length == 0 ? 100 * design.LargestRoot : root;
            if (root > 1e8)
            {
                return Exact(probes) is { } last ? new Climber(last, process.Parameters).Everywhere(lambda) : peaks;
            }
        }
    }

    private IEnumerable<Peak?> Finish(Peak rough)
    {
        Work.Report("Searching", 0.5);
        if (layout.OwnW is null)
        {
            return [(IsForFactors(rough.Delta) ? Exact(Plan(rough.Delta).Probes) : null) is { } exact ? new Climber(exact, process.Parameters).From(rough.Delta) : OnTables(rough)];
        }

        Likelihood likelihood = Exact(Plan(rough.Delta).Probes) ?? throw new BadInputException(
            "Effects with their own spatial process need a sparse factorization, and these weights fill in too much for one. Let the effects be independent or share the error's process.");

        // Without a variance the effects' parameter has no score, so a zero ratio is tried against other values of it.
        var climber = new Climber(likelihood, process.Parameters);
        Peak? peak = climber.From(rough.Delta);
        double[] Restart(double side) => [.. rough.Delta[..Delta.PhiMu], 0.1, side / layout.OwnW.BasisRadius, .. rough.Delta[Delta.PhiZeta..]];
        return peak?.Delta[Delta.PhiMu] > 0 ? [peak] : [peak, climber.From(Restart(0.6)), climber.From(Restart(-0.6))];
    }

    // With exact probes a table is exact too, to about ten digits. It is the quicker unless its series is long or W is dense.
    private bool IsForFactors(double[] delta) => options.Accuracy == Accuracy.Exact || (options.Accuracy == Accuracy.Auto && IsSmall
        && Around(delta, Plan(delta).Probes).Steps * (layout.Units + (double)layout.W.Matrix.Count) > 500 * layout.Units);

    // Moves the table until the maximum lies where it is accurate.
    private Peak? OnTables(Peak? peak)
    {
        for (int round = 0; round < 25 && peak is not null; round++)
        {
            (double lambda, double root, Probes probes) = (peak.Delta[Delta.SpatialError], process.Shape(peak.Delta).LargestRoot, Plan(peak.Delta).Probes);
            bool covered = !(IsSmall && round == 0) && table is not null && table.Covers(lambda, peak.Edge is null ? root : UsualRoot, probes);
            TableDesign design = peak.Edge is null ? Around(peak.Delta, probes) : Narrow(lambda, UsualRoot, probes);
            if (!covered && design.Steps > MostSteps && Exact(probes) is { } exact)
            {
                return new Climber(exact, process.Parameters).From(peak.Delta);
            }

            if (covered && round > 0)
            {
                return peak;
            }

            peak = (covered ? table!.Climber : Tabulate(design, probes)).From(peak.Delta);
        }

        return null;
    }

    private Climber Tabulate(TableDesign design, Probes probes)
    {
        if (design.Steps > MostSteps)
        {
            throw new NoSolutionException("The error covariance is too close to singular for a panel of this size: the spatial error or a variance ratio is extreme. Try a simpler model, or other weights.");
        }

        // The polynomial in λ is a fair guide well outside a narrow range.
        double middle = (design.Lambdas.Lower + design.Lambdas.Upper) / 2, reach = 0.4 * Gap(middle);
        var likelihood = new Likelihood(equations, new TabulatedBetween(equations.Columns, design, probes), probes);
        var climber = new Climber(likelihood, [.. process.Parameters.Where(j => j != Delta.EffectsSpatial)])
        {
            Lambdas = (Math.Min(design.Lambdas.Lower, middle - reach), Math.Max(design.Lambdas.Upper, middle + reach)),
        };
        table = new Table(design, probes, climber);
        return climber;
    }

    private double Gap(double lambda) => LocalTable.Gap(layout.W, lambda);

    // In a small panel, λ differs much between the pilot and the maxima.
    private TableDesign Wide(double lambda, double root)
    {
        double edge = 1 / layout.W.BasisRadius;
        double Towards(double end) => lambda + Math.Clamp(0.7 * (end - lambda), -0.6 * edge, 0.6 * edge);
        return new TableDesign(layout.W, new(Towards(-edge), Towards(edge)), 6, root, 1e-3);
    }

    private TableDesign Around(double[] delta, Probes probes) => Narrow(delta[Delta.SpatialError], Math.Max(1, 2 * process.Shape(delta).LargestRoot), probes);

    private TableDesign Narrow(double lambda, double root, Probes probes) => LocalTable.Around(layout.W, lambda, root, probes);

    private sealed record Table(TableDesign Design, Probes Probes, Climber Climber)
    {
        public bool Covers(double lambda, double root, Probes needed) =>
            lambda >= Design.Lambdas.Lower && lambda <= Design.Lambdas.Upper && (root == 0 || Design.Resolves(root)) && (Probes.IsExact || Probes.Count >= needed.Count);
    }
}
