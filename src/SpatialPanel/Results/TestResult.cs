using MathNet.Numerics;

namespace SpatialPanel;

/// <summary>A hypothesis test. One that cannot be trusted has a reason in place of a p-value.</summary>
public sealed record TestResult
{
    private TestResult(string name, string hypothesis) => (Name, Hypothesis) = (name, hypothesis);

    /// <summary>A short name, such as <c>robust</c>.</summary>
    public string Name { get; internal init; }

    /// <summary>The null hypothesis, in words.</summary>
    public string Hypothesis { get; }

    /// <summary>The statistic; null if it cannot be computed.</summary>
    public double? Statistic { get; private init; }

    /// <summary>The degrees of freedom of a chi-square statistic; null for a standard normal one, or a mixture of chi-squares.</summary>
    public int? DegreesOfFreedom { get; private init; }

    /// <summary>The p-value; null if the test is invalid.</summary>
    public double? PValue { get; private init; }

    /// <summary>Why the test is invalid; null if it is valid.</summary>
    public string? InvalidReason { get; private init; }

    private bool IsMixture { get; init; }

    /// <inheritdoc/>
    public override string ToString() => InvalidReason is not null
        ? $"{Name} ({Hypothesis}): invalid. {InvalidReason}"
        : $"{Name} ({Hypothesis}): {(DegreesOfFreedom is int df ? $"chi2({df})" : IsMixture ? "chibar2" : "z")} = {Phrase.Number(Statistic!.Value, 5)}, p = {Phrase.Number(PValue!.Value, 3)}";

    internal static TestResult ChiSquare(string name, string hypothesis, double statistic, int df) => double.IsFinite(statistic)
        ? new(name, hypothesis) { Statistic = statistic, DegreesOfFreedom = df, PValue = statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2.0, statistic / 2) }
        : Invalid(name, hypothesis, "The statistic is not finite.");

    internal static TestResult StandardNormal(string name, string hypothesis, double statistic, bool twoSided) => double.IsFinite(statistic)
        ? new(name, hypothesis) { Statistic = statistic, PValue = twoSided ? SpecialFunctions.Erfc(Math.Abs(statistic) / Constants.Sqrt2) : SpecialFunctions.Erfc(statistic / Constants.Sqrt2) / 2 }
        : Invalid(name, hypothesis, "The statistic is not finite.");

    /// <summary>A statistic that is chi-square with 0, 1 and 2 degrees of freedom with probabilities 1/4, 1/2 and 1/4.</summary>
    internal static TestResult ChiBarSquare(string name, string hypothesis, double statistic) => ChiSquare(name, hypothesis, statistic, 1) is { PValue: double one } test
        ? test with { DegreesOfFreedom = null, IsMixture = true, PValue = statistic <= 0 ? 1 : (one / 2) + (Math.Exp(-statistic / 2) / 4) }
        : Invalid(name, hypothesis, "The statistic is not finite.");

    internal static TestResult Invalid(string name, string hypothesis, string reason, double? statistic = null, int? df = null) =>
        new(name, hypothesis) { InvalidReason = reason, Statistic = statistic, DegreesOfFreedom = df };
}
