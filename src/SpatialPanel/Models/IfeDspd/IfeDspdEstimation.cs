using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Solves one estimator's equations for one number of factors. The search runs on compressed rows and pilot traces,
/// and each root that it finds is moved to the nearby root of the true equations.
/// </summary>
internal sealed class IfeDspdEstimation(Problem problem, IfeDspdEstimator estimator, int factors)
{
    // Up to this size the true equations are searched too, if the pilot leads nowhere.
    private const int MostUnitsForDirectSearch = 200;

    private bool IsLikelihood => estimator == IfeDspdEstimator.Qml;

    private bool PilotIsFaithful => estimator is IfeDspdEstimator.M or IfeDspdEstimator.Qml && problem.Terms.ScalarLags.Matrices.Count <= 1 && problem.Terms.ScalarErrors.Matrices.Count <= 1;

    private RootSearch Pilot => field ??= Search(point => problem.Pilot.At(point, IsLikelihood));

    public static Equations EquationsOf(Problem problem, IfeDspdEstimator estimator, Probes probes) => problem.MixesUnits || problem.Variance == IfeDspdVariance.Cumulant
        ? new ProjectedEquations(problem, estimator, probes)
        : new FactorEquations(problem, estimator, probes);

    /// <summary>The stable root with the smallest σ², or for QML the highest likelihood; null if there is none.</summary>
    public Solution? Solve()
    {
        Work.Report($"Solving with {Phrase.Count(factors, "factor")}", 0);
        List<Solution> roots = problem.MixesUnits ? SolveJointly() : [.. Pilot.Find().Select(Refine).OfType<Solution>()];
        if (!roots.Exists(root => root.IsStable) && !PilotIsFaithful && !problem.MixesUnits && problem.Units <= MostUnitsForDirectSearch)
        {
            var equations = new FactorEquations(problem, estimator, problem.Terms.PlanAt(new double[problem.Terms.Count], Accuracy.Exact).Probes);
            roots.AddRange(Search(equations.Centres).Find().Select(Refine).OfType<Solution>());
        }

        Solution[] ranked = [.. roots
            .Where((root, at) => roots.Take(at).All(earlier => (earlier.Point.Slopes - root.Point.Slopes).InfinityNorm() > 1e-5))
            .OrderBy(root => !root.IsStable)
            .ThenBy(root => -root.LogLikelihood ?? root.Point.Sigma2)];
        return ranked is [{ IsStable: true } best, .. Solution[] others] ? best with { Others = others, Starts = Pilot.Tried } : null;
    }

    private RootSearch Search(Func<Point, double[]> centres) => new(problem, factors, IsLikelihood, centres);

    private ProbePlan PlanAt(Vector<double> slopes) => problem.Terms.PlanAt(
        problem.Terms.DynamicsOf(slopes), problem.Variance == IfeDspdVariance.Cumulant ? Accuracy.Exact : problem.Options.Accuracy);

    private Solution? Refine(WeightedRoot start)
    {
        for ((Root nearby, ProbePlan plan) = (start.Root, PlanAt(start.Root.Point)); ;)
        {
            RootSearch search = Search(new FactorEquations(problem, estimator, plan.Probes).Centres);
            if (SecantRoot.Refine(search.Weighted(start.Weights), nearby, plan.Probes.IsExact ? 1e-11 : 1e-7) is not { } root || search.Concentrate(root.Point) is not { } arrays)
            {
                return null;
            }

            ProbePlan needed = PlanAt(root.Point);
            if (needed.Probes.Count <= plan.Probes.Count)
            {
                return Examine(arrays.Point, root, needed.Probes == plan.Probes ? needed : plan);
            }

            (nearby, plan) = (root, needed);
        }
    }

    // Starts from the roots under time-averaged error weights, and from cold if these lead nowhere.
    private List<Solution> SolveJointly()
    {
        ProbePlan plan = problem.Terms.PlanAt(new double[problem.Terms.Count], Accuracy.Exact);
        var search = new JointSearch(new ProjectedEquations(problem, estimator, plan.Probes));
        Solution? From(Vector<double> slopes) => Pilot.Concentrate(slopes) is { } arrays && search.From(arrays.Point) is (Point point, Root root) ? Examine(point, root, plan) : null;
        List<Solution> roots = [.. Pilot.Find().Select(averaged => From(averaged.Root.Point)).OfType<Solution>()];
        return roots.Exists(root => root.IsStable) ? roots : [.. roots, .. new Starts(problem, factors).First().Select(From).OfType<Solution>()];
    }

    private Solution? Examine(Point point, Root root, ProbePlan plan)
    {
        if (Pilot.Concentrate(point.Slopes) is not { } arrays || Dense.TryInvert(arrays.Information()) is not { } weights)
        {
            return null;
        }

        double[] eigenvalues = arrays.Eigenvalues();
        Equations equations = EquationsOf(problem, estimator, plan.Probes);
        var chart = new Chart(point, [.. eigenvalues.Take(factors).Select(value => Math.Sqrt(problem.Units * point.Sigma2 / value))]);
        return Differences.Central(chart.Restrict(equations.Score), chart.Zero, plan.Probes.IsExact ? 1e-5 : 1e-4) is not { } jacobian ? null : new Solution
        {
            Estimator = estimator,
            Point = point,
            Plan = plan,
            Chart = chart,
            Jacobian = jacobian,
            Root = root,
            IsStable = IsStable(jacobian, weights),
            Eigenvalues = eigenvalues,
            LogLikelihood = IsLikelihood ? equations.LogLikelihood(point) : null,
        };
    }

    // The Jacobian of the concentrated equations is a Schur complement. Weighting makes its eigenvalues free of units.
    private static bool IsStable(Matrix<double> jacobian, Matrix<double> weights)
    {
        int slopes = weights.RowCount, rest = jacobian.RowCount - slopes;
        Matrix<double> nuisance = jacobian.SubMatrix(slopes, rest, slopes, rest);
        static bool Attracts(Matrix<double> a) => a.Evd().EigenValues.All(value => value.Real < 0);
        return jacobian.ForAll(double.IsFinite) && Dense.TryInvert(nuisance) is { } inverse && Attracts(nuisance)
            && Attracts(weights * (jacobian.SubMatrix(0, slopes, 0, slopes) - (jacobian.SubMatrix(0, slopes, slopes, rest) * inverse * jacobian.SubMatrix(slopes, rest, 0, slopes))));
    }
}
