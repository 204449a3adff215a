using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>A linear combination of the raw n x T arrays, split into the means that the additive effects absorb and the rest.</summary>
internal sealed class Variable
{
    private readonly Block? unitMeans;

    /// <summary>Takes over raw array number <paramref name="index"/> of <paramref name="count"/>.</summary>
    public Variable(Block raw, int index, int count, Specification specification)
    {
        Values = raw;
        Mixture = Vector<double>.Build.Dense(count, j => j == index ? 1 : 0);
        PeriodMeans = specification.HasTimeEffects ? Vector<double>.Build.Dense(raw.ColumnSums()) / raw.Rows : Vector<double>.Build.Dense(raw.Columns);
        if (specification.HasTimeEffects)
        {
            AddToRows(raw, -PeriodMeans);
        }

        unitMeans = specification.HasUnitEffects ? RemoveRowMeans(raw) : null;
    }

    public Block Values { get; }

    public Vector<double> PeriodMeans { get; private set; }

    /// <summary>The weight of each raw array.</summary>
    public Vector<double> Mixture { get; private set; }

    public static Block AddToRows(Block block, Vector<double> row) =>
        block.AddProduct(1, Block.Ones(block.Rows, 1), new Block(1, row.Count, row.ToArray()));

    /// <returns>The means.</returns>
    public static Block RemoveRowMeans(Block block)
    {
        Block means = block.RowMeans();
        block.AddProduct(-1, means, Block.Ones(1, block.Columns));
        return means;
    }

    public Block WithUnitMeans() => unitMeans is null ? Values : Values.Copy().AddProduct(1, unitMeans, Block.Ones(1, Values.Columns));

    public void Scale(double factor)
    {
        Values.Scale(factor);
        unitMeans?.Scale(factor);
        (PeriodMeans, Mixture) = (factor * PeriodMeans, factor * Mixture);
    }

    public void Add(double factor, Variable other)
    {
        Values.Add(factor, other.Values);
        unitMeans?.Add(factor, other.unitMeans!);
        (PeriodMeans, Mixture) = (PeriodMeans + (factor * other.PeriodMeans), Mixture + (factor * other.Mixture));
    }
}
