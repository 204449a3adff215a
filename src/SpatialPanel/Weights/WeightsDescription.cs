using System.Text.Json.Nodes;
using SpatialPanel.Kernel;
using SpatialPanel.Reporting;
using SpatialPanel.Weights;

namespace SpatialPanel;

/// <summary>The facts about a weights matrix that are worth checking before a fit.</summary>
public sealed class WeightsDescription : Reportable
{
    private readonly string? source;
    private readonly WeightsScaling scaling;
    private readonly string scalingInWords;
    private readonly bool hasIds;
    private readonly string[] firstIds;
    private readonly string symmetry;
    private readonly int diagonal;
    private readonly (int Least, int Most) neighbours;
    private readonly (double Least, double Most) rowSums;

    internal WeightsDescription(SpatialWeights w)
    {
        CsrMatrix matrix = w.Matrix;
        (source, scaling, scalingInWords, hasIds, firstIds, diagonal) = (w.Origin.Format?.ToString(), w.Scaling, w.ScalingInWords, w.HasIds, [.. w.Units.Take(5)], w.OwnNeighbours.Length);
        (Units, Links, Islands) = (matrix.Size, w.LinkCount, w.Islands);
        ComponentSizes = [.. new Graph(matrix).Components.Select(part => part.Length).OrderDescending()];
        IsSymmetric = SparseAlgebra.AreEqual(matrix, matrix.Transpose);
        symmetry = IsSymmetric ? "symmetric" : matrix.HasSymmetricPattern ? "all mutual, with unequal weights" : "not symmetric";
        Warnings = [.. WeightsChecks.Obstacles(w).Select(obstacle => obstacle.Message.Replace(w.Name, "W", StringComparison.Ordinal)), .. WeightsChecks.Doubts(w)];
        int[] counts = [.. Enumerable.Range(0, Units).Select(i => matrix.ColumnsOf(i).Length - matrix.ColumnsOf(i).Count(i))];
        double[] sums = matrix.RowSums();
        (Sum, neighbours, rowSums) = (sums.Sum(), (counts.Min(), counts.Max()), (sums.Min(), sums.Max()));
    }

    /// <summary>The number of units.</summary>
    public int Units { get; }

    /// <summary>The number of non-zero weights off the diagonal; a mutual pair counts twice.</summary>
    public int Links { get; }

    /// <summary>The units without neighbours.</summary>
    public IReadOnlyList<string> Islands { get; }

    /// <summary>The number of units in each connected part, largest first. A link joins its units whatever its direction.</summary>
    public IReadOnlyList<int> ComponentSizes { get; }

    /// <summary>The sum of all weights, the diagonal included.</summary>
    public double Sum { get; }

    /// <summary>Whether W equals its transpose.</summary>
    public bool IsSymmetric { get; }

    /// <summary>What a fit would refuse or warn of.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe() => new(
        source is null ? "Spatial weights" : $"Spatial weights ({source} format)",
        [
            ("Units", Phrase.Integer(Units)),
            ("Ids", hasIds ? string.Join(", ", firstIds) + (Units > firstIds.Length ? ", ..." : "") : "none, so numbered from 1"),
            ("Links", $"{Phrase.Integer(Links)}, {symmetry}"),
            ("Neighbours", $"{neighbours.Least} to {neighbours.Most}, {Phrase.Number((double)Links / Units)} on average"),
            ("Islands", Islands.Count == 0 ? "none" : $"{Phrase.Integer(Islands.Count)} ({Phrase.List(Islands, 20)})"),
            ("Components", ComponentSizes.Count == 1 ? "1" : $"{Phrase.Integer(ComponentSizes.Count)} (sizes {Phrase.List(ComponentSizes.Select(UnitNames.Text))})"),
            ("Diagonal", diagonal == 0 ? "zero" : $"not zero for {Phrase.Count(diagonal, "unit")}"),
            ("Sum", Phrase.Number(Sum, 10)),
            ("Row sums", $"{Phrase.Number(rowSums.Least, 6)} to {Phrase.Number(rowSums.Most, 6)}"),
            ("Scaling", scalingInWords),
        ],
        [],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["units"] = Units,
        ["links"] = Links,
        ["islands"] = Json.List(Islands, id => id),
        ["components"] = ComponentSizes.Count,
        ["sum"] = Json.Number(Sum),
        ["has_ids"] = hasIds,
        ["symmetric"] = IsSymmetric,
        ["diagonal_entries"] = diagonal,
        ["min_neighbors"] = neighbours.Least,
        ["max_neighbors"] = neighbours.Most,
        ["scaling"] = scaling.ToString().ToLowerInvariant(),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };
}
