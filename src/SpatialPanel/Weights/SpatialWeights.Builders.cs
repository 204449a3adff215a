using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel;

/// <summary>When two areas count as neighbours.</summary>
public enum Contiguity
{
    /// <summary>They share a point.</summary>
    Queen,

    /// <summary>They share an edge of positive length.</summary>
    Rook,
}

public sealed partial class SpatialWeights
{
    /// <summary>Copies a dense or sparse square matrix.</summary>
    /// <param name="matrix">The weights.</param>
    /// <param name="ids">The unit of each row; by default 1 to n.</param>
    public static SpatialWeights FromMatrix(Matrix<double> matrix, IReadOnlyList<string>? ids = null) => new(
        ids is null ? IdList.Numbered(matrix.RowCount) : new IdList([.. ids]),
        CsrMatrix.FromEntries(matrix.RowCount, matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0)));

    /// <summary>Binary contiguity on a grid, with the units numbered from 1 row by row.</summary>
    public static SpatialWeights Lattice(int rows, int columns, Contiguity contiguity = Contiguity.Queen) => new(
        IdList.Numbered(rows * columns),
        CsrMatrix.FromEntries(rows * columns, LatticeLinks(rows, columns, contiguity)));

    /// <summary>Consecutive groups of the given sizes, with the units numbered from 1. Everyone in a group is linked with weight one.</summary>
    public static SpatialWeights Groups(IReadOnlyList<int> sizes)
    {
        List<(int, int, double)> links = [];
        int first = 0;
        foreach (int size in sizes)
        {
            links.AddRange(from i in Enumerable.Range(first, size) from j in Enumerable.Range(first, size) where i != j select (i, j, 1.0));
            first += size;
        }

        return new SpatialWeights(IdList.Numbered(first), CsrMatrix.FromEntries(first, links));
    }

    private static IEnumerable<(int, int, double)> LatticeLinks(int rows, int columns, Contiguity contiguity)
    {
        for (int unit = 0; unit < rows * columns; unit++)
        {
            (int row, int column) = Math.DivRem(unit, columns);
            for (int r = Math.Max(0, row - 1); r <= Math.Min(rows - 1, row + 1); r++)
            {
                for (int c = Math.Max(0, column - 1); c <= Math.Min(columns - 1, column + 1); c++)
                {
                    if ((r != row) != (c != column) || (r != row && contiguity == Contiguity.Queen))
                    {
                        yield return (unit, (r * columns) + c, 1);
                    }
                }
            }
        }
    }
}
