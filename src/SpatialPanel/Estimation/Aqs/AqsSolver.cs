using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Estimation;

/// <summary>A maximum or a root, with the objective there if the estimator has one.</summary>
internal sealed record AqsSolution(Vector<double> Theta, int Iterations, double LastStep, double? Objective = null);

/// <summary>
/// Finds the estimate. With a common ρ it is the highest maximum of the adjusted likelihood. The robust equations and a varying ρ
/// have no objective: their estimate is the root that Newton's method reaches from that maximum.
/// </summary>
internal sealed class AqsSolver
{
    private readonly AqsData data;
    private readonly Accuracy accuracy;
    private readonly AdjustedLikelihood likelihood;
    private readonly double tolerance;

    public AqsSolver(AqsData data, Accuracy accuracy)
    {
        (this.data, this.accuracy) = (data, accuracy);
        likelihood = new AdjustedLikelihood(data, new Restriction(data.Layout, data.Options.Regimes.Where(entry => entry.Key != ParameterLayout.SpatialError).ToDictionary()));
        tolerance = Math.Clamp(1e-14 / likelihood.UnexplainedShare(), 1e-11, 1e-3);
        Source = TraceSource.Pilot(data, accuracy);
    }

    /// <summary>The probes behind the solutions.</summary>
    public TraceSource Source { get; private set; }

    public int Starts { get; private set; }

    private bool HasObjective => !data.Options.IsRobust && !data.Restriction.ErrorVaries;

    public EstimatingEquations EquationsAt(Vector<double> theta) => data.Options.IsRobust ? new RobustEquations(data, theta, Source) : AqsEquations.At(data, theta, Source);

    /// <summary>The distinct solutions, with the estimate first.</summary>
    public IReadOnlyList<AqsSolution> Solve()
    {
        if (data.Restriction.Spatial == 0)
        {
            return [new AqsSolution(likelihood.Concentrate(Vector<double>.Build.Dense(0)) ?? throw NoSolution(), 0, 0)];
        }

        var space = new SpatialSpace(data, likelihood.Restriction);
        Starts = space.Starts.Count;
        IReadOnlyList<AqsSolution> solutions = Maximise(space, space.Starts);
        bool changed = Sharpen(solutions);
        if (HasObjective)
        {
            solutions = changed ? Maximise(space, solutions.Count > 0 ? solutions.Select(solution => space.PointOf(solution.Theta)) : space.Starts, solutions) : solutions;
        }
        else
        {
            solutions = FindRoots(solutions);
            solutions = solutions.Count > 0 && data.Options.IsRobust && Sharpen(solutions) ? FindRoots(solutions) : solutions;
        }

        return solutions.Count > 0 ? solutions : throw NoSolution();
    }

    // Takes the probes that the strength of these solutions calls for, and says whether they are new.
    private bool Sharpen(IReadOnlyList<AqsSolution> solutions)
    {
        TraceSource sharper = TraceSource.Near(data, [.. solutions.Select(solution => solution.Theta).DefaultIfEmpty(Vector<double>.Build.Dense(data.Layout.Count))], accuracy);
        bool changed = !sharper.HasSameProbes(Source);
        Source = sharper;
        return changed;
    }

    private AqsSolution[] Maximise(SpatialSpace space, IEnumerable<Vector<double>> starts, IReadOnlyList<AqsSolution>? earlier = null)
    {
        Work.Report("Solving", 0);
        var newton = new NewtonMaximum(point => space.ValuesAt(point) is { } values && likelihood.Evaluate(values, Source) is { } at
            ? new Objective(at.Value, at.Gradient.PointwiseDivide(space.Radii), space.Rescale(at.Hessian!))
            : null)
        {
            Tolerance = tolerance,
        };
        int before = earlier is [AqsSolution best, ..] ? best.Iterations : 0;
        return [.. newton.SolveFrom(starts)
            .Select(maximum => new AqsSolution(likelihood.Concentrate(space.ValuesAt(maximum.Point)!)!, before + maximum.Iterations, maximum.LastStep, maximum.Value))];
    }

    private AqsSolution[] FindRoots(IReadOnlyList<AqsSolution> near)
    {
        var space = new SpatialSpace(data, data.Restriction);
        var concentrated = new ConcentratedEquations(data, space, Concentrated);
        var newton = new NewtonRoot(concentrated.Score) { Jacobian = concentrated.Jacobian, LongestStep = 0.25, Tolerance = tolerance };
        Vector<double>[] starts = [.. near.Select(solution => space.PointOf(solution.Theta))];
        IReadOnlyList<Root> roots = newton.SolveFrom(data.Restriction.ErrorVaries ? starts.Select(concentrated.ApproachByScoring) : starts);
        if (roots.Count == 0)
        {
            Vector<double>[] others = [.. starts, .. space.Starts, space.Uniform(0.4, 0.4), space.Uniform(-0.4, -0.4)];
            Starts += others.Length;
            roots = newton.SolveFrom(others);
        }

        return [.. roots.Select(root => concentrated.At(root.Point) is { } at ? new AqsSolution(at.Theta, root.Iterations, root.LastStep) : null).OfType<AqsSolution>()];
    }

    private EstimatingEquations? Concentrated(Vector<double> spatial)
    {
        Restriction restriction = data.Restriction;
        if (!restriction.ErrorVaries)
        {
            return likelihood.Concentrate(spatial) is { } robust ? EquationsAt(robust) : null;
        }

        Vector<double> unfitted = restriction.Expand(Vector<double>.Build.DenseOfEnumerable([.. new double[restriction.Slopes], .. spatial, 1]));
        var projection = new VaryingErrorProjection(data, unfitted);
        return AdjustedLikelihood.Concentrate(data, restriction, restriction.ReduceData(projection.Cross(data.Filtered(unfitted))), spatial) is { } theta
            ? new AqsEquations(data, theta, projection, Source)
            : null;
    }

    private NoSolutionException NoSolution() => new(
        HasObjective ? "The adjusted likelihood has no maximum inside the range of the spatial parameters, or is flat there. Drop the spatial lag or error, or try other effects or weights; if the lag varies, hold it constant over more periods."
        : data.Options.IsRobust ? "The robust estimating equations have no root inside the range of the spatial parameters. Hold the spatial lag constant over more periods, drop the spatial error, or use the AQS estimator."
        : "With a varying spatial error the estimating equations have no root inside the range of the spatial parameters. Keep the spatial error common, or tie it over more periods. A test of homogeneity does not need this fit.");
}
