using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialPanel.Kernel;

/// <summary>
/// Loops over short rows, inlined. The order of <see cref="Dot"/>'s sum is fixed: the reductions of TensorPrimitives
/// may follow memory alignment, which would change last digits between runs.
/// </summary>
internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x), ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        Vector<double> sums = default;
        for (int k = 0; k < xs.Length; k++)
        {
            sums = Vector.MultiplyAddEstimate(xs[k], ys[k], sums);
        }

        double sum = Vector.Sum(sums);
        for (int k = xs.Length * Vector<double>.Count; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        return sum;
    }

    /// <summary>The sum, in a fixed order.</summary>
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>y += factor * x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int k = 0; k < xs.Length; k++)
        {
            ys[k] += factor * xs[k];
        }

        for (int k = xs.Length * Vector<double>.Count; k < x.Length; k++)
        {
            y[k] += factor * x[k];
        }
    }

    /// <summary>sums += x ∘ y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sums)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x), ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        Span<Vector<double>> totals = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (int k = 0; k < xs.Length; k++)
        {
            totals[k] += xs[k] * ys[k];
        }

        for (int k = xs.Length * Vector<double>.Count; k < x.Length; k++)
        {
            sums[k] += x[k] * y[k];
        }
    }
}
