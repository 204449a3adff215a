using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>The covariance H⁻¹ Var(S) H⁻ᵀ at a root, and the way back from working units to the reported parameters.</summary>
internal sealed class Inference(Problem problem, Solution solution)
{
    private readonly Point point = solution.Point;
    private readonly Regression regression = problem.Regression;
    private readonly Equations equations = IfeDspdEstimation.EquationsOf(problem, solution.Estimator, solution.Plan.Probes);
    private readonly string[] periods = [.. problem.Design.Periods.TakeLast(problem.Periods)];

    public IfeDspdResult ToResult(IfeDspdSelection? selection)
    {
        Work.Report("Standard errors", 0);
        Matrix<double> tangent = solution.Chart.Tangent;
        Matrix<double> covariance = problem.Variance == IfeDspdVariance.Hessian
            ? Sandwich.InverseInformation(solution.Jacobian)
            : Sandwich.Covariance(solution.Jacobian, tangent.TransposeThisAndMultiply(equations.Variance(point) * tangent));
        Matrix<double> CovarianceOf(Parameter[] parameters)
        {
            Matrix<double> gradient = Matrix<double>.Build.DenseOfRowVectors(parameters.Select(parameter => parameter.Gradient)) * tangent;
            return Dense.Around(gradient, covariance);
        }

        Parameter[] coefficients = [.. Coefficients()], normalised = [.. NormalisedFactors()];
        Matrix<double> ofCoefficients = CovarianceOf(coefficients);
        var components = new Components(point, equations.Loadings(point).Scale(regression.Scale));
        var parts = new FitParts
        {
            Model = problem.Model,
            Options = problem.Options,
            Design = problem.Design,
            ModelName = new Label("ife-dspd", "Dynamic spatial panel with interactive fixed effects (Li, Miao and Yang 2024)"),
            Estimator = EstimatorLabel(),
            Variance = VarianceLabel(),
            Effects = Phrase.Count(solution.Factors, "factor") + (selection is null ? "" : " (chosen)") + (problem.Specification.AdditiveEffects is { } effects ? $", {effects}" : ""),
            Names = [.. coefficients.Select(parameter => parameter.Name)],
            Estimates = [.. coefficients.Select(parameter => parameter.Value)],
            Covariance = new DenseCovariance(ofCoefficients),
            Residuals = equations.Residuals(point).Scale(regression.Scale),
            Convergence = new Convergence(solution.Starts, solution.Root.Iterations, solution.Root.LastStep, [.. solution.Others.Select(Describe)]),
            Probing = solution.Plan,
            UnitEffects = components.UnitEffects,
            TimeEffects = point.TimeEffects is null ? null : [.. (regression.Scale * regression.TimeEffects(point)).Select((effect, t) => t < point.Freedom ? effect : 0)],
            LogLikelihood = solution.LogLikelihood,
            Warnings = [.. Caveats.OnFit(problem, solution), .. IfIndefinite(ofCoefficients), .. Objections.UnusedDurbin(problem.Model.Durbin, problem.Model.Parsed), .. selection?.Warnings ?? []],
        };
        return new IfeDspdResult(parts, components, [.. normalised.Select(parameter => (parameter.Name, parameter.Value))], normalised.Length == 0 ? null : CovarianceOf(normalised))
        {
            Selection = selection,
            EigenvalueRatio = solution.EigenvalueRatio,
            Specification = problem.Specification,
        };
    }

    // Υ is indefinite. A variance that is itself negative has its own warning.
    private IEnumerable<string> IfIndefinite(Matrix<double> covariance)
    {
        int[] dynamics = [.. Enumerable.Range(covariance.RowCount - 1 - problem.Terms.Count, problem.Terms.Count + 1)];
        return Sandwich.HasPositiveDiagonal(covariance) && Dense.TryCholesky(Dense.Select(covariance, dynamics, dynamics)) is null
            ? ["The estimated covariance is not positive definite, so standard errors and joint tests are unreliable. Try a simpler model, or more units."]
            : [];
    }

