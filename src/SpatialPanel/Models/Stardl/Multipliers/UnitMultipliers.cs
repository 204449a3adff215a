using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Section 4.1: a unit's response to a lasting unit step in one of its own sources, the others held still.
/// m_h = Σ_l a_l m_{h-l} + Σ_{l≤h} c_l, with a its time lags and c the source's coefficients; the long run is Σc / (1 - Σa).
/// Each source has a column for every unit, and then one for the mean group.
/// </summary>
internal sealed class UnitMultipliers : IMultipliers
{
    private readonly StardlData data;
    private readonly MultiplierOptions what;
    private readonly int?[] horizons;
    private readonly int[][] slots;
    private readonly int[] members;

    public UnitMultipliers(StardlData data, MultiplierOptions what)
    {
        (this.data, this.what, horizons) = (data, what, what.Rows);
        HashSet<Variable> exogenous = [.. data.Exogenous];
        var sources = data.Terms.Index().Where(entry => entry.Item.Weights is not null || exogenous.Contains(entry.Item.Variable)).GroupBy(entry => entry.Item.Source, entry => entry.Index).ToArray();
        (Sources, slots) = (new IdList([.. sources.Select(source => source.Key)]), [.. sources.Select(source => source.ToArray())]);
        members = [.. slots.Select(own => Enumerable.Range(0, data.Units).Count(unit => data.Has(unit, own[0])))];
    }

    public IdList Sources { get; }

    public int Count => Sources.Count * (data.Units + 1);

    /// <summary>Unit N is the mean group.</summary>
    public int ColumnOf(int source, int unit) => (source * (data.Units + 1)) + unit;

    public bool Has(int source, int unit) => data.Has(unit, slots[source][0]);

    public Block Values(StardlSystem system)
    {
        Block values = MultiplierTable.Missing(horizons.Length, Count);
        for (int source = 0; source < slots.Length; source++)
        {
            var sums = new double[horizons.Length];
            foreach (int unit in Enumerable.Range(0, data.Units).Where(unit => Has(source, unit)))
            {
                double[] path = Steps(system, unit, slots[source]);
                for (int row = 0; row < horizons.Length; row++)
                {
                    sums[row] += values[row, ColumnOf(source, unit)] = horizons[row] is int h ? path[h] : LongRun(system, unit, slots[source]);
                }
            }

            for (int row = 0; row < horizons.Length; row++)
            {
                values[row, ColumnOf(source, data.Units)] = sums[row] / members[source];
            }
        }

        return values;
    }

    public Block Variances(StardlSystem system, Block values, UnitCovariance covariance)
    {
        Block variances = Block.Uninitialized(horizons.Length, Count);
        double[] ofMeans = covariance.Variances(slots.Length * horizons.Length, (unit, ofMean) =>
        {
            double[] impulses = Recur(system, unit, h => h == 0 ? 1 : 0), gradient = new double[data.Slots];
            for (int source = 0; source < slots.Length; source++)
            {
                double[] path = Steps(system, unit, slots[source]);
                for (int row = 0; row < horizons.Length; row++)
                {
                    Array.Clear(gradient);
                    if (Has(source, unit) && double.IsFinite(values[row, ColumnOf(source, unit)]))
                    {
                        WriteGradient(system, unit, slots[source], horizons[row], impulses, path, gradient);
                    }

                    variances[row, ColumnOf(source, unit)] = covariance.Variance(unit, gradient);
                    for (int slot = 0; slot < gradient.Length; slot++)
                    {
                        ofMean[slot, (source * horizons.Length) + row] = gradient[slot] / Math.Max(1, members[source]);
                    }
                }
            }
        });
        for (int at = 0; at < ofMeans.Length; at++)
        {
            variances[at % horizons.Length, ColumnOf(at / horizons.Length, data.Units)] = ofMeans[at];
        }

        return variances;
    }

    private static double Remainder(StardlSystem system, int unit) => 1 - system.OwnLagSlots.Sum(slot => system.Coefficients[unit, slot]);

    private static double LongRun(StardlSystem system, int unit, int[] source) =>
        system.IsStable(unit) ? source.Sum(slot => system.Coefficients[unit, slot]) / Remainder(system, unit) : double.NaN;

    // A coefficient forces step h with its own regressor, and the impulse response carries that to the horizon.
    private void WriteGradient(StardlSystem system, int unit, int[] source, int? horizon, double[] impulses, double[] path, double[] gradient)
    {
        foreach (int slot in source.Concat(system.OwnLagSlots))
        {
            bool ownLag = !source.Contains(slot);
            gradient[slot] = horizon is null ? (ownLag ? LongRun(system, unit, source) : 1) / Remainder(system, unit) : 0;
            for (int lag = data.Terms[slot].Lag, h = lag; h <= horizon; h++)
            {
                gradient[slot] += impulses[horizon.Value - h] * (ownLag ? path[h - lag] : 1);
            }
        }
    }

    private double[] Steps(StardlSystem system, int unit, int[] source) => Recur(system, unit, h =>
    {
        double forcing = 0;
        foreach (int slot in source)
        {
            forcing += data.Terms[slot].Lag <= h ? system.Coefficients[unit, slot] : 0;
        }

        return forcing;
    });

    private double[] Recur(StardlSystem system, int unit, Func<int, double> forcing)
    {
        var path = new double[what.LastHorizon + 1];
        for (int h = 0; h < path.Length; h++)
        {
            path[h] = forcing(h);
            for (int lag = 1; lag <= Math.Min(h, system.OwnLagSlots.Length); lag++)
            {
                path[h] += system.Coefficients[unit, system.OwnLagSlots[lag - 1]] * path[h - lag];
            }
        }

        return path;
    }
}
