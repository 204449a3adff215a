using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Results;

namespace SpatialPanel;

public abstract partial class FitResult
{
    /// <summary>
    /// Akaike's criterion, -2 log L + 2k; null without a likelihood. Models differ in what their likelihood is of and in
    /// its constant, so compare criteria through <see cref="FitComparison"/>, which checks that.
    /// </summary>
    public double? Aic => (-2 * LogLikelihood) + (2.0 * Likelihood.Parameters);

    /// <summary>Schwarz's criterion, -2 log L + k log N; null without a likelihood. See <see cref="Aic"/>.</summary>
    public double? Bic => (-2 * LogLikelihood) + (Math.Log(Likelihood.Observations) * Likelihood.Parameters);

    /// <summary>What the likelihood is of. By default it is comparable only with those of the same model, estimator and effects.</summary>
    internal virtual LikelihoodBasis Likelihood => new($"{Parts.ModelName.Key} ({EstimatorName}) with effects: {Parts.Effects}", Coefficients.Count, Residuals.Count);

    /// <summary>The likelihood-ratio test of a model nested in this one. It assumes normal errors with the variance that the likelihood states.</summary>
    /// <param name="restricted">The fit under the null hypothesis.</param>
    /// <exception cref="BadInputException">A fit has no likelihood, the likelihoods are of different data, or the other fit is not the smaller.</exception>
    public TestResult LikelihoodRatio(FitResult restricted)
    {
        ArgumentNullException.ThrowIfNull(restricted);
        if (((FitResult[])[this, restricted]).FirstOrDefault(fit => fit.LogLikelihood is null) is { } without)
        {
            throw new BadInputException($"The {without.EstimatorName} estimator of {without.Parts.ModelName.Key} has no likelihood. Use a Wald test.");
        }

        long df = Likelihood.Parameters - restricted.Likelihood.Parameters;
        string? fault = LikelihoodMismatch(restricted) is { } reason ? $"These likelihoods cannot be compared: {reason}. Fit both to the same data, or use a Wald test."
            : df < 1 ? "The restricted fit must have fewer parameters than this one. Swap the two, or compare AIC and BIC."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }

        const string Name = "likelihood_ratio";
        string hypothesis = $"the smaller model holds ({Phrase.Count(df, "restriction")})";
        double statistic = 2 * (LogLikelihood!.Value - restricted.LogLikelihood!.Value);
        string? invalid = NestingFault(restricted) ?? (statistic < -1e-6 ? "The restricted fit has the higher likelihood, so the models are not nested or a fit is at a lower local maximum." : null);
        return invalid is null ? TestResult.ChiSquare(Name, hypothesis, Math.Max(0, statistic), (int)df) : TestResult.Invalid(Name, hypothesis, invalid, statistic, (int)df);
    }

    /// <summary>Why the two likelihoods are not of the same data; null if they are.</summary>
    internal string? LikelihoodMismatch(FitResult other) =>
        Likelihood.Kind != other.Likelihood.Kind ? $"one is that of {Likelihood.Kind}, and the other that of {other.Likelihood.Kind}"
        : !Residuals.Periods.SequenceEqual(other.Residuals.Periods) ? "they cover different periods"
        : Units.Count != other.Units.Count || Units.Any(unit => other.Parts.Design.Sample.Ids.IndexOf(unit) < 0) ? "they cover different units"
        : !HasSameValues(Parts.Design.Response, other, other.Parts.Design.Response) ? "their responses differ"
        : null;

    /// <summary>Why the chi-square distribution does not apply to the likelihood ratio; null if the other model is this one with restrictions.</summary>
    private protected virtual string? NestingFault(FitResult restricted)
    {
        static string Stem(string name) => name.EndsWith(']') && name.LastIndexOf('[') is > 0 and int bracket ? name[..bracket] : name;
        HashSet<string> stems = [.. Coefficients.Names.Select(Stem)];
        Sample sample = Parts.Design.Sample;
        bool HasRegressor(Regressor theirs) => Parts.Design.Regressors.Any(ours => ours.Term.Expression == theirs.Term.Expression && HasSameValues(ours.Values, restricted, theirs.Values));
        bool HasWeights(WeightsRole theirs) => sample.Roles.Any(ours => ours.Name == theirs.Name
            && Residuals.Periods.All(period => sample.Align(ours.Weights!, period) == sample.Align(theirs.Weights!, period)));
        string? extra = restricted.Parts.Design.Regressors.FirstOrDefault(theirs => !HasRegressor(theirs))?.Name
            ?? restricted.Parts.Design.Sample.Roles.Where(theirs => !HasWeights(theirs)).Select(theirs => $"{theirs.Name} weights").FirstOrDefault()
            ?? restricted.Coefficients.Names.Select(Stem).Except(restricted.Parts.Design.Regressors.SelectMany(theirs => (string[])[theirs.Name, Stem(theirs.Name)])).FirstOrDefault(stem => !stems.Contains(stem));
        return extra is null ? null : $"The larger model does not have the restricted one's {extra}, so the two are not known to be nested. Use a Wald test, or compare AIC and BIC.";
    }

    // Over the modelled periods, matched by unit id.
    private bool HasSameValues(Block ours, FitResult other, Block theirs)
    {
        int periods = Residuals.Periods.Count;
        IdList ids = Parts.Design.Sample.Ids, otherIds = other.Parts.Design.Sample.Ids;
        double slack = 1e-13 * ours.Data.Max(Math.Abs);
        return Enumerable.Range(0, ids.Count).All(i => Enumerable.Range(1, periods).All(back =>
            Math.Abs(ours.Row(i)[^back] - theirs.Row(otherIds.IndexOf(ids[i]))[^back]) <= slack));
    }
}
