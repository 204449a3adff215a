using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>A root of the estimator's own equations.</summary>
/// <param name="At">ψ.</param>
/// <param name="Jacobian">H there.</param>
/// <param name="Fault">Why it cannot be the estimate; null if it can. Every eigenvalue of the concentrated Jacobian must have a negative real part.</param>
/// <param name="Iterations">The steps that led to it.</param>
/// <param name="LastStep">The size of the step that remains.</param>
internal sealed record Solution(Parameters At, Matrix<double> Jacobian, string? Fault, int Iterations, double LastStep)
{
    public bool IsAcceptable => Fault is null;
}

/// <summary>Turns the rough roots into roots of one estimator's equations, under one plan of probes.</summary>
internal sealed class RootFinder
{
    // Above this size unstable rough roots are not followed up: they can only be reported, never chosen.
    private const int SmallPanel = 500;
    private const int GlanceEvaluations = 16;

    private readonly FeSdpdEstimator estimator;
    private readonly RootSearch search;
    private readonly VectorFunction exact;
    private readonly double tolerance;

    public RootFinder(FeSdpdEstimator estimator, CrossProducts products, RootSearch search, ProbePlan plan)
    {
        (this.estimator, this.search, Plan) = (estimator, search, plan);
        Tables = new ResponseTables(products.Data.Structure, plan.Probes);
        Equations = EstimatingEquations.For(estimator, products, Tables);
        exact = RootSearch.Scaled(Equations);
        tolerance = Math.Max(1e-11, plan.Probes.IsExact ? 0 : 2e-4 * search.SmallestError());
    }

    public ProbePlan Plan { get; }

    public ResponseTables Tables { get; }

    public EstimatingEquations Equations { get; }

    private LagStructure Structure => Equations.Structure;

    /// <summary>The distinct roots, the preferred first: acceptable ones, among them those of a stationary process, then by height.</summary>
    public IReadOnlyList<Solution> FindAll()
    {
        List<Solution> found = [];
        bool small = Structure.Units <= SmallPanel;
        foreach (RoughRoot rough in search.Roots.Where(root => root.IsCandidate || small).OrderByDescending(root => root.IsCandidate))
        {
            Work.Report("Solving", 0);
            Add(found, rough.IsCandidate ? Polish(exact, search.Rough, rough.Point) : Glance(rough.Point), rough.Iterations, rough.IsCandidate);
        }

        // The rough equations may have no root where the estimator's own have one.
        foreach (Vector<double> start in search.Starts.Take(small ? int.MaxValue : 1).Concat(search.RidgeStarts()).TakeWhile(_ => !found.Exists(root => root.IsAcceptable)))
        {
            Work.Report("Searching for a root", 0);
            Vector<double>? from = estimator == FeSdpdEstimator.Qml ? RootSearch.Ascent(Equations.Products, Tables).Solve(start)?.Point : start;
            Add(found, from is null ? null : Newton(exact).Solve(from), 0, isCandidate: true);
        }

        return found.Count(root => root.IsAcceptable) < 2
            ? [.. found.OrderByDescending(root => root.IsAcceptable)]
            : [.. found.OrderByDescending(root => root.IsAcceptable).ThenByDescending(root => estimator == FeSdpdEstimator.Qml || IsStationary(root.At)).ThenByDescending(Height)];
    }

    public bool IsStationary(Parameters at) => Structure.System(Structure.Unpack(at.Delta)).IsStable;

    public double Height(Solution root) => estimator == FeSdpdEstimator.Qml ? new Likelihood(Equations.Products, Tables).Conditional(root.At) : search.Height(root.At);

    /// <summary>Solves every equation but that of ρ, holding ρ at its value in <paramref name="start"/>; null if that fails.</summary>
    public Parameters? SolveOthers(Vector<double> start)
    {
        int others = start.Count - 1;
        Vector<double> Whole(Vector<double> rest) => Vector<double>.Build.DenseOfEnumerable([start[0], .. rest]);
        VectorFunction Rest(VectorFunction all) => rest => all(Whole(rest))?.SubVector(1, others);
        Vector<double>? point = others == 0 ? start : Polish(Rest(exact), Rest(search.Rough), start.SubVector(1, others)) is { } root ? Whole(root.Point) : null;
        return point is null ? null : Equations.Products.Concentrate(point.PointwiseDivide(Structure.Scales));
    }

    private Root? Polish(VectorFunction equations, VectorFunction rough, Vector<double> start) =>
        Differences.Central(rough, start) is { } jacobian ? SecantRoot.Refine(equations, new Root(start, jacobian, 0, 0), tolerance) : Newton(equations).Solve(start);

    // A root that will most likely only be reported is not worth a long search.
    private Root? Glance(Vector<double> start)
    {
        int evaluations = 0;
        return Differences.Central(search.Rough, start) is { } jacobian
            ? SecantRoot.Iterate(point => evaluations++ < GlanceEvaluations ? exact(point) : null, new Root(start, jacobian, 0, 0), tolerance)
            : null;
    }

    private NewtonRoot Newton(VectorFunction equations) => new(equations)
    {
        Tolerance = tolerance,
        MostIterations = 40,
        Jacobian = Plan.Probes.IsExact ? null : point => equations(point) is { } value ? Differences.Forward(equations, point, value, 1e-4) : null,
    };

    private void Add(List<Solution> found, Root? root, int earlierIterations, bool isCandidate)
    {
        Vector<double> scales = Structure.Scales;
        if (root is null || found.Exists(known => (known.At.Delta.PointwiseMultiply(scales) - root.Point).InfinityNorm() < 1e-5 + (100 * tolerance)))
        {
            return;
        }

        Work.Report("Checking the root", 0);
        if (Equations.Products.Concentrate(root.Point.PointwiseDivide(scales)) is { } at && Equations.Jacobian(at) is { } jacobian && Equations.Concentrate(jacobian) is { } concentrated)
        {
            bool stable = (root with { Jacobian = concentrated.MapIndexed((a, b, value) => value / (scales[a] * scales[b])) }).IsStable;
            string? fault = !stable ? "unstable root" : isCandidate || IsStationary(at) ? null : "explosive root far from the likelihood's maximum";
            found.Add(new Solution(at, jacobian, fault, earlierIterations + root.Iterations, root.LastStep));
        }
    }
}
