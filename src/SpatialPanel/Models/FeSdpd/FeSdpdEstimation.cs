using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>From a problem to its result: the root, its variance, the residuals and the effects.</summary>
internal static class FeSdpdEstimation
{
    public static FeSdpdResult Run(Problem problem)
    {
        (RootFinder finder, IReadOnlyList<Solution> roots) = problem.Solve(finder => finder.FindAll(), roots => roots.Where(root => root.IsAcceptable).Take(1).Select(root => root.At.Delta));
        Solution root = roots is [{ IsAcceptable: true } best, ..] ? best : throw Caveats.NoRoot(problem, roots);
        DifferencedPanel data = problem.Data;
        List<string> warnings = [.. Caveats.OfFit(problem, finder, roots)];
        Work.Report("Residuals", 0);
        var terms = new ScoreTerms(finder.Equations, finder.Tables, root.At);
        (Matrix<double> covariance, FeSdpdVariance variance) = Covariance(problem, terms, root.Jacobian, warnings);
        warnings.AddRange(Caveats.OfTimeLag(problem, roots, Math.Sqrt(covariance[data.BetaCount, data.BetaCount])));
        (Matrix<double> map, Vector<double> shift) = data.Uncentring();
        Vector<double> estimates = (map * root.At.Stacked) + shift;
        string[] names = [.. data.Names];

        // The dummies are many and seldom read, so they are listed last.
        int[] order = [.. Enumerable.Range(0, names.Length).OrderBy(c => c >= data.Slopes && c < data.BetaCount)];
        var parts = new FitParts
        {
            Model = problem.Model,
            Options = problem.Options,
            Design = data.Design,
            ModelName = FeSdpdLabels.Model,
            Estimator = FeSdpdLabels.Of(problem.Model.Estimator),
            Variance = FeSdpdLabels.Of(variance),
            Effects = data.Dummies > 0 ? "unit and time" : "unit",
            Names = [.. order.Select(c => names[c])],
            Estimates = [.. order.Select(c => estimates[c])],
            Covariance = new DenseCovariance(Dense.Select(data.Dummies > 0 ? Dense.Around(map, covariance) : covariance, order, order)),
            Residuals = TimeAxis.Within(terms.Innovations),
            UnitEffects = UnitEffects(data, root.At),
            TimeEffects = data.Dummies > 0 ? TimeAxis.Within(new Block(1, data.Dummies, [.. estimates.SubVector(data.Slopes, data.Dummies)])).Data : null,
            LogLikelihood = problem.Model.Estimator == FeSdpdEstimator.Qml ? finder.Height(root) : null,
            Convergence = new Convergence(problem.Search.Starts.Count, root.Iterations, root.LastStep, [.. roots.Skip(1).Select(other => Describe(problem, finder, other))]),
            Probing = finder.Plan,
            Warnings = warnings,
        };
        return new FeSdpdResult(parts, ScoreTerms.RelativeVariances(terms.Innovations, root.At.Sigma2));
    }

    private static (Matrix<double> Covariance, FeSdpdVariance Used) Covariance(Problem problem, ScoreTerms terms, Matrix<double> jacobian, List<string> warnings)
    {
        if (problem.Variance == FeSdpdVariance.Hessian)
        {
            return (Sandwich.InverseInformation(jacobian), FeSdpdVariance.Hessian);
        }

        var middle = new ScoreVariance(terms, Dense.TryInvert(jacobian)!);
        FeSdpdVariance used = problem.Variance;
        Matrix<double> covariance = Sandwich.Covariance(jacobian, middle.Of(used));
        if (problem.Model.Variance == FeSdpdVariance.Auto && !Sandwich.HasPositiveDiagonal(covariance))
        {
            warnings.Add($"The {FeSdpdLabels.Of(used).Key} variance is not positive in this sample, a sign of too few units for the model, so the order-averaged OPMD is used in its place. Treat the standard errors as rough.");
            used = FeSdpdVariance.OpmdAveraged;
            covariance = Sandwich.Covariance(jacobian, middle.Of(used));
        }

        warnings.AddRange(Caveats.OfVariance(problem, used, middle.SamplingError));
        return (covariance, used);
    }

    // μ is the mean over t = 1..T of B1 y_t - B2 y_{t-1} - X_t β, since the time effects have mean zero.
    private static double[] UnitEffects(DifferencedPanel data, Parameters at)
    {
        LagStructure structure = data.Structure;
        Block Mean(Block levels, int lag) =>
            levels.Times(Matrix<double>.Build.Dense(levels.Columns, 1, (t, _) => t == lag * structure.Periods ? 0 : 1.0 / structure.Periods));
        Block effects = Mean(data.Design.Response, 0);
        foreach ((DynamicRow row, double coefficient) in structure.Rows.Zip(at.Delta))
        {
            effects.Add(-coefficient, row.Spread(Mean(data.Design.Response, row.Lag), new Block(structure.Units, 1)));
        }

        return data.Design.Regressors.Zip(at.Beta).Aggregate(effects, (sum, term) => sum.Add(-term.Second, Mean(term.First.Values, 0))).Data;
    }

    private static OtherSolution Describe(Problem problem, RootFinder finder, Solution other) => problem.Model.Estimator == FeSdpdEstimator.Qml
        ? new(problem.Structure.Names.Zip(other.At.Delta), other.IsAcceptable ? "lower maximum" : "not a maximum", finder.Height(other))
        : new(problem.Structure.Names.Zip(other.At.Delta), other.Fault ?? (finder.IsStationary(other.At) ? "stable root with a lower adjusted likelihood" : "stable root with explosive dynamics"));
}
