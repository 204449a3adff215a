using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The blocks of a recursion at steps 0 to H, and its limit if there is one.</summary>
internal sealed record Trail(Block[] Steps, Block? LongRun);

/// <summary>
/// Section 4.2: products with the cumulative diffusion multipliers D_h of one regressor or observed factor, and their derivatives.
/// The derivative of a'D_H b in a coefficient of unit i is Σ_h l_{H-h,i} z_{h,i}, with l the adjoint recursion from a, and z the
/// coefficient's regressor in the response to the step b.
/// </summary>
internal sealed class Diffusion
{
    private readonly StardlSystem system;
    private readonly MultiplierOptions what;
    private readonly LagTerm[] source;
    private readonly int[] slots;

    public Diffusion(StardlSystem system, Variable variable, MultiplierOptions what)
    {
        (this.system, this.what, source) = (system, what, system.TermsOf(variable));
        slots = [.. system.SlotsOf(system.Data.Response), .. system.SlotsOf(variable)];
        Horizons = system.Instability is null ? what.Rows : what.Rows[..^1];
    }

    /// <summary>The rows that exist; null is the long run.</summary>
    public int?[] Horizons { get; }

    /// <summary>How many vectors to treat at once, so that their trails stay small.</summary>
    public int BatchWidth => (int)Math.Clamp(10_000_000 / ((long)system.Data.Units * (what.LastHorizon + 2)), 1, 64);

    private LagSystem Lags => system.Lags;

    private bool HasLongRun => Horizons is [.., null];

    /// <summary>D_h b for each of <see cref="Horizons"/>.</summary>
    public IEnumerable<Block> Times(Block b) => Pick(Lags.Steps(source, b), () => Lags.LongRun(source, b));

    /// <summary>D_h'a for each of <see cref="Horizons"/>.</summary>
    public IEnumerable<Block> TransposeTimes(Block a) => Pick(Lags.TransposedSteps([source], a).Select(images => images[0]), () => Lags.TransposedLongRun(source, a));

    public Trail Adjoint(Block a) => new([.. Lags.Adjoint(a).Take(what.LastHorizon + 1)], HasLongRun ? Lags.TransposedLongRun([new LagTerm(0, 1.0)], a) : null);

    /// <summary>Each coefficient's regressor in the response to the step b, before its time lag.</summary>
    public Trail[] Regressors(Block b)
    {
        var y = new Trail([.. Lags.Steps(source, b).Take(what.LastHorizon + 1)], HasLongRun ? Lags.LongRun(source, b) : null);
        Trail Spread(UnitTerm term)
        {
            Block Of(Block x) => term.Weights?.Times(x) ?? x;
            Block? step = term.Variable == system.Data.Response ? null : Of(b);
            return step is null ? new Trail(Array.ConvertAll(y.Steps, Of), y.LongRun is null ? null : Of(y.LongRun)) : new Trail(Array.ConvertAll(y.Steps, _ => step), step);
        }

        UnitTerm[] terms = [.. slots.Select(slot => system.Data.Terms[slot])];
        Dictionary<string, Trail> series = terms.DistinctBy(term => term.Source).ToDictionary(term => term.Source, Spread);
        return [.. terms.Select(term => series[term.Source])];
    }

    /// <summary>
    /// Adds a unit's derivatives to the columns of <paramref name="gradient"/> from <paramref name="offset"/> on. The chosen columns of a
    /// are paired with those of b; a single column on either side is paired with all of the other.
    /// </summary>
    public void AddGradient(Trail adjoint, Range columns, Trail[] regressors, int? horizon, int unit, Block gradient, int offset)
    {
        for (int k = 0; k < slots.Length; k++)
        {
            Span<double> row = gradient.Row(slots[k])[offset..];
            if (horizon is null)
            {
                AddProducts(adjoint.LongRun!.Row(unit)[columns], regressors[k].LongRun!.Row(unit), row);
            }

            for (int lag = system.Data.Terms[slots[k]].Lag, h = lag; h <= horizon; h++)
            {
                AddProducts(adjoint.Steps[horizon.Value - h].Row(unit)[columns], regressors[k].Steps[h - lag].Row(unit), row);
            }
        }
    }

    private static void AddProducts(ReadOnlySpan<double> l, ReadOnlySpan<double> z, Span<double> row)
    {
        if (l.Length == z.Length)
        {
            Spans.AddProducts(l, z, row);
        }
        else
        {
            Spans.AddScaled(l.Length == 1 ? l[0] : z[0], l.Length == 1 ? z : l, row);
        }
    }

    private IEnumerable<Block> Pick(IEnumerable<Block> steps, Func<Block> longRun)
    {
        HashSet<int> wanted = [.. what.Horizons];
        foreach (Block step in steps.Take(what.LastHorizon + 1).Where((_, h) => wanted.Contains(h)))
        {
            yield return step;
        }

        if (HasLongRun)
        {
            yield return longRun();
        }
    }
}
