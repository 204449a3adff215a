namespace SpatialPanel.Models.IfeDspd;

/// <summary>Chooses the number of factors that minimises ln σ²(r) + r penalty, as in section 3.5, among those that have a root.</summary>
internal static class FactorChoice
{
    public const int UsualMost = 4;

    public static (IfeDspdSelection Selection, Solution Solution) Choose(Problem problem)
    {
        IfeDspdModel model = problem.Model;
        int most = model.MostFactors ?? Enumerable.Range(0, UsualMost + 1).Last(problem.HasRoomFor), n = problem.Units;
        problem.RequireRoomFor(most);

        // The likelihood's σ² falls with every factor, however large n is.
        IfeDspdEstimator estimator = model.Estimator == IfeDspdEstimator.Qml ? IfeDspdEstimator.M : model.Estimator;
        double penalty = model.Penalty == IfeDspdPenalty.RootN ? 0.5 * Math.Log(n) / Math.Sqrt(n) : Math.Log(n) / n;
        Solution?[] solutions = [.. Enumerable.Range(0, most + 1).Select(factors => new IfeDspdEstimation(problem, estimator, factors).Solve())];
        IfeDspdCandidate[] candidates = [.. solutions.Select((solution, factors) => Candidate(problem, solution, factors, penalty))];
        int chosen = candidates.Where(candidate => candidate.HasRoot).MinBy(candidate => candidate.Criterion)?.Factors ?? throw Caveats.NoRootAtAll(problem, most);
        return (new IfeDspdSelection(model.Penalty, penalty, candidates, chosen, [.. Caveats.OnChoice(problem, candidates, chosen)]), solutions[chosen]!);
    }

    private static IfeDspdCandidate Candidate(Problem problem, Solution? solution, int factors, double penalty)
    {
        Regression regression = problem.Regression;
        double? sigma2 = solution?.Point.Sigma2 * regression.Scale * regression.Scale;
        return new IfeDspdCandidate(
            factors,
            sigma2,
            sigma2 is double value ? Math.Log(value) + (factors * penalty) : null,
            solution is null ? [] : [.. regression.Coefficients(solution.Point).Skip(regression.RegressorNames.Count)]);
    }
}
