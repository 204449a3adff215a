namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Which maximum is the estimate, and what the user is told about it.</summary>
internal static class Caveats
{
    /// <summary>The highest maximum that is not at an edge of the parameter space.</summary>
    public static Peak Choose(Process process, Peak[] peaks)
    {
        SpatialErrorSdpdModel model = process.Model;
        if (!model.IsFixed && model.Initial.IsFractional && peaks is [{ Edge: Delta.TimeLag }, ..])
        {
            throw new BadInputException(
                $"The time lag is not positive, and under random effects its power m = {model.Initial} then has no value. Give a whole number for m, or let the process be stationary.");
        }

        return Array.Find(peaks, peak => peak.Edge is null) ?? throw new NoSolutionException(peaks.Length > 0
            ? $"The likelihood has no maximum inside the parameter space: it rises as {Runaway(process, peaks[0])}"
            : "The likelihood has no maximum that the search could reach from any time lag; the spatial error may be at the edge of its range. Try fewer regressors, the time means as predictors, another initial condition or other weights.");
    }

    public static IEnumerable<string> About(StackedEquations equations, Peak best, Peak[] peaks, int[] held)
    {
        Process process = equations.Process;
        double rho = best.Delta[Delta.TimeLag];
        if (Math.Abs(rho) >= 1)
        {
            yield return $"The time lag is {Phrase.Number(rho)}, so the process is not stable, and the theory behind the standard errors does not apply. Consider growth rates, or period dummies for a common trend.";
        }

        foreach (int j in held)
        {
            yield return j == Delta.EffectsSpatial
                ? "With phi_mu at 0, effects_spatial is not identified, and is shown as 0 without a standard error."
                : $"The variance ratio {process.Name(j)} is at its boundary, exactly 0, and has no standard error. The other standard errors treat it as known.";
        }

        if (Array.Find(peaks, peak => peak.Edge is null && peak.Value < best.Value - 1e-6) is { } other)
        {
            yield return $"The likelihood has another local maximum, at a time lag of {Phrase.Number(other.Delta[Delta.TimeLag])} and {Phrase.Number(best.Value - other.Value, 3)} log-likelihood points lower. "
                + "The highest is reported. A gap of a few points does not settle which describes the data, and the standard errors do not reflect it.";
        }

        if (peaks[0].Edge is not null)
        {
            yield return $"This is a local maximum only. The likelihood is {Phrase.Number(peaks[0].Value - best.Value, 3)} points higher as {Runaway(process, peaks[0])}";
        }

        if (2 * equations.FirstEquationCount > equations.Data.Units)
        {
            string advice = process.Model.Predictors is InitialPredictors.AllPeriods or InitialPredictors.FirstTwo ? "the time means as predictors" : "fewer predictors";
            yield return $"The first equation has {Phrase.Count(equations.FirstEquationCount, "coefficient")} for {Phrase.Count(equations.Data.Units, "unit")}, so it overfits and biases the other estimates. Use {advice}.";
        }

        if (process.Model.Initial.IsEstimated && process.ImpliedStart(best.Delta) is null)
        {
            yield return $"No starting time m corresponds to {process.Name(Delta.Start)} = {Phrase.Number(best.Delta[Delta.Start])} at this time lag. Read it as a free parameter of the first equation.";
        }
    }

    public static IEnumerable<string> AboutVariance(SpatialErrorSdpdModel model, int failed, int draws)
    {
        if (failed > 0)
        {
            yield return $"{Phrase.Integer(failed)} of {Phrase.Count(draws, "bootstrap draw")} failed, and the standard errors rest on the others.";
        }

        if (model.Variance == SpatialErrorSdpdVariance.Auto && model.HasPlainStart)
        {
            yield return "The whitened bootstrap is not defined with m = 0, so the standard errors are from the paper's, which overstates some when the spatial error is strong. An exogenous first observation has the whitened one.";
        }
    }

    private static string Runaway(Process process, Peak peak) => $"{process.Name(peak.Edge!.Value)} runs to the edge of its range ({Phrase.Number(peak.Delta[peak.Edge.Value])}). " + peak.Edge switch
    {
        Delta.Start => "The data do not identify m; give it, or let the process be stationary.",
        Delta.TimeLag => "This initial condition needs a stable process; give a finite m, or use an exogenous first observation with random effects.",
        _ => "One of the equations is fitted almost perfectly; use fewer predictors, or check that the first period's response varies.",
    };
}
