using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>What section 4.3 reads off D_h for each unit.</summary>
internal enum UnitMeasure
{
    Direct,
    SpillIn,
    SpillOut,
    Net,
    Dependence,
    Influence,
    AbsoluteDependence,
    AbsoluteInfluence,
}

/// <summary>
/// The connectedness table: each <see cref="UnitMeasure"/> for every unit, then the heatwave, the spillover and their total.
/// Row and column sums take one recursion each. The diagonal takes probes; absolute sums need one for every unit.
/// </summary>
/// <param name="variable">The regressor.</param>
/// <param name="what">The horizons.</param>
/// <param name="probes">If exact, unit i has colour i.</param>
/// <param name="withUnitErrors">Whether the delta method covers each unit's measures as well as the totals.</param>
internal sealed class NetworkMeasures(Variable variable, MultiplierOptions what, Probes probes, bool withUnitErrors) : IMultipliers
{
    private const int Measures = (int)UnitMeasure.AbsoluteInfluence + 1;
    private const int Differentiable = (int)UnitMeasure.Influence + 1;

    private readonly int units = probes.Colours.Length;

    public int Count => Heatwave + 3;

    public int Heatwave => Measures * units;

    public int ColumnOf(UnitMeasure measure, int unit) => ((int)measure * units) + unit;

    public Block Values(StardlSystem system)
    {
        var diffusion = new Diffusion(system, variable, what);
        Block values = MultiplierTable.Missing(what.Horizons.Count + 1, Count);
        (Block direct, Block absoluteRows, Block absoluteColumns) = Sweep(diffusion);
        foreach ((int row, (Block rowSums, Block columnSums)) in diffusion.Times(Ones()).Zip(diffusion.TransposeTimes(Ones())).Index())
        {
            for (int i = 0; i < units; i++)
            {
                double own = direct[row, i], spillIn = rowSums.Data[i] - own, spillOut = columnSums.Data[i] - own, size = Math.Abs(own);
                (double dependence, double influence) = Indices(own, spillIn, spillOut);
                (double absoluteDependence, double absoluteInfluence) = probes.IsExact ? Indices(size, absoluteRows[row, i] - size, absoluteColumns[row, i] - size) : (double.NaN, double.NaN);
                ReadOnlySpan<double> measures = [own, spillIn, spillOut, spillOut - spillIn, dependence, influence, absoluteDependence, absoluteInfluence];
                for (int measure = 0; measure < Measures; measure++)
                {
                    values[row, ColumnOf((UnitMeasure)measure, i)] = measures[measure];
                }
            }

            double heatwave = direct.Row(row).ToArray().Sum(), total = rowSums.Data.Sum();
            (values[row, Heatwave], values[row, Heatwave + 1], values[row, Heatwave + 2]) = (heatwave, total - heatwave, total);
        }

        return values;
    }

    public Block Variances(StardlSystem system, Block values, UnitCovariance covariance)
    {
        var diffusion = new Diffusion(system, variable, what);
        Block variances = MultiplierTable.Missing(values.Rows, Count);
        Block[] ofHeatwave = [.. diffusion.Horizons.Select(_ => new Block(units, system.Data.Slots))];
        var all = new Trails(diffusion.Adjoint(Ones()), diffusion.Regressors(Ones()));
        foreach (ProbeBatch batch in probes.Batches(diffusion.BatchWidth))
        {
            Work.Report("Standard errors of connectedness", batch.First / (double)probes.Count);
            var own = new Trails(diffusion.Adjoint(batch.Vectors), diffusion.Regressors(batch.Vectors));
            foreach ((int row, int? horizon) in diffusion.Horizons.Index())
            {
                AddTraceGradient(diffusion, own, horizon, batch.Width, ofHeatwave[row]);
                double[] found = withUnitErrors ? covariance.Variances(Differentiable * batch.Width, UnitGradients(diffusion, own, all, row, batch, values)) : [];
                for (int at = 0; at < found.Length; at++)
                {
                    variances[row, ColumnOf((UnitMeasure)(at / batch.Width), batch.First + (at % batch.Width))] = found[at];
                }
            }
        }

        covariance.Variances(3 * ofHeatwave.Length, (unit, gradient) =>
        {
            foreach ((int row, int? horizon) in diffusion.Horizons.Index())
            {
                diffusion.AddGradient(all.Adjoint, .., all.Regressors, horizon, unit, gradient, (3 * row) + 2);
                for (int slot = 0; slot < gradient.Rows; slot++)
                {
                    (gradient[slot, 3 * row], gradient[slot, (3 * row) + 1]) = (ofHeatwave[row][unit, slot], gradient[slot, (3 * row) + 2] - ofHeatwave[row][unit, slot]);
                }
            }
        }).Index().ToList().ForEach(total => variances[total.Index / 3, Heatwave + (total.Index % 3)] = total.Item);
        return variances;
    }

