using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The sum over periods of the outer products of their influences, across units too. Its rank is below T.</summary>
internal sealed class SandwichCovariance(UnitInfluence influence, Block blocks) : UnitCovariance(influence.Slots, blocks)
{
    // One product for several units is deep enough to run at the speed of the processor rather than that of memory.
    private const int UnitsPerStack = 8;

    public override double[] Variances(int count, UnitGradient gradient)
    {
        int periods = influence.Periods, stacks = (Units + UnitsPerStack - 1) / UnitsPerStack;
        long cost = UnitsPerStack * (influence.CostPerUnit + ((long)Slots * periods * count / 4));
        var total = new Block(count, periods, Work.Sum(stacks, cost / 16, count * periods, (from, to, sums) =>
        {
            UnitInfluence.Workspace space = influence.NewWorkspace();
            Block g = new(Slots, count), gradients = new(count, UnitsPerStack * Slots), series = new(UnitsPerStack * Slots, periods), sum = new(count, periods, sums);
            for (int stack = from; stack < to; stack++)
            {
                gradients.Clear();
                for (int i = stack * UnitsPerStack, first = 0; i < Units && first < series.Rows; i++, first += Slots)
                {
                    gradient(i, g.Clear());
                    influence.Of(i, space).Data.CopyTo(series.Data, first * periods);
                    for (int slot = 0; slot < Slots; slot++)
                    {
                        for (int statistic = 0; statistic < count; statistic++)
                        {
                            gradients[statistic, first + slot] = g[slot, statistic];
                        }
                    }
                }

                sum.AddProduct(1, gradients, series);
            }
        }));
        return total.RowDots(total);
    }

    public override Matrix<double> Select(IReadOnlyList<(int Unit, int Slot)> cells)
    {
        var series = new Block(influence.Periods, cells.Count);
        UnitInfluence.Workspace space = influence.NewWorkspace();
        foreach (var places in Enumerable.Range(0, cells.Count).GroupBy(at => cells[at].Unit))
        {
            Block own = influence.Of(places.Key, space);
            foreach (int at in places)
            {
                for (int t = 0; t < series.Rows; t++)
                {
                    series[t, at] = own[cells[at].Slot, t];
                }
            }
        }

        return series.Cross(series);
    }
}
