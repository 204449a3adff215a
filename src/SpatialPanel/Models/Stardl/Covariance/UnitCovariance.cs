using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>Writes the derivatives of several statistics in one unit's parameters into a zeroed block: a row for each slot, a column for each statistic.</summary>
internal delegate void UnitGradient(int unit, Block gradient);

/// <summary>The covariance of all units' parameters, never formed whole. This base is block diagonal, as for the control function.</summary>
/// <param name="slots">Parameters per unit.</param>
/// <param name="blocks">Each unit's own covariance, as one row.</param>
internal class UnitCovariance(int slots, Block blocks)
{
    protected int Slots => slots;

    protected int Units => blocks.Rows;

    public double Own(int unit, int first, int second) => blocks[unit, (first * slots) + second];

    /// <summary>The variance of a function of one unit's parameters.</summary>
    public double Variance(int unit, ReadOnlySpan<double> gradient)
    {
        double sum = 0;
        for (int slot = 0; slot < gradient.Length; slot++)
        {
            sum += gradient[slot] * Spans.Dot(gradient, blocks.Row(unit).Slice(slot * slots, gradient.Length));
        }

        return sum;
    }

    /// <summary>The delta-method variances of statistics of all the units.</summary>
    public virtual double[] Variances(int count, UnitGradient gradient) => Work.Sum(Units, (long)slots * slots * count, count, (from, to, sums) =>
    {
        Block g = new(slots, count), image = new(slots, count), own = new(slots, slots);
        for (int i = from; i < to; i++)
        {
            gradient(i, g.Clear());
            blocks.Row(i).CopyTo(own.Data);
            image.Clear().AddProduct(1, own, g);
            for (int slot = 0; slot < slots; slot++)
            {
                Spans.AddProducts(g.Row(slot), image.Row(slot), sums);
            }
        }
    });

    public virtual Matrix<double> Select(IReadOnlyList<(int Unit, int Slot)> cells) =>
        Matrix<double>.Build.Dense(cells.Count, cells.Count, (a, b) => cells[a].Unit == cells[b].Unit ? Own(cells[a].Unit, cells[a].Slot, cells[b].Slot) : 0);
}