    // in / (direct + in) and (out - in) / (out + in); NaN where the denominator is only rounding.
    private static (double Dependence, double Influence) Indices(double own, double spillIn, double spillOut)
    {
        double noise = 1e-12 * (Math.Abs(own) + Math.Abs(spillIn) + Math.Abs(spillOut));
        double Ratio(double top, double bottom) => Math.Abs(bottom) > noise ? top / bottom : double.NaN;
        return (Ratio(spillIn, own + spillIn), Ratio(spillOut - spillIn, spillOut + spillIn));
    }

    private Block Ones() => Block.Ones(units, 1);

    private (Block Direct, Block AbsoluteRows, Block AbsoluteColumns) Sweep(Diffusion diffusion)
    {
        Block direct = new(diffusion.Horizons.Length, units), rows = direct.Copy(), columns = direct.Copy();
        foreach (ProbeBatch batch in probes.Batches())
        {
            Work.Report("Connectedness", batch.First / (double)probes.Count);
            foreach ((int row, Block image) in diffusion.Times(batch.Vectors).Index())
            {
                batch.ReadDiagonal(image, direct.Data, 1, row * units);
                for (int i = 0; probes.IsExact && i < units; i++)
                {
                    for (int j = 0; j < batch.Width; j++)
                    {
                        rows[row, i] += Math.Abs(image[i, j]);
                        columns[row, batch.First + j] += Math.Abs(image[i, j]);
                    }
                }
            }
        }

        return (direct, rows, columns);
    }

    private void AddTraceGradient(Diffusion diffusion, Trails own, int? horizon, int width, Block sums) => Work.For(units, (long)width * sums.Columns * ((horizon ?? 0) + 2), (from, to) =>
    {
        var gradient = new Block(sums.Columns, width);
        double[] ones = [.. Enumerable.Repeat(1.0, width)];
        for (int unit = from; unit < to; unit++)
        {
            diffusion.AddGradient(own.Adjoint, .., own.Regressors, horizon, unit, gradient.Clear(), 0);
            for (int slot = 0; slot < sums.Columns; slot++)
            {
                sums[unit, slot] += Spans.Dot(gradient.Row(slot), ones);
            }
        }
    });

    // The derivatives of the diagonal, the row sums and the column sums; every measure follows by the chain rule.
    private UnitGradient UnitGradients(Diffusion diffusion, Trails own, Trails all, int row, ProbeBatch batch, Block values) => (unit, gradient) =>
    {
        int width = batch.Width;
        diffusion.AddGradient(own.Adjoint, .., own.Regressors, diffusion.Horizons[row], unit, gradient, 0);
        diffusion.AddGradient(own.Adjoint, .., all.Regressors, diffusion.Horizons[row], unit, gradient, width);
        diffusion.AddGradient(all.Adjoint, .., own.Regressors, diffusion.Horizons[row], unit, gradient, 2 * width);
        for (int j = 0; j < width; j++)
        {
            double Value(UnitMeasure measure) => values[row, ColumnOf(measure, batch.First + j)];
            (double dependence, double influence) = (Value(UnitMeasure.Dependence), Value(UnitMeasure.Influence));
            (double total, double traffic) = (Value(UnitMeasure.Direct) + Value(UnitMeasure.SpillIn), Value(UnitMeasure.SpillOut) + Value(UnitMeasure.SpillIn));
            for (int slot = 0; slot < gradient.Rows; slot++)
            {
                Span<double> g = gradient.Row(slot)[j..];
                double spillIn = g[width] -= g[0], spillOut = g[2 * width] -= g[0], net = g[3 * width] = spillOut - spillIn;
                g[4 * width] = double.IsNaN(dependence) ? 0 : (spillIn - (dependence * (g[0] + spillIn))) / total;
                g[5 * width] = double.IsNaN(influence) ? 0 : (net - (influence * (spillOut + spillIn))) / traffic;
            }
        }
    };

    private sealed record Trails(Trail Adjoint, Trail[] Regressors);
}
