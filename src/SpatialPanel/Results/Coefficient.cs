using System.Collections;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SpatialPanel;

/// <summary>An estimate with its large-sample normal inference. Everything but the estimate is null where there is no standard error, as at a boundary.</summary>
public sealed record Coefficient
{
    private readonly double criticalValue;

    internal Coefficient(string name, double estimate, double? stdError, double criticalValue) =>
        (Name, Estimate, StdError, this.criticalValue) = (name, estimate, stdError, criticalValue);

    /// <summary>The term as written, or a parameter's name such as <c>time_lag</c>.</summary>
    public string Name { get; internal init; }

    /// <summary>The point estimate.</summary>
    public double Estimate { get; }

    /// <summary>The standard error.</summary>
    public double? StdError { get; }

    /// <summary>The estimate over its standard error.</summary>
    public double? Z => StdError > 0 ? Estimate / StdError : null;

    /// <summary>The two-sided p-value for a true value of zero.</summary>
    public double? PValue => Z is double z ? SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2) : null;

    /// <summary>The lower end of the interval, at the fit's confidence level.</summary>
    public double? Lower => Percentiles?.Lower ?? Estimate - (criticalValue * StdError);

    /// <summary>The upper end of the interval.</summary>
    public double? Upper => Percentiles?.Upper ?? Estimate + (criticalValue * StdError);

    /// <summary>An interval from simulation, in place of the normal one.</summary>
    internal (double Lower, double Upper)? Percentiles { get; init; }

    internal static double CriticalValue(double confidenceLevel) => Normal.InvCDF(0, 1, (1 + confidenceLevel) / 2);
}

/// <summary>Coefficients in a fixed order, also found by name.</summary>
public sealed class CoefficientTable : IReadOnlyList<Coefficient>
{
    private readonly Coefficient[] rows;
    private readonly IdList names;

    internal CoefficientTable(IEnumerable<Coefficient> coefficients)
    {
        rows = [.. coefficients];
        names = new IdList(Array.ConvertAll(rows, row => row.Name));
    }

    /// <summary>The names, in order.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The number of coefficients.</summary>
    public int Count => rows.Length;

    /// <summary>The coefficient at a position.</summary>
    public Coefficient this[int index] => rows[index];

    /// <summary>The coefficient of that name.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public Coefficient this[string name] => rows[IndexOf(name)];

    /// <summary>Whether there is a coefficient of that name.</summary>
    public bool Contains(string name) => names.IndexOf(name) >= 0;

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)rows).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal int IndexOf(string name) => names.IndexOf(name) is >= 0 and int index
        ? index
        : throw new BadInputException($"There is no coefficient '{name}'. There are {Phrase.List(names, 15)}.") { Column = name };
}
