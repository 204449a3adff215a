using System.Runtime.CompilerServices;

namespace SpatialPanel.Kernel;

/// <summary>A = L D U and the matching entries of its inverse, front by front (Duff and Reid 1983; Erisman and Tinney 1975).</summary>
internal static unsafe class Multifrontal
{
    /// <summary>Overwrites the matrix with its factors; L and U have unit diagonals.</summary>
    public static void Factor(SparseAnalysis analysis, Triangles matrix)
    {
        SparseAnalysis.Layout layout = analysis.Structure;
        var local = new int[analysis.Order.Length];
        var waiting = new Stack<(Front Front, int Offset)>();
        double[] dense = [], updates = [];
        int top = 0;
        for (int index = 0; index < layout.Fronts.Length - 1; index++)
        {
            var front = new Front(analysis.Starts, layout, index);
            int size = front.Size, pivots = front.Pivots, border = size - pivots;
            Reserve(ref dense, size * size);
            dense.AsSpan(0, size * size).Clear();
            matrix.Load(front, dense);
            front.Locate(local);
            while (waiting.TryPeek(out (Front Front, int Offset) child) && child.Front.Border[0] < front.First + pivots)
            {
                top = waiting.Pop().Offset;
                AddUpdate(updates.AsSpan(top), child.Front.Border, local, dense, size);
            }

            Eliminate(dense, size, pivots);
            matrix.Store(front, dense);
            if (border > 0)
            {
                Reserve(ref updates, top + (border * border));
                waiting.Push((front, top));
                for (int i = pivots; i < size; i++, top += border)
                {
                    dense.AsSpan((i * size) + pivots, border).CopyTo(updates.AsSpan(top));
                }
            }
        }
    }

