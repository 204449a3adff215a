using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Results;

/// <summary>The covariance of the coefficients, which may be too large to hold whole.</summary>
internal interface ICovariance
{
    /// <summary>Null for a coefficient without a standard error.</summary>
    double? Variance(int index);

    /// <summary>The block of the given coefficients. Those without a standard error have zero rows and columns.</summary>
    Matrix<double> Select(IReadOnlyList<int> indices);
}

/// <summary>A covariance held whole; the coefficients in <paramref name="held"/> are treated as fixed.</summary>
internal sealed class DenseCovariance(Matrix<double> matrix, IReadOnlyCollection<int>? held = null) : ICovariance
{
    public double? Variance(int index) => held?.Contains(index) == true ? null : matrix[index, index];

    public Matrix<double> Select(IReadOnlyList<int> indices) =>
        Dense.Select(matrix, indices, indices).MapIndexed((i, j, value) => Variance(indices[i]) is null || Variance(indices[j]) is null ? 0 : value);
}
