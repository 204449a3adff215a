using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Support;

/// <summary>Agreement of whole arrays, relative to max(1, largest expected entry).</summary>
internal static class Closeness
{
    public static void ShouldBeCloseTo(this IEnumerable<double> actual, IEnumerable<double> expected, double tolerance = 1e-11)
    {
        double[] got = [.. actual], wanted = [.. expected];
        got.Length.Should().Be(wanted.Length);
        got.Should().NotContain(double.NaN);
        got.Zip(wanted, (a, b) => Math.Abs(a - b)).Max().Should().BeLessThan(tolerance * Math.Max(1, wanted.Max(Math.Abs)));
    }

    public static void ShouldBeCloseTo(this Matrix<double> actual, Matrix<double> expected, double tolerance = 1e-11) =>
        actual.ToRowMajorArray().ShouldBeCloseTo(expected.ToRowMajorArray(), tolerance);

    public static void ShouldBeCloseTo(this Block actual, Matrix<double> expected, double tolerance = 1e-11) =>
        actual.Data.ShouldBeCloseTo(expected.ToRowMajorArray(), tolerance);
}
