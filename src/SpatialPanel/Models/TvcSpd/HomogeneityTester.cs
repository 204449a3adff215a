using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.TvcSpd;

/// <summary>The AQS tests of Xu (2020, chapter 2): the score of the wider model, evaluated at the restricted estimate.</summary>
internal sealed class HomogeneityTester
{
    private const string Singular = "The score's variance or Hessian is singular at the restricted estimate. Hold more coefficients constant in the model.";

    private readonly TvcSpdProblem problem;
    private readonly AqsData maintained;

    public HomogeneityTester(TvcSpdProblem problem)
    {
        this.problem = problem;
        maintained = problem.Model.Estimator == TvcSpdEstimator.Aqs
            ? AqsEstimator.Prepare(problem.Design, problem.With(problem.Regimes), problem.Options)
            : throw new BadInputException("The robust estimator has no homogeneity test: a score test built on its variance rejects far too often. Test with the AQS estimator, which assumes one error variance, or compare the robust estimates by a Wald test.");
    }

    public HomogeneityTest Test(TvcSpdRestrictions hypothesis)
    {
        Dictionary<string, int[]> regimes = problem.Resolve(hypothesis, problem.Regimes);
        RequireNested(regimes, hypothesis);
        AqsFit fit = problem.Fit(regimes);
        (AqsEquations wide, Restriction narrow, string words) = (Widen(fit), fit.Equations.Data.Restriction, hypothesis.ToString());
        TvcSpdResult restricted = problem.ToResult(fit, problem.Model with { Restrictions = problem.Model.Restrictions.Then(hypothesis) });
        return new HomogeneityTest(Robust("robust", words, wide, maintained.Restriction, narrow), Naive(words, wide, narrow), restricted, problem.Model);
    }

    public BreakScan Scan(string[] coefficients)
    {
        string[] names = Scanned(coefficients);
        AqsFit unbroken = problem.Fit(problem.Resolve(TvcSpdRestrictions.None.Constant(names), problem.Regimes));
        AqsEquations wide = Widen(unbroken);
        List<BreakCandidate> candidates = [];
        foreach (string period in problem.Design.Periods.Skip(1))
        {
            Work.Report("Scanning", candidates.Count / (maintained.Periods - 1.0));
            Dictionary<string, int[]> regimes = problem.Resolve(TvcSpdRestrictions.None.ChangeAt([period], names), problem.Regimes);
            TestResult noBreak = Robust("no_break", $"no change, against one at {period}", wide, new Restriction(maintained.Layout, regimes), unbroken.Equations.Data.Restriction);
            candidates.Add(new BreakCandidate(period, noBreak, OnlyBreak(period, regimes)));
        }

        return new BreakScan(names, candidates, problem.ToResult(unbroken, problem.Model).Warnings);
    }

    // d'(C I⁻¹ΣI⁻ᵀ C')⁻¹d with d = C I⁻¹S, where each row of C is the difference of two parameters that the null ties.
    private static TestResult Robust(string name, string hypothesis, AqsEquations at, Restriction wide, Restriction narrow)
    {
        int df = wide.Count - narrow.Count;
        if (Dense.TryInvert(wide.Reduce(at.Expected)) is not { } inverse)
        {
            return TestResult.Invalid(name, hypothesis, Singular, df: df);
        }

        Matrix<double> contrasts = Matrix<double>.Build.DenseOfRowVectors(wide.Firsts
            .Select(index => (Own: wide[index], Tied: wide[narrow.Firsts[narrow[index]]]))
            .Where(pair => pair.Own != pair.Tied)
            .Select(pair => inverse.Row(pair.Own) - inverse.Row(pair.Tied)));
        Vector<double> d = contrasts * wide.Reduce(at.Score);
        Matrix<double> variance = Dense.Around(contrasts, wide.Reduce(at.ScoreVariance));
        return Dense.TryInvert(variance) is not { } precision ? TestResult.Invalid(name, hypothesis, Singular, df: df)
            : Dense.TryCholesky(variance) is null ? TestResult.Invalid(name, hypothesis, "The estimated variance of the score is not positive definite. The sample is too small for this many restrictions.", d * (precision * d), df)
            : TestResult.ChiSquare(name, hypothesis, d * (precision * d), df);
    }

    // S'J⁻¹S. J need not be definite at the null, so this can be negative.
    private TestResult Naive(string hypothesis, AqsEquations at, Restriction narrow)
    {
        Restriction wide = maintained.Restriction;
        Vector<double> score = wide.Reduce(at.Score);
        return Dense.TryInvert(wide.Reduce(at.Observed)) is { } inverse
            ? TestResult.ChiSquare("naive", hypothesis, score * (inverse * score), wide.Count - narrow.Count)
            : TestResult.Invalid("naive", hypothesis, Singular, df: wide.Count - narrow.Count);
    }

    private TestResult OnlyBreak(string period, Dictionary<string, int[]> regimes)
    {
        const string Name = "only_break";
        string hypothesis = $"no change but at {period}";
        if (maintained.Periods == 2)
        {
            return TestResult.Invalid(Name, hypothesis, "Two periods leave room for no other change.");
        }

        try
        {
            AqsFit fit = problem.Fit(regimes);
            return Robust(Name, hypothesis, Widen(fit), maintained.Restriction, fit.Equations.Data.Restriction);
        }
        catch (NoSolutionException failure)
        {
            return TestResult.Invalid(Name, hypothesis, failure.Message);
        }
    }

    // The traces depend on θ alone, so those of the restricted fit serve.
    private AqsEquations Widen(AqsFit fit) => new(maintained, fit.Equations.Theta, fit.Equations.Projection, fit.Equations.Source);

    private string[] Scanned(string[] coefficients)
    {
        bool IsFree(string term) => problem.Regimes[term].Distinct().Count() == maintained.Periods;
        string[] names = coefficients is [] or ["all"] ? [.. problem.Terms.Where(IsFree)] : [.. coefficients.SelectMany(problem.Expand).Distinct()];
        return names.Length == 0 ? throw new BadInputException("No coefficient of this model is free in every period, so there is nothing to scan. Lift a restriction.")
            : Array.Find(names, name => !IsFree(name)) is { } tied ? throw new BadInputException($"The model already ties {tied} over periods, so it cannot be scanned for a break. Let it vary, or leave it out of the scan.") { Column = tied }
            : names;
    }

    private void RequireNested(Dictionary<string, int[]> regimes, TvcSpdRestrictions hypothesis)
    {
        foreach ((string term, int[] labels) in problem.Regimes)
        {
            if (labels.Zip(regimes[term]).Distinct().Count() > labels.Distinct().Count())
            {
                throw new BadInputException($"The hypothesis lets {term} change between periods that the model ties together. A null hypothesis must be a special case of the model; leave {term} out of it, or lift the model's restriction.") { Column = term };
            }
        }

        if (new Restriction(maintained.Layout, regimes).Count == maintained.Restriction.Count)
        {
            throw new BadInputException($"The hypothesis ({hypothesis}) restricts nothing that the model leaves free, so there is nothing to test. Test it against a model without those restrictions.");
        }
    }
}
