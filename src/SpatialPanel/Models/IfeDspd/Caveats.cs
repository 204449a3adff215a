namespace SpatialPanel.Models.IfeDspd;

/// <summary>What the user is told when a fit has no root, or a doubtful one.</summary>
internal static class Caveats
{
    // Adjacent eigenvalues of pure noise differ by a factor of about exp(2.5 / √n), and rarely by more than this.
    private const double NoiseGap = 7;

    public static NoSolutionException NoRoot(Problem problem, int factors) =>
        NoRoot(problem, Phrase.Count(factors, "factor"), "another number of factors (the automatic choice skips those without a root)");

    public static NoSolutionException NoRootAtAll(Problem problem, int most) => NoRoot(problem, $"any number of factors from 0 to {most}", null);

    public static IEnumerable<string> OnChoice(Problem problem, IReadOnlyList<IfeDspdCandidate> candidates, int chosen)
    {
        if (chosen == candidates.Count - 1 && chosen > 0)
        {
            yield return $"The criterion chose {Phrase.Count(chosen, "factor")}, the most that were tried, so there may be more. "
                + (problem.HasRoomFor(chosen + 1) ? "Try a higher limit, and" : "The sample allows no more:") + " compare the candidates' coefficients.";
        }
        else if (chosen + 1 < candidates.Count && !candidates[chosen + 1].HasRoot)
        {
            yield return $"The criterion chose {Phrase.Count(chosen, "factor")}, but the next number has no stable root and could not be compared. Too few factors bias the coefficients: see whether they hold with other additive effects.";
        }
    }

    public static IEnumerable<string> OnFit(Problem problem, Solution solution)
    {
        if (solution.Estimator == IfeDspdEstimator.Qml && solution.Point.Rank > 0)
        {
            yield return "Conditional QML is inconsistent for short panels: its estimates are biased and its standard errors invalid, however many units there are. Use the M-estimator.";
        }

        if (solution.EigenvalueRatio is double ratio && Math.Log(ratio) < NoiseGap / Math.Sqrt(problem.Units))
        {
            yield return $"Factor {solution.Factors} is weak or superfluous: its eigenvalue is only {Phrase.Number(ratio, 3)} times the next. Standard errors are then unreliable and sigma2 is too small. Compare the fit with one factor fewer.";
        }

        if (solution.Factors > 0 && solution.Point.Freedom == 1)
        {
            yield return "The factors and effects leave each unit a single degree of freedom. In simulations the time lag's standard error is then about a third too small. Use more periods or fewer factors.";
        }

        if (solution.Others.Any(other => other.IsStable))
        {
            yield return $"The equations have {solution.Others.Count(other => other.IsStable) + 1} stable roots. This one has the {(solution.LogLikelihood is null ? "smallest sigma2" : "highest likelihood")}; the others are listed. Check that your conclusions hold for each.";
        }

        double[] dynamics = problem.Terms.DynamicsOf(solution.Point.Slopes);
        (double spatial, _, _, double error) = problem.Terms.Sizes(dynamics);
        if (Math.Max(spatial, error) > 0.98)
        {
            yield return $"The {(spatial > error ? "spatial lag" : "spatial error")} is at the edge of its range, where normal inference fails. Try period effects or other weights.";
        }

        if (IsExplosive(problem.Terms, dynamics))
        {
            yield return "The estimated dynamics are explosive: the lag coefficients add up to one or more. A short panel allows that, but there is no long run.";
        }
    }

    // Along W's leading eigenvector, the lag polynomial has a root in the unit disc if it is not positive at 1 and at -1.
    private static bool IsExplosive(Terms terms, double[] dynamics) =>
        terms.Lags.Select((_, j) => dynamics[j]).Sum() >= 1 || terms.Lags.Select((term, j) => term.Lag % 2 == 0 ? dynamics[j] : -dynamics[j]).Sum() >= 1;

    private static NoSolutionException NoRoot(Problem problem, string factors, string? first)
    {
        string?[] changes =
        [
            first,
            problem.Specification.AdditiveEffects is { } effects ? $"other additive effects than {effects}" : "unit or period effects",
            problem.Terms.Errors.Count > 0 ? "leaving out the spatial error" : "adding a spatial error",
            problem.Model.Estimator == IfeDspdEstimator.RobustFull ? "the robust estimator in place of robust-full" : null,
        ];
        return new NoSolutionException(
            $"The search found no stable root of the estimating equations with {factors}. "
            + $"This is common in short, persistent panels, and another specification usually has one. Try {string.Join("; ", changes.OfType<string>())}; or more periods.");
    }
}
