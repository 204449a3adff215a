namespace SpatialPanel;

/// <summary>What is assumed of the first observation: that it is exogenous, or that the process began m periods before it.</summary>
public sealed record InitialCondition
{
    private InitialCondition(double? periods, bool isExogenous = false) => (Periods, IsExogenous) = (periods, isExogenous);

    /// <summary>The process began long before the sample: m is infinite.</summary>
    public static InitialCondition Stationary { get; } = new(double.PositiveInfinity);

    /// <summary>The first observation is unrelated to the effects, and is not modelled. For random effects only.</summary>
    public static InitialCondition Exogenous { get; } = new(null, isExogenous: true);

    /// <summary>m is estimated, through <c>kappa</c> under random effects and through <c>c</c> under fixed effects.</summary>
    public static InitialCondition Estimated { get; } = new(periods: null);

    /// <summary>m, if it is given.</summary>
    internal double? Periods { get; }

    internal bool IsExogenous { get; }

    internal bool IsEstimated => Periods is null && !IsExogenous;

    internal bool IsFractional => Periods is double m && double.IsFinite(m) && !double.IsInteger(m);

    /// <summary>The process began this many periods (m) before the first observation. It need not be a whole number.</summary>
    /// <exception cref="BadInputException">It is negative or not a number.</exception>
    public static InitialCondition StartedBefore(double periods) => periods >= 0
        ? new(periods)
        : throw new BadInputException($"The process cannot begin {Phrase.Number(periods)} periods before the sample. Give an m of 0 or more.");

    /// <summary>"exogenous", "estimated", "stationary", or m.</summary>
    public override string ToString() => Periods switch
    {
        null => IsExogenous ? "exogenous" : "estimated",
        double.PositiveInfinity => "stationary",
        double m => Phrase.Number(m, 15),
    };
}
