using System.Runtime.CompilerServices;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>
/// The order in which the kernel holds the units: neighbours close together, and the same for any order of the
/// rows of W or of the panel. Every other matrix of a fit is brought into this order by id.
/// </summary>
internal sealed class UnitLayout
{
    private readonly SpatialWeights first;
    private readonly int[] order;
    private readonly SpatialOperator firstOperator;
    private readonly ConditionalWeakTable<SpatialWeights, SpatialOperator> aligned = [];

    public UnitLayout(SpatialWeights first)
    {
        this.first = first;
        var keys = new ulong[first.UnitIds.Count];
        Work.For(keys.Length, 30, (from, to) =>
        {
            for (int unit = from; unit < to; unit++)
            {
                keys[unit] = Key(first.UnitIds[unit]);
            }
        });
        order = new Graph(first.Matrix).LocalOrder(keys);
        Ids = new IdList(Array.ConvertAll(order, unit => first.UnitIds[unit]));
        firstOperator = new SpatialOperator(SparseAlgebra.Select(first.Matrix, order));
    }

    /// <summary>The ids in the kernel's order.</summary>
    public IdList Ids { get; }

    /// <summary>For each unit in the kernel's order, its position in <paramref name="ids"/>, which must hold the same units.</summary>
    /// <param name="ids">The other list.</param>
    /// <param name="owner">Whose list it is, such as "the panel".</param>
    public int[] PositionsIn(IdList ids, string owner)
    {
        if (ids.SameAs(first.UnitIds))
        {
            return order;
        }

        int[] positions = [.. Ids.Select(ids.IndexOf)];
        return ids.Count == Ids.Count && !positions.Contains(-1) ? positions : throw IdMismatch.Describe(first, ids, owner);
    }

    /// <summary>The matrix in this order. Matrices with equal entries share one operator, and so their tables.</summary>
    public SpatialOperator Align(SpatialWeights w)
    {
        lock (aligned)
        {
            return w == first ? firstOperator : aligned.GetValue(w, _ =>
            {
                CsrMatrix matrix = SparseAlgebra.Select(w.Matrix, PositionsIn(w.UnitIds, "another weights matrix of the model"));
                return aligned.Select(entry => entry.Value).Prepend(firstOperator).FirstOrDefault(known => SparseAlgebra.AreEqual(known.Matrix, matrix)) ?? new SpatialOperator(matrix);
            });
        }
    }

    // string.GetHashCode changes from run to run.
    private static ulong Key(string id)
    {
        ulong key = 0;
        foreach (char letter in id)
        {
            key = RandomStream.Mix(key + letter + 1);
        }

        return key;
    }
}