    /// <summary>The inverse on the pattern of the factors, from the last front to the first.</summary>
    public static Triangles Invert(SparseAnalysis analysis, Triangles factors)
    {
        SparseAnalysis.Layout layout = analysis.Structure;
        var inverse = new Triangles(analysis);
        var local = new int[analysis.Order.Length];
        var ancestors = new Stack<(Front Front, int Offset)>();
        int[] unclaimed = CountChildren(analysis.Starts, layout);
        double[] dense = [], kept = [], z = [];
        int top = 0;
        for (int index = layout.Fronts.Length - 2; index >= 0; index--)
        {
            var front = new Front(analysis.Starts, layout, index);
            int size = front.Size, pivots = front.Pivots;
            Reserve(ref dense, size * size);
            Reserve(ref z, size * size);
            z.AsSpan(0, size * size).Clear();
            if (size > pivots)
            {
                // The border's own block of the inverse lies inside the parent's front.
                (Front parent, int offset) = ancestors.Peek();
                parent.Locate(local);
                int row = pivots, parentSize = parent.Size;
                foreach (int step in front.Border)
                {
                    ReadOnlySpan<double> source = kept.AsSpan(offset + (local[step] * parentSize), parentSize);
                    int at = (row++ * size) + pivots;
                    foreach (int column in front.Border)
                    {
                        z[at++] = source[local[column]];
                    }
                }

                if (--unclaimed[parent.First] == 0)
                {
                    top = ancestors.Pop().Offset;
                }
            }

            factors.Load(front, dense);
            InvertFront(dense, z, size, pivots);
            inverse.Store(front, z);
            if (unclaimed[front.First] > 0)
            {
                Reserve(ref kept, top + (size * size));
                z.AsSpan(0, size * size).CopyTo(kept.AsSpan(top));
                ancestors.Push((front, top));
                top += size * size;
            }
        }

        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUpdate(ReadOnlySpan<double> update, ReadOnlySpan<int> steps, int[] local, double[] front, int size)
    {
        // The last steps of a child usually lie side by side in its parent.
        int run = steps.Length - 1;
        while (run > 0 && local[steps[run - 1]] + 1 == local[steps[run]])
        {
            run--;
        }

        for (int i = 0; i < steps.Length; i++)
        {
            Span<double> target = front.AsSpan(local[steps[i]] * size, size);
            ReadOnlySpan<double> source = update.Slice(i * steps.Length, steps.Length);
            for (int j = 0; j < run; j++)
            {
                target[local[steps[j]]] += source[j];
            }

            Spans.AddScaled(1, source[run..], target[local[steps[run]]..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(double[] front, int size, int pivots)
    {
        for (int i = 1; i < size; i++)
        {
            // Pivot rows are finished here; border rows only as far as their part of L.
            Span<double> row = front.AsSpan(i * size, i < pivots ? size : pivots);
            for (int p = 0; p < Math.Min(i, pivots); p++)
            {
                row[p] /= front[(p * size) + p];
                Spans.AddScaled(-row[p], front.AsSpan((p * size) + p + 1, row.Length - p - 1), row[(p + 1)..]);
            }
        }

        Subtract(size - pivots, size - pivots, pivots, size, front, pivots * size, front, pivots, front, (pivots * size) + pivots);
        for (int p = 0; p < pivots; p++)
        {
            double reciprocal = 1 / front[(p * size) + p];
            foreach (ref double entry in front.AsSpan((p * size) + p + 1, size - p - 1))
            {
                entry *= reciprocal;
            }
        }
    }

    // Z L = U⁻¹D⁻¹ gives the border rows of the pivot columns; U Z = D⁻¹L⁻¹ then gives the pivot rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InvertFront(double[] factors, double[] z, int size, int pivots)
    {
        int border = size - pivots;
        for (int p = 0; p < pivots; p++)
        {
            z[(p * size) + p] = 1 / factors[(p * size) + p];
        }

        Subtract(border, pivots, border, size, z, (pivots * size) + pivots, factors, pivots * size, z, pivots * size);
        for (int i = 1; i < size; i++)
        {
            for (int p = Math.Min(i, pivots - 1); p > 0; p--)
            {
                Spans.AddScaled(-z[(i * size) + p], factors.AsSpan(p * size, p), z.AsSpan(i * size, p));
            }
        }

        Subtract(pivots, size, border, size, factors, pivots, z, pivots * size, z, 0);
        for (int p = pivots - 2; p >= 0; p--)
        {
            for (int k = p + 1; k < pivots; k++)
            {
                Spans.AddScaled(-factors[(p * size) + k], z.AsSpan(k * size, size), z.AsSpan(p * size, size));
            }
        }
    }

    // C -= A B for pieces of arrays that share one row length.
    private static void Subtract(int rows, int columns, int depth, int stride, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt)
    {
        fixed (double* left = a, right = b, result = c)
        {
            if ((long)rows * columns * depth < 2_000_000)
            {
                PanelProduct.Add(rows, columns, depth, -1, left + aAt, stride, 1, right + bAt, stride, result + cAt, stride);
            }
            else
            {
                SubtractInParallel(rows, columns, depth, stride, left + aAt, right + bAt, result + cAt);
            }
        }
    }

    private static void SubtractInParallel(int rows, int columns, int depth, long stride, double* a, double* b, double* c) =>
        Work.For((rows + 15) / 16, 2L * columns * depth, (from, to) =>
            PanelProduct.Add(Math.Min(rows, to * 16) - (from * 16), columns, depth, -1, a + (from * 16 * stride), stride, 1, b, stride, c + (from * 16 * stride), stride));

    // Indexed by a front's first step.
    private static int[] CountChildren(int[] starts, SparseAnalysis.Layout layout)
    {
        var children = new int[starts.Length];
        for (int index = 0; index < layout.Fronts.Length - 1; index++)
        {
            if (new Front(starts, layout, index).Border is [int parentStep, ..])
            {
                int found = Array.BinarySearch(layout.Fronts, parentStep);
                children[layout.Fronts[found >= 0 ? found : ~found - 1]]++;
            }
        }

        return children;
    }

    private static void Reserve(ref double[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, (int)Math.Min(Array.MaxLength, length * 3L / 2));
        }
    }
}
