using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>An estimate with its equations. It holds the work arrays, so a result keeps <see cref="ToParts"/> and not this.</summary>
internal sealed class AqsFit(EstimatingEquations equations, IReadOnlyList<AqsSolution> solutions, int starts)
{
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
        Matrix<double> free = FreeCovariance();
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
            Covariance = new DenseCovariance(Listed(free, listed)),
            Residuals = equations.Residuals,
            Convergence = new Convergence(starts, solutions[0].Iterations, solutions[0].LastStep, [.. solutions.Skip(1).Select(Describe)]),
            Probing = (equations.Projection as CommonErrorProjection)?.Probing,
            UnitEffects = unitEffects,
            TimeEffects = timeEffects,
            LogLikelihood = LogLikelihood,
            Warnings = [.. new AqsWarnings(equations, solutions, free).All()],
        };
    }

    private Matrix<double> FreeCovariance()
    {
        Matrix<double> bread = equations is AqsEquations aqs && data.Options.Variance != AqsVariance.Observed ? aqs.Expected : equations.Observed;
        return Sandwich.Covariance(restriction.Reduce(bread), restriction.Reduce(data.Options.Variance == AqsVariance.Information ? bread : equations.ScoreVariance));
    }

    private Matrix<double> Listed(Matrix<double> free, int[] listed)
    {
        if (!layout.HasDummies)
        {
            int[] places = [.. listed.Select(index => restriction[index])];
            return Dense.Select(free, places, places);
        }

        Matrix<double> map = Matrix<double>.Build.DenseOfRowVectors(listed.Select(index => restriction.Reduce(GradientOf(index))));
        return Dense.Around(map, free);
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
}
