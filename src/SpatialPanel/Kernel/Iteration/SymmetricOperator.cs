using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace SpatialPanel.Kernel;

/// <summary>A positive semidefinite operator A, known by its products, and smooth functions of it such as roots.</summary>
internal sealed class SymmetricOperator(int size, RecurrenceStep step)
{
    private const int AlwaysDecomposed = 100;
    private const int LargestDecomposed = 2_000;
    private const int LargestStored = 600;
    private const int HighestDegree = 4_000;

    private ChebyshevInterval? spectrum;
    private Evd<double>? decomposition;

    /// <summary>
    /// The extreme Ritz values of Lanczos's method, with a margin. An eigenvalue below the interval only slows a series
    /// down, since the singularity that sets its degree lies further out still.
    /// </summary>
    public ChebyshevInterval Spectrum => spectrum ??= BoundSpectrum();

    public static SymmetricOperator Of(int size, Func<Block, Block> apply) => new(size, (x, y, alpha) => y.Scale(-1).Add(alpha, apply(x)));

    /// <summary>(shift I + slope A)'(shift I + slope A), without forming it: hubs would make it dense.</summary>
    public static RecurrenceStep Squared(CsrMatrix a, CsrMatrix transpose, double shift, double slope) => (x, y, alpha) =>
    {
        using ScratchLease lease = Block.Rent(x.Rows, x.Columns, out Block half);
        a.Multiply(x, half, slope, shift, x);
        transpose.Multiply(half, y, alpha * slope, alpha * shift, half, -1, y);
    };

    /// <summary>f(A), for an f that is analytic to the right of <paramref name="singularity"/>, which is at most zero.</summary>
    public LinearMap Function(Func<double, double> f, double singularity, double tolerance)
    {
        int degree = size <= AlwaysDecomposed ? int.MaxValue : Spectrum.DegreeFor(singularity, tolerance);
        if (size <= LargestDecomposed && degree > Math.Min(2 * size, HighestDegree))
        {
            return LinearMap.Stored(Decomposed(f));
        }

        if (degree > HighestDegree)
        {
            throw new NoSolutionException("The error covariance is too close to singular for its root to be taken: a spatial parameter is at the edge of its range. Try a simpler model, or other weights.");
        }

        double[] values = [.. Spectrum.Nodes(degree + 1).Select(f)];
        double[] coefficients = new Block(1, degree + 1).AddProduct(1, new Block(1, degree + 1, values), ChebyshevInterval.Transform(degree + 1)).Data;
        Block Series(Block x)
        {
            Block sum = x.Copy().Scale(coefficients[0]);
            Spectrum.Recur(step, x, degree, (j, _, term) => sum.Add(coefficients[j], term));
            return sum;
        }

        return size <= LargestStored ? LinearMap.Stored(Series(Identity())) : LinearMap.Symmetric(Series);
    }

    private Block Identity() => Block.Create(size, size, (i, j) => i == j ? 1 : 0);

    private Block Times(Block x)
    {
        var image = new Block(x.Rows, x.Columns);
        step(x, image, 1);
        return image;
    }

    private Block Decomposed(Func<double, double> f)
    {
        decomposition ??= Dense.Symmetrized(Times(Identity()).ToMatrix()).Evd(Symmetricity.Symmetric);
        var vectors = new Block(size, size, decomposition.EigenVectors.ToColumnMajorArray());
        return Block.FromMatrix(vectors.Cross(vectors.Copy().ScaleRows([.. decomposition.EigenValues.Select(value => f(value.Real))])));
    }

    private ChebyshevInterval BoundSpectrum()
    {
        var random = new RandomStream(0, 3);
        Block current = Block.Create(size, 1, (_, _) => random.Uniform(-1, 1)), next = new(size, 1);
        current.Scale(1 / Math.Sqrt(current.Dot(current)));
        List<double> diagonal = [], beside = [];
        double lowestBefore = double.PositiveInfinity;
        for (int check = 20; ;)
        {
            Work.ThrowIfCancelled();
            step(current, next, 1);
            diagonal.Add(current.Dot(next));
            next.Add(-diagonal[^1], current);
            beside.Add(Math.Sqrt(next.Dot(next)));
            bool exhausted = !(beside[^1] > 1e-8 * diagonal.Max());
            if (exhausted || diagonal.Count == check)
            {
                double[] ritz = [.. Matrix<double>.Build.Dense(diagonal.Count, diagonal.Count, (i, j) => i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0)
                    .Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
                if (exhausted || check > 300 || lowestBefore - ritz.Min() < (0.1 * ritz.Min()) + (1e-6 * ritz.Max()))
                {
                    return new ChebyshevInterval(Math.Max(0, 0.85 * ritz.Min()), 1.03 * ritz.Max());
                }

                (lowestBefore, check) = (ritz.Min(), 2 * check);
            }

            (current, next) = (next.Scale(1 / beside[^1]), current.Scale(beside[^1]));
        }
    }
}
