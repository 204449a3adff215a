using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>A partition of the units: the names of its parts, and each unit's part in the kernel's order.</summary>
internal sealed record Grouping(IdList Names, int[] Part)
{
    /// <summary>The indicator vectors of some consecutive parts.</summary>
    public Block Indicators(int first, int count) => Block.Create(Part.Length, Math.Min(count, Names.Count - first), (unit, column) => Part[unit] == first + column ? 1 : 0);
}

/// <summary>D_h summed over groups of affected units and of source units, stored by rows. With a group for each unit it is D_h itself.</summary>
internal sealed class DiffusionSums(Variable variable, Grouping targets, Grouping sources, MultiplierOptions what) : IMultipliers
{
    private const int StatisticsPerPass = 512;

    public int Count => targets.Names.Count * sources.Names.Count;

    public int ColumnOf(int target, int source) => (target * sources.Names.Count) + source;

    public Block Values(StardlSystem system)
    {
        var diffusion = new Diffusion(system, variable, what);
        var values = new Block(what.Horizons.Count + 1, Count);
        values.Data.AsSpan(diffusion.Horizons.Length * Count).Fill(double.NaN);
        for (int first = 0; first < sources.Names.Count; first += diffusion.BatchWidth)
        {
            Work.Report("Diffusion multipliers", first / (double)sources.Names.Count);
            foreach ((int row, Block response) in diffusion.Times(sources.Indicators(first, diffusion.BatchWidth)).Index())
            {
                for (int unit = 0; unit < response.Rows; unit++)
                {
                    Spans.AddScaled(1, response.Row(unit), values.Row(row)[ColumnOf(targets.Part[unit], first)..]);
                }
            }
        }

        return values;
    }

    public Block Variances(StardlSystem system, Block values, UnitCovariance covariance)
    {
        var diffusion = new Diffusion(system, variable, what);
        Block variances = MultiplierTable.Missing(values.Rows, Count);
        for (int firstSource = 0; firstSource < sources.Names.Count; firstSource += diffusion.BatchWidth)
        {
            Block b = sources.Indicators(firstSource, diffusion.BatchWidth);
            Trail[] regressors = diffusion.Regressors(b);
            int width = b.Columns, height = Math.Min(diffusion.BatchWidth, StatisticsPerPass / width);
            for (int firstTarget = 0; firstTarget < targets.Names.Count; firstTarget += height)
            {
                Work.Report("Standard errors of the multipliers", ((firstSource * targets.Names.Count) + (firstTarget * width)) / (double)Count);
                Block a = targets.Indicators(firstTarget, height);
                Trail adjoint = diffusion.Adjoint(a);
                foreach ((int row, int? horizon) in diffusion.Horizons.Index())
                {
                    var found = new Block(a.Columns, width, covariance.Variances(a.Columns * width, (unit, gradient) =>
                    {
                        for (int target = 0; target < a.Columns; target++)
                        {
                            diffusion.AddGradient(adjoint, target..(target + 1), regressors, horizon, unit, gradient, target * width);
                        }
                    }));
                    for (int target = 0; target < a.Columns; target++)
                    {
                        found.Row(target).CopyTo(variances.Row(row)[ColumnOf(firstTarget + target, firstSource)..]);
                    }
                }
            }
        }

        return variances;
    }
}
