using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialPanel.Kernel;

/// <summary>
/// The one sparse inner loop: y_i = alpha Σ_j a_ij x_j + beta z_i + gamma u_i for rows of blocks, SIMD across the
/// columns. With x, y and z one block and a strictly triangular matrix, it is a triangular solve.
/// </summary>
internal static unsafe class RowSweep
{
    /// <summary>Sweeps rows from, from + step, ... up to but not including <paramref name="to"/>. z and u may be y, and are null when absent.</summary>
    public static void Run(int[] starts, int[] columns, double[] values, int from, int to, int step, double alpha, Block x, double beta, Block? z, double gamma, Block? u, Block y)
    {
        fixed (int* s = starts, c = columns)
        fixed (double* v = values, xs = x.Data, zs = z?.Data, us = u?.Data, ys = y.Data)
        {
            if (Vector512.IsHardwareAccelerated && x.Columns >= WideLanes.Count)
            {
                Run<WideLanes, Vector512<double>>(s, c, v, from, to, step, x.Columns, alpha, xs, beta, zs, gamma, us, ys);
            }
            else if (x.Columns >= NativeLanes.Count)
            {
                Run<NativeLanes, Vector<double>>(s, c, v, from, to, step, x.Columns, alpha, xs, beta, zs, gamma, us, ys);
            }
            else
            {
                Run<SingleLane, double>(s, c, v, from, to, step, x.Columns, alpha, xs, beta, zs, gamma, us, ys);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TLanes, T>(int* starts, int* columns, double* values, int from, int to, int step, long width, double alpha, double* x, double beta, double* z, double gamma, double* u, double* y)
        where TLanes : ILanes<T>
        where T : unmanaged
    {
        int lanes = TLanes.Count;
        T a = TLanes.Broadcast(alpha), b = TLanes.Broadcast(beta), g = TLanes.Broadcast(gamma);
        for (int i = from; i != to; i += step)
        {
            long first = starts[i], last = starts[i + 1];
            for (long j = 0; j < width;)
            {
                long left = width - j, at = (i * width) + j;
                double* source = x + j;
                T s0 = default, s1 = default;
                if (left >= 5 * lanes || left == 4 * lanes)
                {
                    T s2 = default, s3 = default;
                    for (long k = first; k < last; k++)
                    {
                        T weight = TLanes.Broadcast(values[k]);
                        double* row = source + (columns[k] * width);
                        s0 = TLanes.MultiplyAdd(weight, TLanes.Load(row), s0);
                        s1 = TLanes.MultiplyAdd(weight, TLanes.Load(row + lanes), s1);
                        s2 = TLanes.MultiplyAdd(weight, TLanes.Load(row + (2 * lanes)), s2);
                        s3 = TLanes.MultiplyAdd(weight, TLanes.Load(row + (3 * lanes)), s3);
                    }

                    TLanes.Store(Combine<TLanes, T>(a, s0, b, z, g, u, at), y + at);
                    TLanes.Store(Combine<TLanes, T>(a, s1, b, z, g, u, at + lanes), y + at + lanes);
                    TLanes.Store(Combine<TLanes, T>(a, s2, b, z, g, u, at + (2 * lanes)), y + at + (2 * lanes));
                    TLanes.Store(Combine<TLanes, T>(a, s3, b, z, g, u, at + (3 * lanes)), y + at + (3 * lanes));
                    j += 4 * lanes;
                }
                else if (left == lanes || (left > 2 * lanes && left < 3 * lanes))
                {
                    for (long k = first; k < last; k++)
                    {
                        s0 = TLanes.MultiplyAdd(TLanes.Broadcast(values[k]), TLanes.Load(source + (columns[k] * width)), s0);
                    }

                    TLanes.Store(Combine<TLanes, T>(a, s0, b, z, g, u, at), y + at);
                    j += lanes;
                }
                else
                {
                    // The second vector may overlap the first, so that no ragged end is left.
                    long second = Math.Min(left, 2 * lanes) - lanes;
                    for (long k = first; k < last; k++)
                    {
                        T weight = TLanes.Broadcast(values[k]);
                        double* row = source + (columns[k] * width);
                        s0 = TLanes.MultiplyAdd(weight, TLanes.Load(row), s0);
                        s1 = TLanes.MultiplyAdd(weight, TLanes.Load(row + second), s1);
                    }

                    s0 = Combine<TLanes, T>(a, s0, b, z, g, u, at);
                    s1 = Combine<TLanes, T>(a, s1, b, z, g, u, at + second);
                    TLanes.Store(s0, y + at);
                    TLanes.Store(s1, y + at + second);
                    j += second + lanes;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Combine<TLanes, T>(T alpha, T sum, T beta, double* z, T gamma, double* u, long at)
        where TLanes : ILanes<T>
        where T : unmanaged
    {
        T rest = z == null ? default : TLanes.MultiplyAdd(beta, TLanes.Load(z + at), default);
        if (u != null)
        {
            rest = TLanes.MultiplyAdd(gamma, TLanes.Load(u + at), rest);
        }

        return TLanes.MultiplyAdd(alpha, sum, rest);
    }
}
