using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Weights;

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
    /// <exception cref="BadInputException">The matrix is not square or not finite, or there is not one distinct id for each row.</exception>
    public static SpatialWeights FromMatrix(Matrix<double> matrix, IReadOnlyList<string>? ids = null)
    {
        if (matrix is null || matrix.RowCount != matrix.ColumnCount || matrix.RowCount == 0)
        {
            throw new BadInputException($"W must be a square matrix with a row for each unit; this one is {(matrix is null ? "null" : $"{matrix.RowCount} by {matrix.ColumnCount}")}.");
        }

        WeightsLimits.Require(matrix.RowCount, 0, "Use fewer units.");
        var w = new SpatialWeights(
            ids is null ? IdList.Numbered(matrix.RowCount) : UnitNames.Checked(ids, matrix.RowCount),
            CsrMatrix.FromEntries(matrix.RowCount, matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0)),
            origin: ids is null ? WeightsOrigin.Numbered : WeightsOrigin.Named);
        return Array.FindIndex(w.Matrix.Values, value => !double.IsFinite(value)) is >= 0 and int at ? throw w.Fault(at, "but weights must be finite. Use 0 where there is no link") : w;
    }

    /// <summary>Binary links from each unit to those in its list. An island has an empty list.</summary>
    /// <typeparam name="TList">Any collection of ids.</typeparam>
    /// <exception cref="BadInputException">A neighbour has no list of its own, or occurs twice in one.</exception>
    public static SpatialWeights FromNeighbors<TList>(IEnumerable<KeyValuePair<string, TList>> neighbors)
        where TList : IEnumerable<string>
    {
        KeyValuePair<string, TList>[] lists = [.. neighbors ?? []];
        IdList ids = UnitNames.Checked(lists.Select(list => list.Key));
        var rows = new RowBuilder(ids.Count, "Use shorter lists.");
        foreach ((string unit, TList list) in lists)
        {
            HashSet<int> row = [];
            foreach (string? other in list ?? Enumerable.Empty<string>())
            {
                int column = ids.IndexOf(other ?? "");
                if (column < 0 || !row.Add(column))
                {
                    throw new BadInputException($"Unit {unit} lists the neighbour '{other}'{(column < 0 ? ", which has no list of its own. Give every unit a list, if only an empty one." : " twice. List it once.")}") { Unit = unit };
                }
            }

            rows.AddRow([.. row]);
        }

        return new SpatialWeights(ids, rows.ToMatrix());
    }

    /// <summary>Binary contiguity on a grid, with the units numbered from 1 row by row.</summary>
    public static SpatialWeights Lattice(int rows, int columns, Contiguity contiguity = Contiguity.Queen)
    {
        RequireDefined(contiguity);
        if (rows < 1 || columns < 1)
        {
            throw new BadInputException($"A lattice needs at least one row and one column; this one is {rows} by {columns}.");
        }

        double links = (contiguity == Contiguity.Queen ? 8.0 : 4.0) * rows * columns;
        WeightsLimits.Require((double)rows * columns, links, "Use a smaller lattice.");
        var matrix = new RowBuilder(rows * columns, "Use a smaller lattice.", (int)links);
        Span<int> around = stackalloc int[8];
        for (int unit = 0; unit < rows * columns; unit++)
        {
            (int row, int column) = Math.DivRem(unit, columns);
            int count = 0;
            for (int r = Math.Max(0, row - 1); r <= Math.Min(rows - 1, row + 1); r++)
            {
                for (int c = Math.Max(0, column - 1); c <= Math.Min(columns - 1, column + 1); c++)
                {
                    if ((r != row) != (c != column) || (r != row && contiguity == Contiguity.Queen))
                    {
                        around[count++] = (r * columns) + c;
                    }
                }
            }

            matrix.AddRow(around[..count]);
        }

        return new SpatialWeights(IdList.Numbered(rows * columns), matrix.ToMatrix(), origin: WeightsOrigin.Numbered);
    }

    /// <summary>Consecutive groups of the given sizes, with the units numbered from 1. Everyone in a group is linked with weight one.</summary>
    public static SpatialWeights Groups(IReadOnlyList<int> sizes)
    {
        if (sizes is null || sizes.Count == 0 || sizes.Min() < 1)
        {
            throw new BadInputException("Group weights need at least one group, and every group at least one unit.");
        }

        WeightsLimits.Require(sizes.Sum(size => (double)size), sizes.Sum(size => size * (size - 1.0)), "Use smaller groups.");
        CsrMatrix matrix = LinkWithin(sizes.SelectMany((size, group) => Enumerable.Repeat(group, size)).ToArray());
        return new SpatialWeights(IdList.Numbered(matrix.Size), matrix, origin: WeightsOrigin.Numbered);
    }

    /// <summary>Links, with weight one, the units that have the same label. A unit alone in its group is an island.</summary>
    /// <param name="ids">The units.</param>
    /// <param name="labels">The group of each, such as its village or industry.</param>
    public static SpatialWeights Groups(IReadOnlyList<string> ids, IReadOnlyList<string> labels)
    {
        IdList units = UnitNames.Checked(ids, labels?.Count ?? 0);
        return units.Where((_, i) => string.IsNullOrWhiteSpace(labels![i])).FirstOrDefault() is { } unit
            ? throw new BadInputException($"Unit {unit} has no group label. Give it one; a label of its own makes it an island.") { Unit = unit }
            : new SpatialWeights(units, LinkWithin(labels!));
    }

    internal static void RequireDefined(Contiguity contiguity)
    {
        if (!Enum.IsDefined(contiguity))
        {
            throw new BadInputException($"{contiguity} is not a kind of contiguity; use Queen or Rook.");
        }
    }

    private static CsrMatrix LinkWithin<TLabel>(IReadOnlyList<TLabel> labels)
    {
        ILookup<TLabel, int> members = Enumerable.Range(0, labels.Count).ToLookup(unit => labels[unit]);
        double links = members.Sum(group => group.Count() * (group.Count() - 1.0));
        WeightsLimits.Require(labels.Count, links, "Use smaller groups.");
        var rows = new RowBuilder(labels.Count, "Use smaller groups.", (int)links);
        List<int> others = [];
        for (int unit = 0; unit < labels.Count; unit++)
        {
            others.Clear();
            others.AddRange(members[labels[unit]]);
            others.Remove(unit);
            rows.AddRow(CollectionsMarshal.AsSpan(others));
        }

        return rows.ToMatrix();
    }
}
