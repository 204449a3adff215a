using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialPanel.Kernel;

/// <summary>
/// C += alpha A B on strided pieces of row-major arrays, in place. Tall blocks and the fronts of a sparse
/// factorization would otherwise have to be copied into Math.NET's column-major matrices for every product.
/// </summary>
internal static unsafe class PanelProduct
{
    private const int DepthPerPass = 128;
    private const int ColumnsPerPass = 256;

    /// <summary>A is rows x depth with entry (i, k) at a[i * aRow + k * aDepth]; B and C have contiguous rows.</summary>
    public static void Add(int rows, int columns, int depth, double alpha, double* a, long aRow, long aDepth, double* b, long bRow, double* c, long cRow)
    {
        for (int k = 0; k < depth; k += DepthPerPass)
        {
            for (int j = 0; j < columns; j += ColumnsPerPass)
            {
                var piece = new Piece(rows, Math.Min(ColumnsPerPass, columns - j), Math.Min(DepthPerPass, depth - k), alpha, a + (k * aDepth), aRow, aDepth, b + (k * bRow) + j, bRow, c + j, cRow);
                if (Vector512.IsHardwareAccelerated && piece.Columns >= WideLanes.Count)
                {
                    Add<WideLanes, Vector512<double>>(piece);
                }
                else if (piece.Columns >= NativeLanes.Count)
                {
                    Add<NativeLanes, Vector<double>>(piece);
                }
                else
                {
                    Add<SingleLane, double>(piece);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TLanes, T>(in Piece p)
        where TLanes : ILanes<T>
        where T : unmanaged
    {
        int lanes = TLanes.Count;
        T alpha = TLanes.Broadcast(p.Alpha);
        for (int i = 0; i < p.Rows; i += 4)
        {
            // A short last group repeats its last row; all loads of C precede its stores, so repeats are harmless.
            long i1 = Math.Min(i + 1, p.Rows - 1), i2 = Math.Min(i + 2, p.Rows - 1), i3 = Math.Min(i + 3, p.Rows - 1);
            long a1 = (i1 - i) * p.ARow, a2 = (i2 - i) * p.ARow, a3 = (i3 - i) * p.ARow;
            for (int j = 0, step; j < p.Columns; j += step)
            {
                // Two vectors a step. The second may overlap the first, so that no ragged end is left.
                int left = p.Columns - j;
                step = left <= 2 * lanes ? left : left < 3 * lanes ? lanes : 2 * lanes;
                int second = step - lanes;
                T s00 = default, s01 = default, s10 = default, s11 = default, s20 = default, s21 = default, s30 = default, s31 = default;
                double* a = p.A + (i * p.ARow), b = p.B + j;
                long aDepth = p.ADepth, bRow = p.BRow;
                for (int k = p.Depth; k > 0; k--, a += aDepth, b += bRow)
                {
                    T b0 = TLanes.Load(b), b1 = TLanes.Load(b + second), x = TLanes.Broadcast(*a);
                    s00 = TLanes.MultiplyAdd(x, b0, s00);
                    s01 = TLanes.MultiplyAdd(x, b1, s01);
                    x = TLanes.Broadcast(a[a1]);
                    s10 = TLanes.MultiplyAdd(x, b0, s10);
                    s11 = TLanes.MultiplyAdd(x, b1, s11);
                    x = TLanes.Broadcast(a[a2]);
                    s20 = TLanes.MultiplyAdd(x, b0, s20);
                    s21 = TLanes.MultiplyAdd(x, b1, s21);
                    x = TLanes.Broadcast(a[a3]);
                    s30 = TLanes.MultiplyAdd(x, b0, s30);
                    s31 = TLanes.MultiplyAdd(x, b1, s31);
                }

                double* c0 = p.C + (i * p.CRow) + j, c1 = p.C + (i1 * p.CRow) + j, c2 = p.C + (i2 * p.CRow) + j, c3 = p.C + (i3 * p.CRow) + j;
                s00 = TLanes.MultiplyAdd(alpha, s00, TLanes.Load(c0));
                s01 = TLanes.MultiplyAdd(alpha, s01, TLanes.Load(c0 + second));
                s10 = TLanes.MultiplyAdd(alpha, s10, TLanes.Load(c1));
                s11 = TLanes.MultiplyAdd(alpha, s11, TLanes.Load(c1 + second));
                s20 = TLanes.MultiplyAdd(alpha, s20, TLanes.Load(c2));
                s21 = TLanes.MultiplyAdd(alpha, s21, TLanes.Load(c2 + second));
                s30 = TLanes.MultiplyAdd(alpha, s30, TLanes.Load(c3));
                s31 = TLanes.MultiplyAdd(alpha, s31, TLanes.Load(c3 + second));
                TLanes.Store(s00, c0);
                TLanes.Store(s01, c0 + second);
                TLanes.Store(s10, c1);
                TLanes.Store(s11, c1 + second);
                TLanes.Store(s20, c2);
                TLanes.Store(s21, c2 + second);
                TLanes.Store(s30, c3);
                TLanes.Store(s31, c3 + second);
            }
        }
    }

    private readonly struct Piece(int rows, int columns, int depth, double alpha, double* a, long aRow, long aDepth, double* b, long bRow, double* c, long cRow)
    {
        public readonly int Rows = rows, Columns = columns, Depth = depth;
        public readonly double Alpha = alpha;
        public readonly double* A = a, B = b, C = c;
        public readonly long ARow = aRow, ADepth = aDepth, BRow = bRow, CRow = cRow;
    }
}
