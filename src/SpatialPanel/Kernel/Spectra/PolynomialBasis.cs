using System.Collections.Concurrent;
using System.Numerics;

namespace SpatialPanel.Kernel;

/// <summary>
/// Polynomials p_0..p_degree in which functions of W are expanded: Chebyshev's on [-radius, radius] when the spectrum
/// is real, else powers of z / radius. A function is given by its values at <see cref="Nodes"/>; it must be analytic
/// on that interval or disc, and real on the real line.
/// </summary>
internal sealed class PolynomialBasis
{
    private static readonly int[] Ladder = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384];
    private static readonly ConcurrentDictionary<(bool, int), Complex[]> Transforms = new();

    private readonly Complex[] transform;

    public PolynomialBasis(bool isChebyshev, double radius, int degree)
    {
        (IsChebyshev, Radius, Degree) = (isChebyshev, radius, degree);
        Nodes = [.. Enumerable.Range(0, degree + 1).Select(q => isChebyshev ? radius * Math.Cos(Angle(q)) : Complex.FromPolarCoordinates(radius, 2 * Angle(q)))];
        transform = Transforms.GetOrAdd((isChebyshev, degree), _ => MakeTransform());
    }

    public bool IsChebyshev { get; }

    public double Radius { get; }

    public int Degree { get; }

    public Complex[] Nodes { get; }

    /// <summary>The lowest degree at which f's expansion has died down to <paramref name="tolerance"/>; null if a singularity is too near.</summary>
    public static int? DegreeFor(bool isChebyshev, double radius, Func<Complex, Complex> f, double tolerance)
    {
        foreach (int degree in Ladder)
        {
            double[] c = new PolynomialBasis(isChebyshev, radius, degree).Coefficients(f);
            if (c[^2..].Max(Math.Abs) <= Math.Max(tolerance, 1e-14) * c.Max(Math.Abs) && c.All(double.IsFinite))
            {
                return degree;
            }
        }

        return null;
    }

    /// <summary>The next degree on the ladder of cached tables; null past its end.</summary>
    public static int? AtLeast(double degree) => Array.Find(Ladder, step => step >= degree) is > 0 and int found ? found : null;

    public double[] Coefficients(Func<Complex, Complex> f) => Coefficients([.. Nodes.Select(f)]);

    /// <summary>c such that Σ c_j p_j takes the given values at the nodes.</summary>
    public double[] Coefficients(Complex[] values)
    {
        var coefficients = new double[Degree + 1];
        for (int j = 0, at = 0; j <= Degree; j++)
        {
            foreach (Complex value in values)
            {
                coefficients[j] += (transform[at].Real * value.Real) - (transform[at].Imaginary * value.Imaginary);
                at++;
            }
        }

        return coefficients;
    }

    /// <summary>Weights w with Re Σ_q w_q f(node_q) = Σ_j c_j moments_j.</summary>
    public Complex[] Weights(ReadOnlySpan<double> moments)
    {
        var weights = new Complex[Degree + 1];
        for (int j = 0, at = 0; j <= Degree; j++)
        {
            for (int q = 0; q <= Degree; q++)
            {
                weights[q] += moments[j] * transform[at++];
            }
        }

        return weights;
    }

    private double Angle(int q) => Math.PI * (q + 0.5) / (Degree + 1);

    private Complex[] MakeTransform()
    {
        int count = Degree + 1;
        var entries = new Complex[count * count];
        for (int j = 0; j < count; j++)
        {
            for (int q = 0; q < count; q++)
            {
                // j times the node's angle, in half turns, reduced before it is rounded.
                double turns = j * ((2 * q) + 1) % (4 * count) / (2.0 * count);
                entries[(j * count) + q] = IsChebyshev
                    ? (j == 0 ? 1.0 : 2.0) * double.CosPi(turns) / count
                    : new Complex(double.CosPi(2 * turns), -double.SinPi(2 * turns)) / count;
            }
        }

        return entries;
    }
}
