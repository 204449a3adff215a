namespace SpatialPanel;

/// <summary>How the solver reached the estimate. A fit that did not converge throws, so every result has.</summary>
public sealed class Convergence
{
    internal Convergence(int starts, int iterations, double lastStep, IReadOnlyList<OtherSolution>? otherSolutions = null) =>
        (Starts, Iterations, LastStep, OtherSolutions) = (starts, iterations, lastStep, otherSolutions ?? []);

    /// <summary>How many starting points were tried; 0 for an estimator in closed form.</summary>
    public int Starts { get; }

    /// <summary>The iterations that led to the estimate.</summary>
    public int Iterations { get; }

    /// <summary>The largest change in a parameter that one more step would make.</summary>
    public double LastStep { get; }

    /// <summary>Other roots or local maxima that the search met.</summary>
    public IReadOnlyList<OtherSolution> OtherSolutions { get; }
}

/// <summary>A root or local maximum that was not chosen.</summary>
public sealed class OtherSolution
{
    internal OtherSolution(IEnumerable<(string Name, double Value)> parameters, string reason, double? objective = null)
    {
        Parameters = Keyed.Of(parameters, "parameter");
        (Reason, Objective) = (reason, objective);
    }

    /// <summary>The parameters that the search runs over, by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>Why it was passed over, such as "unstable root".</summary>
    public string Reason { get; }

    /// <summary>The objective there, for an estimator that has one.</summary>
    public double? Objective { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Phrase.List(Parameters.Select(parameter => $"{parameter.Key} {Phrase.Number(parameter.Value)}"), 6)} ({Reason}{(Objective is double value ? $", objective {Phrase.Number(value, 7)}" : "")})";
}
