using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Estimation;

/// <summary>What makes a fit doubtful. <paramref name="covariance"/> is that of the free parameters.</summary>
internal sealed class AqsWarnings(EstimatingEquations equations, IReadOnlyList<AqsSolution> solutions, Matrix<double> covariance)
{
    private const double NearEdge = 0.99;
    private const double MostParametersPerObservation = 0.05;

    // The normal quantile for a false alarm in one fit of a thousand.
    private const double Unmistakable = 3.3;

    private readonly AqsData data = equations.Data;
    private readonly ParameterLayout layout = equations.Data.Layout;
    private readonly Restriction restriction = equations.Data.Restriction;

    public IEnumerable<string> All() =>
        ((string?[])[OtherSolutions(), AtEdge(), UnequalVariances(), ManyParameters(), WeakSeparation(), equations.Projection.Warning]).OfType<string>();

    private string? OtherSolutions() =>
        solutions.Count == 1 ? null
        : solutions[0].Objective - solutions[1].Objective is double gap
            ? $"The likelihood has another local maximum, lower by {Phrase.Number(gap, 3)}. The spatial lag and error can trade places; compare fits with only one of them."
            : "The estimating equations have more than one root; the estimate is the one reached from the first start. Compare the others, and a simpler model.";

    private string? AtEdge() =>
        restriction.Listed.Intersect(layout.Spatial).Where(index => !data.WeightsOf(index).Spectrum.Admits(equations.Theta[index] / NearEdge)).ToArray() is [_, ..] atEdge
            ? $"The estimate of {Phrase.List(atEdge.Select(restriction.NameOf))} is within 1% of the edge of its range, where the normal approximation fails. Look for an omitted common trend, or try other effects."
            : null;

    // The AQS equations are biased just when the units' variances are correlated with diag Ḡ or diag H.
    private string? UnequalVariances()
    {
        if (equations is not AqsEquations { Projection: CommonErrorProjection projection })
        {
            return null;
        }

        double[] squares = Centred(equations.Residuals.RowDots(equations.Residuals));
        return layout.Spatial.Where(index => layout.PeriodOf(index) == 0).Any(index => AreCorrelated(Centred(projection.DiagonalOf(index)), squares))
            ? "The error variance differs between units according to their place in W. That biases the spatial parameters, and makes tests reject too often. Compare the robust estimator of TVC-SPD, which allows for it."
            : null;
    }

    private string? ManyParameters()
    {
        double share = restriction.Count / data.Observations;
        return data.Options.IsRobust && data.Units < 3 * restriction.Count
                ? $"The OPMD variance estimates {Phrase.Count(restriction.Count, "parameter")} from only {Phrase.Count(data.Units, "unit")}, so the standard errors are unreliable, and likely too small. Hold more coefficients constant."
            : share > MostParametersPerObservation
                ? $"The {Phrase.Count(restriction.Count, "parameter")} take {Phrase.Number(100 * share, 2)}% of the observations that the effects leave, and nothing corrects for that: sigma2 is too small by about that share, and intervals are too narrow. Fewer coefficients help."
            : null;
    }

    // The thresholds mark the simulated designs in which 95% intervals covered 92% or less.
    private string? WeakSeparation()
    {
        int[] lags = [.. Enumerable.Range(restriction.Slopes, restriction.Linear - restriction.Slopes)], errors = [.. Enumerable.Range(restriction.Linear, restriction.Count - 1 - restriction.Linear)];
        bool IsWeak(int error) => Math.Sqrt(covariance[error, error]) * data.Error!.Spectrum.RadiusBound > 0.06
            && lags.Any(lag => Math.Abs(covariance[lag, error]) > 0.5 * Math.Sqrt(covariance[lag, lag]) * Math.Sqrt(covariance[error, error]));
        return errors.Any(IsWeak)
            ? "The data barely separate the spatial lag from the spatial error. In simulations of this kind, their 95% intervals covered about 90%. Compare fits with only one of them."
            : null;
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    // The larger of the plain and the heteroskedasticity-consistent variance, since either alone misleads on skewed data.
    private static bool AreCorrelated(double[] x, double[] y)
    {
        double products = 0, squaredProducts = 0, xx = 0, yy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            (products, squaredProducts, xx, yy) = (products + (x[i] * y[i]), squaredProducts + (x[i] * y[i] * x[i] * y[i]), xx + (x[i] * x[i]), yy + (y[i] * y[i]));
        }

        return Math.Abs(products) > Unmistakable * Math.Sqrt(Math.Max(squaredProducts, xx * yy / x.Length));
    }
}
