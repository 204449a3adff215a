using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>What the fit of any model returns. Immutable. Read <see cref="Warnings"/> before the numbers.</summary>
public abstract partial class FitResult : Reportable
{
    private const int LargestCovariance = 5_000;

    private protected FitResult(FitParts parts)
    {
        Parts = parts;
        double critical = Coefficient.CriticalValue(parts.Options.ConfidenceLevel);
        List<string> withoutVariance = [];
        Coefficients = new CoefficientTable(parts.Names.Select((name, index) =>
        {
            double? variance = parts.Covariance.Variance(index);
            if (variance is not (null or (> 0 and < double.PositiveInfinity)))
            {
                withoutVariance.Add(name);
                variance = null;
            }

            return double.IsFinite(parts.Estimates[index])
                ? new Coefficient(name, parts.Estimates[index], variance is double value ? Math.Sqrt(value) : null, critical)
                : throw new NoSolutionException($"The estimate of {name} is not finite. Check the data for extreme values, or try a simpler model.");
        }));
        string[] fitted = [.. parts.Design.Periods.TakeLast(parts.Residuals.Columns)];
        Residuals = parts.Design.Sample.ByUnitAndPeriod(parts.Residuals, fitted);
        UnitEffects = parts.UnitEffects is null ? null : parts.Design.Sample.ByUnit(parts.UnitEffects);
        TimeEffects = parts.TimeEffects is null ? null : new Keyed<double>(new IdList(fitted), parts.TimeEffects, "period");
        Warnings = [.. parts.Warnings, .. SharedWarnings(parts, withoutVariance), .. parts.Design.Sample.Warnings];
    }

    /// <summary>The model that was fitted.</summary>
    public PanelModel Model => Parts.Model;

    /// <summary>The options of the fit.</summary>
    public FitOptions Options => Parts.Options;

    /// <summary>The estimator, by its name in the command line.</summary>
    public string EstimatorName => Parts.Estimator.Key;

    /// <summary>The variance that was used, by its name in the command line; never "auto".</summary>
    public string VarianceName => Parts.Variance.Key;

    /// <summary>The unit ids, in the panel's order.</summary>
    public IReadOnlyList<string> Units => Residuals.Units;

    /// <summary>The periods that the fit uses, initial ones included.</summary>
    public IReadOnlyList<string> Periods => Parts.Design.Periods;

    /// <summary>Every estimated parameter.</summary>
    public CoefficientTable Coefficients { get; }

    /// <summary>The estimated innovations: what is left after the effects and any spatial error filter.</summary>
    public PanelValues Residuals { get; }

    /// <summary>The unit effects by id; null if the model has none.</summary>
    public IReadOnlyDictionary<string, double>? UnitEffects { get; }

    /// <summary>The period effects by label; null if the model has none.</summary>
    public IReadOnlyDictionary<string, double>? TimeEffects { get; }

    /// <summary>The maximised log-likelihood; null for an estimator that has none.</summary>
    public double? LogLikelihood => Parts.LogLikelihood;

    /// <summary>The tests that came with the fit.</summary>
    public IReadOnlyList<TestResult> Tests => Parts.Tests;

    /// <summary>How the solver ended.</summary>
    public Convergence Convergence => Parts.Convergence;

    /// <summary>The number of colour probes behind traces and diagonals; null if the fit is exact.</summary>
    public int? ProbeColors => Parts.Probing is { Probes.IsExact: false } plan ? plan.Probes.Count : null;

    /// <summary>What makes this fit doubtful, and what to do about it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal FitParts Parts { get; }

    /// <summary>The covariance of the named coefficients, or of all if none is named. One without a standard error has a zero row.</summary>
    /// <exception cref="BadInputException">A name is unknown, or the matrix would have more than 5,000 rows.</exception>
    public Matrix<double> Covariance(params string[] names)
    {
        int[] indices = names.Length == 0 ? [.. Enumerable.Range(0, Coefficients.Count)] : [.. names.Select(Coefficients.IndexOf)];
        return indices.Length <= LargestCovariance
            ? Parts.Covariance.Select(indices)
            : throw new BadInputException($"The covariance of {Phrase.Count(indices.Length, "coefficient")} is too large to form. Name at most {Phrase.Integer(LargestCovariance)}.");
    }

    private static IEnumerable<string> SharedWarnings(FitParts parts, List<string> withoutVariance)
    {
        if (withoutVariance.Count > 0)
        {
            yield return $"The estimated variance of {Phrase.List(withoutVariance)} is not positive, so there is no standard error. Distrust the others too, and try another variance or a simpler model.";
        }

        if (parts.Probing is { MeetsGoal: false } plan)
        {
            yield return $"Dependence reaches so far through W that {plan.Probes.Count} colour probes leave a numerical error of about {Phrase.Number(plan.Error, 2)} standard errors in the estimates. Exact accuracy removes it, at a much higher cost.";
        }
    }
}
