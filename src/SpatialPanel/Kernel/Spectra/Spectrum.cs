using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>What is known of W's eigenvalues, each fact computed when first needed.</summary>
internal sealed class Spectrum(CsrMatrix w, Func<Graph> graph)
{
    /// <summary>The largest connected part that is decomposed densely.</summary>
    public const int LargestDense = 500;

    private readonly Cache cache = new();

    /// <summary>D^½ W D^-½ if some diagonal D makes that symmetric, as for row-standardised contiguity; else null.</summary>
    public CsrMatrix? Symmetrized => cache.Get(nameof(Symmetrized), Symmetrize);

    public bool IsReal => Symmetrized is not null;

    /// <summary>An upper bound on the spectral radius, exact when the rows have one sum.</summary>
    public double RadiusBound => cache.Get(nameof(RadiusBound), BoundRadius);

    /// <summary>The sum of the cubed sizes of the connected parts: the cost of <see cref="Eigenvalues"/>.</summary>
    public double DecompositionCost => cache.Get(nameof(DecompositionCost), () => graph().Components.Sum(part => 300 + Math.Pow(part.Length, 3)));

    /// <summary>All eigenvalues, or null if a connected part is too large for that.</summary>
    public Complex[]? Eigenvalues => cache.Get(nameof(Eigenvalues), () => graph().LargestComponent <= LargestDense ? Decompose() : null);

    /// <summary>1 / (smallest real eigenvalue): I - λW is invertible from here up to <see cref="Upper"/>. May be infinite.</summary>
    public double Lower => cache.Get(nameof(Lower), () => -1 / Outermost(-1));

    /// <summary>1 / (largest real eigenvalue). May be infinite.</summary>
    public double Upper => cache.Get(nameof(Upper), () => 1 / (HasUniformRows() ? RadiusBound : Outermost(1)));

    /// <summary>The spectral radius.</summary>
    public double Radius => cache.Get(nameof(Radius), () => HasUniformRows()
        ? RadiusBound
        : Eigenvalues?.Max(value => value.Magnitude) ?? Math.Min(RadiusBound, Arnoldi.Extreme(Apply, w.Size, value => value.Magnitude).Value.Magnitude));

    /// <summary>Whether λ lies in the interval around 0 on which I - λW is invertible. Needs no eigenvalue for ordinary λ.</summary>
    public bool Admits(double lambda)
    {
        const double Inside = 1 - 1e-9;
        return Math.Abs(lambda) * RadiusBound < Inside || (lambda > 0 ? lambda < Upper * Inside : lambda > Lower * Inside);
    }

    private void Apply(Block x, Block y) => (Symmetrized ?? w).Multiply(x, y);

    // The largest of side * (real eigenvalue). For a large W, the outermost real part plus its residual errs on the safe side.
    private double Outermost(int side)
    {
        if (Eigenvalues is { } all)
        {
            return all.Where(value => Math.Abs(value.Imaginary) <= 1e-7 * RadiusBound).Select(value => side * value.Real).Append(0).Max() is > 0 and double outermost ? outermost : 0;
        }

        (Complex estimate, double residual) = Arnoldi.Extreme(Apply, w.Size, value => side * value.Real, 1e-4);
        return Math.Clamp((side * estimate.Real) + residual, 0, RadiusBound);
    }

    // Non-negative rows with one sum, none of which leads to an island: that sum is the largest eigenvalue.
    private bool HasUniformRows() => cache.Get(nameof(HasUniformRows), () =>
    {
        double[] sums = w.RowSums();
        double largest = sums.Max();
        return (w.Count == 0 || TensorPrimitives.Min(w.Values) >= 0) && (!sums.Contains(0) || Array.TrueForAll(w.Columns, unit => sums[unit] > 0))
            && Array.TrueForAll(sums, sum => sum == 0 || largest - sum <= 1e-12 * largest);
    });

    // Collatz and Wielandt: the radius of |W| is at most max_i (|W| x)_i / x_i for every positive x.
    private double BoundRadius()
    {
        double bound = w.RowSums(absolute: true).Max();
        if (bound == 0 || HasUniformRows())
        {
            return Math.Abs(bound - 1) < 1e-12 ? 1 : bound;
        }

        CsrMatrix absolute = w.Map((_, _, value) => Math.Abs(value));
        Block x = Block.Create(w.Size, 1, (_, _) => 1), image = Block.Uninitialized(w.Size, 1);
        for (int step = 0; step < 40 && bound > 0; step++)
        {
            absolute.Multiply(x, image);
            double largest = 0;
            for (int i = 0; i < w.Size; i++)
            {
                largest = Math.Max(largest, image.Data[i] / x.Data[i]);
            }

            bound = Math.Min(bound, largest);
            x.Scale(0.25).Add(0.75 / bound, image);
        }

        return bound;
    }

    private CsrMatrix? Symmetrize()
    {
        if (!w.HasSymmetricPattern)
        {
            return null;
        }

        double[] mirrored = SparseAlgebra.Transpose(w).Values;

        // d_i w_ij = d_j w_ji fixes d along a spanning tree; every other link must agree.
        var scale = new double[w.Size];
        var queue = new Queue<int>();
        for (int root = 0; root < w.Size; root++)
        {
            if (scale[root] == 0)
            {
                scale[root] = 1;
                queue.Enqueue(root);
            }

            while (queue.TryDequeue(out int i))
            {
                for (int k = w.Starts[i]; k < w.Starts[i + 1]; k++)
                {
                    double implied = scale[i] * w.Values[k] / mirrored[k];
                    ref double known = ref scale[w.Columns[k]];
                    if (!(implied > 0 && double.IsFinite(implied)) || (known != 0 && Math.Abs(implied - known) > 1e-11 * known))
                    {
                        return null;
                    }

                    if (known == 0)
                    {
                        known = implied;
                        queue.Enqueue(w.Columns[k]);
                    }
                }
            }
        }

        TensorPrimitives.Multiply(mirrored, w.Values, mirrored);
        TensorPrimitives.Sqrt<double>(mirrored, mirrored);
        TensorPrimitives.CopySign<double>(mirrored, w.Values, mirrored);
        return w.WithValues(mirrored);
    }

    private Complex[] Decompose()
    {
        CsrMatrix matrix = Symmetrized ?? w;
        List<Complex> values = [];
        foreach (int[] part in graph().Components)
        {
            Work.ThrowIfCancelled();
            Matrix<double> dense = Matrix<double>.Build.Dense(part.Length, part.Length, (i, j) => matrix[part[i], part[j]]);
            values.AddRange(dense.Evd(matrix == w ? Symmetricity.Asymmetric : Symmetricity.Symmetric).EigenValues);
        }

        return [.. values];
    }
}
