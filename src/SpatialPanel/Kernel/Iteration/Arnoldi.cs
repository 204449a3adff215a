using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>The outer eigenvalues of a large operator, by Arnoldi's method with restarts.</summary>
internal static class Arnoldi
{
    private const int Steps = 40;
    private const int Restarts = 25;

    /// <summary>The eigenvalue that ranks highest, such as the largest in modulus, and a bound on its residual.</summary>
    public static (Complex Value, double Residual) Extreme(BlockOperator apply, int size, Func<Complex, double> rank, double tolerance = 1e-8)
    {
        var random = new RandomStream(0);
        Block start = Block.Create(size, 1, (_, _) => 1 + random.Normal());
        for (int restart = 1; ; restart++)
        {
            (List<Block> basis, Matrix<double> hessenberg, double remainder) = Expand(apply, start);
            var decomposition = hessenberg.Evd(Symmetricity.Asymmetric);
            int best = Enumerable.Range(0, basis.Count).MaxBy(k => rank(decomposition.EigenValues[k]));
            MathNet.Numerics.LinearAlgebra.Vector<double> ritz = decomposition.EigenVectors.Column(best).Normalize(2);
            double residual = remainder * Math.Abs(ritz[^1]);
            if (residual <= tolerance * decomposition.EigenValues[best].Magnitude || restart == Restarts)
            {
                return (decomposition.EigenValues[best], residual);
            }

            start = new Block(size, 1);
            for (int k = 0; k < basis.Count; k++)
            {
                start.Add(ritz[k], basis[k]);
            }
        }
    }

    private static (List<Block> Basis, Matrix<double> Hessenberg, double Remainder) Expand(BlockOperator apply, Block start)
    {
        List<Block> basis = [start.Scale(1 / Math.Sqrt(start.Dot(start)))];
        Matrix<double> h = Matrix<double>.Build.Dense(Steps, Steps);
        for (int k = 0; ; k++)
        {
            Work.ThrowIfCancelled();
            Block next = Block.Uninitialized(start.Rows, 1);
            apply(basis[k], next);
            double before = Math.Sqrt(next.Dot(next));
            for (int j = 0; j <= k; j++)
            {
                h[j, k] = basis[j].Dot(next);
                next.Add(-h[j, k], basis[j]);
            }

            double norm = Math.Sqrt(next.Dot(next));
            bool exhausted = norm <= 1e-10 * before || k + 1 == start.Rows;
            if (exhausted || k + 1 == Steps)
            {
                return (basis, h.SubMatrix(0, k + 1, 0, k + 1), exhausted ? 0 : norm);
            }

            h[k + 1, k] = norm;
            basis.Add(next.Scale(1 / norm));
        }
    }
}
