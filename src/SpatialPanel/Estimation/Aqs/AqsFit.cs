using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>An estimate with its equations. It holds the work arrays, so a result keeps <see cref="ToParts"/> and not this.</summary>
internal sealed class AqsFit(EstimatingEquations equations, IReadOnlyList<AqsSolution> solutions, int starts)
{
    private const double NearEdge = 0.99;

    private readonly AqsData data = equations.Data;
    private readonly ParameterLayout layout = equations.Data.Layout;
    private readonly Restriction restriction = equations.Data.Restriction;
    private readonly Vector<double> theta = equations.Theta;

    public EstimatingEquations Equations => equations;

    /// <summary>Null for the robust estimator, which assumes no common distribution.</summary>
    public Cumulants? Cumulants => (equations as AqsEquations)?.Cumulants;

    /// <summary>The adjusted log-likelihood, where the estimate maximises it. With constant coefficients it is that of Lee and Yu (2010).</summary>
    public double? LogLikelihood => data.Options.IsRobust || restriction.ErrorVaries
        ? null
        : AdjustedLikelihood.ValueAt(data, theta, equations.Residuals.Dot(equations.Residuals), equations.Source);

    /// <summary>Everything that a result needs, given what only the model knows.</summary>
    public FitParts ToParts(PanelModel model, FitOptions options, Label modelName, Label estimator, Label variance)
    {
        int[] listed = [.. restriction.Listed];
        (double[] unitEffects, double[]? timeEffects) = RecoverEffects();
        return new FitParts
        {
            Model = model,
            Options = options,
            Design = data.Design,
            ModelName = modelName,
            Estimator = estimator,
            Variance = variance,
            Effects = data.IsTwoWay ? "unit and time, both transformed away" : layout.HasDummies ? "unit, with time dummies" : "unit",
            Names = [.. listed.Select(restriction.NameOf)],
            Estimates = [.. listed.Select(index => layout.IsDummy(index) ? timeEffects![layout.PeriodOf(index)] : theta[index])],
            Covariance = new DenseCovariance(CovarianceOf(listed)),
            Residuals = equations.Residuals,
            Convergence = new Convergence(starts, solutions[0].Iterations, solutions[0].LastStep, [.. solutions.Skip(1).Select(Describe)]),
            Probing = restriction.ErrorVaries ? null : equations.Source.Worst,
            UnitEffects = unitEffects,
            TimeEffects = timeEffects,
            LogLikelihood = LogLikelihood,
            Warnings = [.. Warnings()],
        };
    }

    private Matrix<double> CovarianceOf(int[] listed)
    {
        Matrix<double> bread = equations is AqsEquations aqs && data.Options.Variance != AqsVariance.Observed ? aqs.Expected : equations.Observed;
        Matrix<double> free = Sandwich.Covariance(restriction.Reduce(bread), restriction.Reduce(data.Options.Variance == AqsVariance.Information ? bread : equations.ScoreVariance));
        if (!layout.HasDummies)
        {
            int[] places = [.. listed.Select(index => restriction[index])];
            return Dense.Select(free, places, places);
        }

        Matrix<double> map = Matrix<double>.Build.DenseOfRowVectors(listed.Select(index => restriction.Reduce(GradientOf(index))));
        return Dense.Symmetrized((map * free).TransposeAndMultiply(map));
    }

    // The dummies were fitted to columns without their period means m_t, so α_t is the fitted value less m_t'θ_t - m_1'θ_1 and a constant.
    private Vector<double> GradientOf(int index) => Vector<double>.Build.Dense(layout.Count, other =>
        other == index ? 1
        : !layout.IsDummy(index) || other >= layout.FirstError ? 0
        : layout.PeriodOf(other) == layout.PeriodOf(index) ? -data.PeriodMeans[other]
        : layout.PeriodOf(other) == 0 ? data.PeriodMeans[other]
        : 0);

    // What the regressors, the spatial lag and the disturbances leave of the response is c + α_t, with α_1 = 0.
    private (double[] Unit, double[]? Time) RecoverEffects()
    {
        Block effects = data.Levels[^1].Copy().Add(-1, equations.Disturbances);
        for (int term = 0; term < data.Levels.Count - 1; term++)
        {
            int first = term * layout.Periods;
            effects.SubtractScaledColumns(data.Levels[term], t => layout.IsDummy(first) ? 0 : theta[first + t]);
        }

        double[] sums = effects.ColumnSums();
        return (effects.Column(0), data.Options.Effects == Effects.Unit ? null : [.. sums.Select(sum => (sum - sums[0]) / data.Units)]);
    }

    private OtherSolution Describe(AqsSolution other) => new(
        restriction.Listed.Where(index => index >= layout.FirstLag && index < layout.Sigma).Select(index => (restriction.NameOf(index), other.Theta[index])),
        other.Objective is null ? "root from a later start" : "lower maximum",
        other.Objective);

    private IEnumerable<string> Warnings()
    {
        if (solutions.Count > 1)
        {
            yield return solutions[0].Objective - solutions[1].Objective is double gap
                ? $"The likelihood has another local maximum, lower by {Phrase.Number(gap, 3)}. The spatial lag and error are hard to tell apart; compare fits with only one of them."
                : "The estimating equations have more than one root; the estimate is the one reached from the first start. Compare the others, and a simpler model.";
        }

        string[] atEdge = [.. restriction.Listed.Where(index => index >= layout.FirstLag && index < layout.Sigma && !data.WeightsOf(index).Spectrum.Admits(theta[index] / NearEdge)).Select(restriction.NameOf)];
        if (atEdge.Length > 0)
        {
            yield return $"The estimate of {Phrase.List(atEdge)} is within 1% of the edge of its range, where the normal approximation fails. Look for an omitted common trend, or try other effects.";
        }

        if (data.Options.IsRobust && data.Units < 3 * restriction.Count)
        {
            yield return $"The OPMD variance estimates {Phrase.Count(restriction.Count, "parameter")} from only {Phrase.Count(data.Units, "unit")}, so the standard errors are unreliable, and likely too small. Hold more coefficients constant.";
        }

        if (equations.Projection.Warning is { } probing)
        {
            yield return probing;
        }
    }
}
