using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The leading principal components of a slowly changing block, by subspace iteration from the last answer.</summary>
internal sealed class LeadingComponents(int count)
{
    private const int Spare = 3;

    private Matrix<double>? basis;

    /// <summary>Σ V' of Z = U Σ V', a row for each component.</summary>
    public Block Of(Block z)
    {
        var random = new RandomStream(0);
        int most = basis is null ? 300 : 10;
        Matrix<double> image = basis ?? Matrix<double>.Build.Dense(z.Columns, Math.Min(count + Spare, Math.Min(z.Rows, z.Columns)), (_, _) => random.Normal());
        for (int step = 1; ; step++)
        {
            Work.ThrowIfCancelled();
            Matrix<double> v = image.QR(QRMethod.Thin).Q;
            image = z.Cross(z.Times(v));
            (double[] values, Matrix<double> rotation) = Descending(v.TransposeThisAndMultiply(image));
            (v, image) = (v * rotation, image * rotation);
            if (step == most || Enumerable.Range(0, count).All(k => (image.Column(k) - (values[k] * v.Column(k))).L2Norm() <= 1e-12 * values[k]))
            {
                basis = image;
                return Block.Create(count, z.Columns, (k, t) => Math.Sqrt(Math.Max(0, values[k])) * v[t, k]);
            }
        }
    }

    /// <summary>The eigenvalues of a symmetric matrix from the largest down, with their vectors.</summary>
    public static (double[] Values, Matrix<double> Vectors) Descending(Matrix<double> a)
    {
        Evd<double> decomposition = Dense.Symmetrized(a).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, a.RowCount).OrderByDescending(k => decomposition.EigenValues[k].Real)];
        return ([.. order.Select(k => decomposition.EigenValues[k].Real)], Dense.Select(decomposition.EigenVectors, [.. Enumerable.Range(0, a.RowCount)], order));
    }

    /// <summary>For each factor, the sign that makes its largest loading in absolute value positive.</summary>
    public static double[] Signs(Block loadings) => [.. Enumerable.Range(0, loadings.Columns).Select(k => loadings.Column(k).MaxBy(Math.Abs) < 0 ? -1.0 : 1)];
}
