using SpatialPanel.Design;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>What the user is told when a fit is doubtful or has no root.</summary>
internal static class Caveats
{
    private const double NearEdge = 0.99;
    private const double WeakTimeLag = 0.1;
    private const int FewUnits = 100;

    public static NoSolutionException NoRoot(Problem problem, IReadOnlyList<Solution> rejected)
    {
        FeSdpdEstimator estimator = problem.Model.Estimator;
        if (estimator == FeSdpdEstimator.Qml)
        {
            return new NoSolutionException("The likelihood has no maximum inside the range of the spatial parameters. Try fewer spatial terms or other weights.");
        }

        string met = rejected.Count == 0 ? "" : $" (only spurious ones, with time_lag {Phrase.List(rejected.Select(root => Phrase.Number(root.At.Delta[0], 3)))})";
        string?[] remedies =
        [
            problem.Model.Effects == Effects.Unit ? "two-way effects" : null,
            estimator == FeSdpdEstimator.RobustFull ? "the robust estimator" : estimator == FeSdpdEstimator.Robust ? "the homoskedastic estimator" : null,
            problem.Structure is { W1: not null, W3: not null } ? "only one of the spatial lag and the spatial error" : null,
            "more periods",
        ];
        return new NoSolutionException(
            $"The equations of the {FeSdpdLabels.Of(estimator).Key} estimator have no stable root for these data{met}. The time lag may be too persistent for this estimator, or the regressors too weak. "
            + $"The score interval (--score-interval, or ScoreInterval) needs no root, and shows which time lags the data allow. Or try {string.Join(", ", remedies.OfType<string>())}, or the response in differences.");
    }

    public static IEnumerable<string> OfFit(Problem problem, RootFinder finder, IReadOnlyList<Solution> roots)
    {
        LagStructure structure = problem.Structure;
        Lags lags = structure.Unpack(roots[0].At.Delta);
        bool qml = problem.Model.Estimator == FeSdpdEstimator.Qml;
        if (qml)
        {
            yield return $"Conditional QML is biased by a term of order 1/T (T = {structure.Periods}), however many units there are, and its standard errors assume normal errors of equal variance. Use it for comparison, and the robust estimator for inference.";
        }

        if (roots.Count(root => root.IsAcceptable) > 1)
        {
            yield return $"There is more than one {(qml ? "local maximum" : "stable root")}; the others are listed as other solutions. The data separate the spatial terms poorly, and the standard errors ignore that. Try fewer spatial terms, or different weights in different roles.";
        }

        if (!finder.IsStationary(roots[0].At))
        {
            yield return "The estimated dynamics are explosive: B1⁻¹B2 has an eigenvalue of modulus 1 or more. The short-panel theory allows that, but there is no long run. Check for trends that time effects or differencing would remove.";
        }

        if (!structure.Admits(lags with { Spatial = lags.Spatial / NearEdge, Error = lags.Error / NearEdge }))
        {
            yield return "A spatial parameter is within 1% of the edge of its range, where normal intervals fail. Check for a common trend, and try time effects or other weights.";
        }

        foreach (string warning in OfDesign(problem))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> OfTimeLag(Problem problem, IReadOnlyList<Solution> roots, double stdError)
    {
        bool nearSpurious = roots.Any(other => !other.IsAcceptable && (other.At.Delta[0] - roots[0].At.Delta[0]) / stdError is > 2 and < 5);
        if (problem.Model.Estimator != FeSdpdEstimator.Qml && (stdError > WeakTimeLag || nearSpurious))
        {
            yield return $"The time lag is weakly identified (standard error {Phrase.Number(stdError, 2)}). Its equation is then far from linear, and the usual interval covers too seldom. Prefer the score interval (--score-interval, or ScoreInterval).";
        }
    }

    public static IEnumerable<string> OfDesign(Problem problem)
    {
        LagStructure structure = problem.Structure;
        foreach (string warning in Objections.UnusedDurbin(problem.Model.Durbin, problem.Model.Parsed))
        {
            yield return warning;
        }

        if (problem.Data.Dummies > 0 && 4 * structure.Periods > structure.Units)
        {
            yield return $"Time effects for {Phrase.Count(structure.Periods, "period")} are estimated from only {Phrase.Count(structure.Units, "unit")}, which biases the spatial parameters downward by an amount that no variance allows for. Compare the fit with unit effects alone.";
        }
    }

    public static IEnumerable<string> OfVariance(Problem problem, FeSdpdVariance variance, double samplingError)
    {
        if (variance == FeSdpdVariance.Opmd && problem.Model.Estimator != FeSdpdEstimator.Homoskedastic)
        {
            yield return "The published OPMD understates the standard error of sigma2, often by half. Take that one from the pairwise or opmd-unit variance.";
        }

        if (variance != FeSdpdVariance.Plugin && variance != FeSdpdVariance.Hessian && problem.Structure is { Units: < FewUnits, W1: not null, W3: not null })
        {
            yield return $"With {Phrase.Count(problem.Structure.Units, "unit")}, the standard errors of a model with both a spatial lag and a spatial error run small: at 49 units, 95% intervals covered about 91% in simulations. Allow for that, or drop one of the two.";
        }

        if (samplingError > 0.01)
        {
            yield return $"Sampling pairs of units leaves a numerical error of about {Phrase.Number(50 * samplingError, 2)}% in the standard errors. Exact accuracy removes it, at a much higher cost.";
        }
    }
}
