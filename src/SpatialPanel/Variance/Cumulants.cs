namespace SpatialPanel.Variance;

/// <summary>The second, third and fourth cumulants of the errors, estimated from residuals.</summary>
internal readonly record struct Cumulants(double Second, double Third, double Fourth)
{
    /// <summary>Fisher's unbiased k-statistics from at least four residuals whose mean has been removed.</summary>
    public static Cumulants OfCentred(ReadOnlySpan<double> residuals)
    {
        (double s2, double s3, double s4) = PowerSums(residuals);
        double t = residuals.Length;
        return new Cumulants(
            s2 / (t - 1),
            t * s3 / ((t - 1) * (t - 2)),
            ((t * (t + 1) * s4) - (3 * (t - 1) * s2 * s2)) / ((t - 1) * (t - 2) * (t - 3)));
    }

    /// <summary>
    /// For residuals K v of identically distributed v, undoing the shrinkage by the projection K. The sums are Σ K_aa²,
    /// Σ K_ab³ and Σ K_ab⁴. Where Σ K_ab³ vanishes, the third cumulant is not identified and is set to zero.
    /// </summary>
    public static Cumulants OfProjected(ReadOnlySpan<double> residuals, double sigma2, double diagonalSquares, double cubes, double fourthPowers)
    {
        (_, double s3, double s4) = PowerSums(residuals);
        return new Cumulants(sigma2, Math.Abs(cubes) > 1e-10 * fourthPowers ? s3 / cubes : 0, (s4 - (3 * sigma2 * sigma2 * diagonalSquares)) / fourthPowers);
    }

    private static (double Squares, double Cubes, double Fourths) PowerSums(ReadOnlySpan<double> values)
    {
        double squares = 0, cubes = 0, fourths = 0;
        foreach (double value in values)
        {
            double square = value * value;
            (squares, cubes, fourths) = (squares + square, cubes + (square * value), fourths + (square * square));
        }

        return (squares, cubes, fourths);
    }
}