    private IEnumerable<Parameter> Coefficients()
    {
        int slopes = point.Slopes.Count, regressors = regression.RegressorNames.Count;
        Parameter[] all = [.. regression.Coefficients(point).Select((coefficient, j) =>
            new Parameter(coefficient.Name, coefficient.Value, Gradient(at => at < slopes ? regression.Transform[j, at] : 0)))];
        double unit = regression.Scale * regression.Scale;
        return [.. all[..regressors], .. TimeEffects(), .. all[regressors..], new Parameter("sigma2", unit * point.Sigma2, Gradient(at => at == slopes ? unit : 0))];
    }

    // α - F c, where c zeroes the last periods, has the differential Zeroing (dα - dF c).
    private IEnumerable<Parameter> TimeEffects()
    {
        if (point.TimeEffects is null)
        {
            return [];
        }

        (Matrix<double> lastInverse, Matrix<double> zeroing) = point.Normalisation;
        int slopes = point.Slopes.Count;
        Vector<double> all = point.TimeEffects + regression.PeriodMeans(point.Slopes);
        Vector<double>? shift = point.Rank == 0 ? null : lastInverse * all.SubVector(point.Freedom, point.Rank);
        return Enumerable.Range(0, point.Freedom).Select(t => new Parameter($"time_effect[{periods[t]}]", regression.Scale * (zeroing.Row(t) * all), regression.Scale * Gradient(at =>
            at < regression.Variables.Count - 1 ? -(zeroing.Row(t) * regression.Variables[at + 1].PeriodMeans)
            : at <= slopes ? 0
            : at < point.FactorsAt ? zeroing[t, at - slopes - 1]
            : -zeroing[t, (at - point.FactorsAt) % point.Periods] * shift![(at - point.FactorsAt) / point.Periods])));
    }

    // F* of F = (F*; I), whose differential is Zeroing dF LastInverse.
    private IEnumerable<Parameter> NormalisedFactors()
    {
        (Matrix<double> lastInverse, Matrix<double> zeroing) = point.Normalisation;
        return from c in Enumerable.Range(0, solution.Factors)
               from t in Enumerable.Range(0, point.Freedom)
               select new Parameter($"factor{c + 1}[{periods[t]}]", point.F.Row(t) * lastInverse.Column(c), Gradient(at =>
                   at < point.FactorsAt ? 0 : zeroing[t, (at - point.FactorsAt) % point.Periods] * lastInverse[(at - point.FactorsAt) / point.Periods, c]));
    }

    private Vector<double> Gradient(Func<int, double> entry) => Vector<double>.Build.Dense(point.Count, entry);

    private OtherSolution Describe(Solution other) => new(
        [.. regression.Coefficients(other.Point).Skip(regression.RegressorNames.Count), ("sigma2", regression.Scale * regression.Scale * other.Point.Sigma2), .. regression.Coefficients(other.Point).Take(regression.RegressorNames.Count)],
        !other.IsStable ? "unstable root" : other.LogLikelihood is null ? "stable root with a larger sigma2" : "lower maximum",
        other.LogLikelihood);

    private Label EstimatorLabel() => solution.Estimator switch
    {
        IfeDspdEstimator.M => new("m", "M-estimator"),
        IfeDspdEstimator.Robust => new("robust", "M-estimator robust to unit variances, diagonal adjustment"),
        IfeDspdEstimator.RobustFull => new("robust-full", "M-estimator robust to unit variances, full adjustment"),
        _ => new("qml", "conditional QML (inconsistent for short panels with factors or unit effects)"),
    };

    private Label VarianceLabel() => problem.Variance switch
    {
        IfeDspdVariance.Robust => new("robust", "outer products by unit, adjusted for their correlation"),
        IfeDspdVariance.Cumulant => new("cumulant", "from the cumulants of identically distributed errors"),
        _ => new("hessian", "inverse observed information"),
    };

    /// <summary>A reported parameter, with its derivative in <see cref="Point.ToVector"/>.</summary>
    private sealed record Parameter(string Name, double Value, Vector<double> Gradient);
}
