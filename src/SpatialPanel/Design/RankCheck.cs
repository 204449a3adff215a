using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Design;

/// <summary>Names the regressor that the effects absorb or that others explain.</summary>
internal static class RankCheck
{
    /// <param name="gram">Cross-products of the columns after the effects are removed.</param>
    /// <param name="names">The columns' names.</param>
    /// <param name="originalSquares">Their sums of squares before the effects are removed.</param>
    /// <param name="effects">What was removed, such as "the unit effects"; null if nothing was.</param>
    public static void Require(Matrix<double> gram, IReadOnlyList<string> names, IReadOnlyList<double> originalSquares, string? effects)
    {
        if (Dense.FirstDependentColumn(gram, originalSquares) is not (int column, int[] dependsOn))
        {
            return;
        }

        string fault = dependsOn.Length > 0
            ? $"is a linear combination of {Phrase.List(dependsOn.Select(other => names[other]))}{(effects is null ? "" : $" and {effects}")}. Drop one of them"
            : effects is null || originalSquares[column] == 0 ? "is zero throughout the fitted periods. Drop it"
            : $"is absorbed by {effects}: it has no variation beyond them. Drop it, or choose other effects";
        throw new BadInputException($"The term {names[column]} {fault}.") { Column = names[column] };
    }
}
