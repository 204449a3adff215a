using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The sum over periods of the outer products of their influences, across units too. Its rank is below T.</summary>
internal sealed class SandwichCovariance(UnitInfluence influence, Block blocks) : UnitCovariance(influence.Slots, blocks)
{
    public override double[] Variances(int count, UnitGradient gradient)
    {
        int periods = influence.Periods;
        var total = new Block(count, periods, Work.Sum(Units, influence.CostPerUnit + ((long)Slots * periods * count / 4), count * periods, (from, to, sums) =>
        {
            UnitInfluence.Workspace space = influence.NewWorkspace();
            Block g = new(Slots, count), transposed = new(count, Slots), sum = new(count, periods, sums);
            for (int i = from; i < to; i++)
            {
                gradient(i, g.Clear());
                for (int at = 0; at < g.Data.Length; at++)
                {
                    transposed[at % count, at / count] = g.Data[at];
                }

                sum.AddProduct(1, transposed, influence.Of(i, space));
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
