using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The plain average of a coefficient or a multiplier over the units that have it, and its spread across them.</summary>
public sealed record MeanGroupEstimate
{
    internal MeanGroupEstimate(Multiplier mean, double[] values)
    {
        Array.Sort(values);
        (Estimate, SamplingStdError, Lower, Upper) = (mean.Estimate, mean.StdError, mean.Lower, mean.Upper);
        (Units, Minimum, Median, Maximum) = (values.Length, values[0], SortedArrayStatistics.Median(values), values[^1]);
        StandardDeviation = values.Length > 1 ? ArrayStatistics.StandardDeviation(values) : null;
    }

    /// <summary>The average.</summary>
    public double Estimate { get; }

    /// <summary>The standard deviation over the root of the number of units: the error for the mean of a population of random coefficients.</summary>
    public double? DispersionStdError => StandardDeviation / Math.Sqrt(Units);

    /// <summary>The error for the mean of these very units, with the covariances between them.</summary>
    public double? SamplingStdError { get; }

    /// <summary>The lower end of the interval for the mean of these very units.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of that interval.</summary>
    public double? Upper { get; }

    /// <summary>The number of units in the average.</summary>
    public int Units { get; }

    /// <summary>The standard deviation across units, with divisor N - 1.</summary>
    public double? StandardDeviation { get; }

    /// <summary>The smallest of the units' estimates.</summary>
    public double Minimum { get; }

    /// <summary>Their median.</summary>
    public double Median { get; }

    /// <summary>The largest.</summary>
    public double Maximum { get; }

    /// <summary>Adds these numbers to an object, which it returns.</summary>
    internal JsonObject ToJson(JsonObject json)
    {
        (json["estimate"], json["se_dispersion"], json["se_sampling"]) = (Estimate, Json.Number(DispersionStdError), SamplingStdError);
        (json["lower"], json["upper"], json["units"]) = (Lower, Upper, Units);
        (json["sd"], json["min"], json["median"], json["max"]) = (Json.Number(StandardDeviation), Minimum, Median, Maximum);
        return json;
    }
}
