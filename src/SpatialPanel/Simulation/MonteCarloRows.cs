namespace SpatialPanel.Simulation;

/// <summary>A figure from a simulation.</summary>
/// <param name="Value">The figure.</param>
/// <param name="SimulationError">Its standard error over replications; NaN if there is only one.</param>
public readonly record struct MonteCarloFigure(double Value, double SimulationError)
{
    internal static MonteCarloFigure? MeanOf(IEnumerable<double?> values) => values.OfType<double>().ToArray() is { Length: > 0 } present ? MeanOf(present) : null;

    internal static MonteCarloFigure MeanOf(double[] values)
    {
        double mean = values.Average();
        return new(mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1) / values.Length));
    }
}

/// <summary>How one method estimated one parameter, over the replications in which it did not fail.</summary>
public sealed class MonteCarloEstimate
{
    internal MonteCarloEstimate(string method, string name, PooledEstimate[] draws)
    {
        (Method, Name, Replications, Truth) = (method, name, draws.Length, draws.Average(draw => draw.Truth));
        Bias = MonteCarloFigure.MeanOf(Array.ConvertAll(draws, draw => draw.Error));
        double bias = Bias.Value, correction = draws.Length / (draws.Length - 1.0);
        StandardDeviation = RootOfMean(Array.ConvertAll(draws, draw => correction * (draw.SquaredError - (2 * bias * draw.Error) + (bias * bias))));
        RootMeanSquaredError = RootOfMean(Array.ConvertAll(draws, draw => draw.SquaredError));
        MeanStdError = MonteCarloFigure.MeanOf(draws.Select(draw => draw.StdError));
        Coverage = MonteCarloFigure.MeanOf(draws.Select(draw => draw.Covered));
        WithoutStdError = draws.Count(draw => draw.StdError is null);
    }

    /// <summary>The method's name.</summary>
    public string Method { get; }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The replications that gave an estimate.</summary>
    public int Replications { get; }

    /// <summary>The mean true value.</summary>
    public double Truth { get; }

    /// <summary>The mean of estimate minus truth.</summary>
    public MonteCarloFigure Bias { get; }

    /// <summary>The standard deviation of estimate minus truth.</summary>
    public MonteCarloFigure StandardDeviation { get; }

    /// <summary>The root of the mean squared error.</summary>
    public MonteCarloFigure RootMeanSquaredError { get; }

    /// <summary>The mean reported standard error; null if there never was one.</summary>
    public MonteCarloFigure? MeanStdError { get; }

    /// <summary>The share of reported intervals that hold the truth; null if there never was one.</summary>
    public MonteCarloFigure? Coverage { get; }

    /// <summary>The replications with an estimate but no standard error, as at a boundary.</summary>
    public int WithoutStdError { get; }

    // The delta method carries the error of a mean square over to its root.
    private static MonteCarloFigure RootOfMean(double[] squares)
    {
        (double mean, double error) = MonteCarloFigure.MeanOf(squares);
        double root = Math.Sqrt(Math.Max(0, mean));
        return new(root, root > 0 ? error / (2 * root) : 0);
    }
}

/// <summary>How often something happened under one method: a test's size or power, for instance.</summary>
public sealed class MonteCarloRate
{
    internal MonteCarloRate(string method, string name, double[] shares) => (Method, Name, Replications, Rate) = (method, name, shares.Length, MonteCarloFigure.MeanOf(shares));

    /// <summary>The method's name.</summary>
    public string Method { get; }

    /// <summary>The event's name.</summary>
    public string Name { get; }

    /// <summary>The replications in which it was observed to happen or not.</summary>
    public int Replications { get; }

    /// <summary>The share in which it happened.</summary>
    public MonteCarloFigure Rate { get; }
}
