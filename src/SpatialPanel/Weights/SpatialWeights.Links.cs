using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel;

public sealed partial class SpatialWeights
{
    private WeightsOrigin ValuesDecided => Origin with { LooksLikeDistances = false, ZeroDistances = [] };

    /// <summary>Sets the diagonal to zero, as every model needs. A scaled W is scaled again.</summary>
    public SpatialWeights DropDiagonal() =>
        OwnNeighbours.Length == 0 ? this : Derive(UnitIds, CsrMatrix.FromEntries(Matrix.Size, Entries().Where(entry => entry.Row != entry.Column)), Origin);

    /// <summary>Takes the values as distances d and replaces each by 1 / d^power. A scaled W is scaled again.</summary>
    /// <exception cref="BadInputException">A distance or the power is not positive.</exception>
    public SpatialWeights InvertDistances(double power = 1)
    {
        RequirePower(power);
        RequirePositive("it is not a distance");
        return Origin.ZeroDistances is [var (row, column), ..]
            ? throw new BadInputException($"In {Name} the units {Units[row]} and {Units[column]} are at distance zero, which has no inverse. Separate them, or use Binarize() or --distances binary.") { File = Origin.File, Unit = Units[row] }
            : Derive(UnitIds, WithFiniteValues(Array.ConvertAll(Matrix.Values, distance => 1 / Math.Pow(distance, power))), ValuesDecided);
    }

    /// <summary>Gives every link the weight one. The result is not scaled.</summary>
    public SpatialWeights Binarize() => new(UnitIds, Pattern(), WeightsScaling.None, ValuesDecided);

    /// <summary>States that values which look like distances are weights, so that a fit accepts them.</summary>
    public SpatialWeights KeepValues() => With(ValuesDecided);

    /// <summary>Gives each one-way link a mirror image of the same weight. The result is not scaled.</summary>
    /// <exception cref="BadInputException">A pair has two different weights, as it may after row standardisation.</exception>
    public SpatialWeights Symmetrize()
    {
        CsrMatrix both = SparseAlgebra.Add(1, Matrix, 1, Matrix.Transpose).Map((i, j, _) => Matrix[i, j] != 0 ? Matrix[i, j] : Matrix[j, i]);
        int clash = Entries().Index().FirstOrDefault(entry => Math.Abs(both[entry.Item.Column, entry.Item.Row] - entry.Item.Value) > 1e-9 * Math.Abs(entry.Item.Value), (-1, default)).Index;
        return clash >= 0
            ? throw Fault(clash, "but the weight back is another. Symmetrize before scaling, or after Binarize()")
            : new SpatialWeights(UnitIds, both, WeightsScaling.None, Origin with { ZeroDistances = [.. Origin.ZeroDistances.Union(Origin.ZeroDistances.Select(pair => (pair.Column, pair.Row)))] });
    }

    /// <summary>Binary, unscaled links to the units whose shortest path has exactly this many steps.</summary>
    /// <param name="order">The number of steps; 2 gives the neighbours of neighbours.</param>
    /// <param name="includeLower">Whether units at fewer steps are linked too.</param>
    public SpatialWeights HigherOrder(int order, bool includeLower = false)
    {
        if (order < 1)
        {
            throw new BadInputException($"The order of neighbours must be at least 1; it is {order}.");
        }

        CsrMatrix links = Pattern();
        var rows = new RowBuilder(links.Size, "Choose a lower order.");
        var seenFrom = new int[links.Size];
        List<int> reached = [];
        for (int unit = 0; unit < links.Size; unit++)
        {
            int outermost = Walk(links, unit, order, reached, seenFrom);
            rows.AddRow(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(reached)[(includeLower ? 1 : outermost)..]);
        }

        return new SpatialWeights(UnitIds, rows.ToMatrix(), WeightsScaling.None, ValuesDecided);
    }

    /// <summary>The matrix with a stored zero for each pair at distance zero.</summary>
    internal CsrMatrix WithZeroDistances() =>
        Origin.ZeroDistances.IsEmpty ? Matrix : CsrMatrix.FromEntries(Matrix.Size, Entries().Concat(Origin.ZeroDistances.Select(pair => (pair.Row, pair.Column, 0.0))));

    private static void RequirePower(double power)
    {
        if (!(power > 0 && double.IsFinite(power)))
        {
            throw new BadInputException($"The power of an inverse distance must be a positive number, such as 1 or 2; it is {Phrase.Number(power)}.");
        }
    }

    // Breadth first from a unit; returns where the last step's units begin.
    private static int Walk(CsrMatrix links, int unit, int steps, List<int> reached, int[] seenFrom)
    {
        reached.Clear();
        reached.Add(unit);
        seenFrom[unit] = unit + 1;
        int head = 0;
        for (int step = 0; step < steps && head < reached.Count; step++)
        {
            for (int end = reached.Count; head < end; head++)
            {
                foreach (int next in links.ColumnsOf(reached[head]))
                {
                    if (seenFrom[next] != unit + 1)
                    {
                        seenFrom[next] = unit + 1;
                        reached.Add(next);
                    }
                }
            }
        }

        return head;
    }

    private CsrMatrix Pattern() => WithZeroDistances().Map((_, _, _) => 1);
}
