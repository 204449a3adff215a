using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Kernel;

public static class KernelCases
{
    public static TheoryData<string> Kinds => ["asymmetric with islands", "small asymmetric", "queen", "binary rook", "groups", "dense"];

    internal static SpatialOperator Make(string kind) => (kind switch
    {
        "asymmetric with islands" => RandomWeights.Asymmetric(170, seed: 1, islands: 5),
        "small asymmetric" => RandomWeights.Asymmetric(23, seed: 2, neighbours: 2, islands: 2),
        "queen" => SpatialWeights.Lattice(13, 14).RowStandardize(),
        "binary rook" => SpatialWeights.Lattice(9, 19, Contiguity.Rook),
        "groups" => SpatialWeights.Groups([3, 5, 1, 7, 9, 11, 15, 60, 2]).RowStandardize(),
        _ => RandomWeights.Asymmetric(205, seed: 3, neighbours: 150),
    }).Operator();

    internal static Matrix<double> DenseFilter(this SpatialOperator w, double lambda) => Matrix<double>.Build.DenseIdentity(w.Size) - (lambda * w.Matrix.ToDense());
}
