using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The model's dynamics at one δ, for about <paramref name="columns"/> series at once.</summary>
internal sealed class Recursion(LagStructure structure, Lags lags, long columns, double tolerance)
{
    private readonly IBlockSolver lagInverse = structure.W1?.Inverse(lags.Spatial, columns * structure.Periods, tolerance) ?? IdentitySolver.Instance;

    /// <summary>B3⁻¹.</summary>
    public IBlockSolver ErrorInverse => field ??= structure.W3?.Inverse(lags.Error, columns * structure.Periods, tolerance) ?? IdentitySolver.Instance;

    /// <summary>Replaces a shock x with B1⁻¹(B2 previous + x).</summary>
    public Block Step(Block? previous, Block x) => lagInverse.Solve(AddLag(structure.W2?.Matrix, previous, x), x);

    /// <summary>The same for B1' and B2'.</summary>
    public Block StepTransposed(Block? previous, Block x) => lagInverse.SolveTransposed(AddLag(structure.W2?.Matrix.Transpose, previous, x), x);

    /// <summary>The series y_t = B1⁻¹(B2 y_{t-1} + x_t) from y_0 = 0; both have a column for each period.</summary>
    public Block Propagate(Block shocks) => Run(shocks, Enumerable.Range(0, shocks.Columns), Step);

    /// <summary>The transpose of <see cref="Propagate"/>, which runs back in time.</summary>
    public Block PropagateTransposed(Block shocks) => Run(shocks, Enumerable.Range(0, shocks.Columns).Reverse(), StepTransposed);

    /// <summary>Calls visit(a, j, K^a_j z) for K^a_j = B3 W_a 𝓑^{j-ℓ} B1⁻¹ B3⁻¹ and j = ℓ..T-1. Each image is valid during its call.</summary>
    public void Responses(Block z, Action<int, int, Block> visit)
    {
        using ScratchLease l1 = Block.Rent(z.Rows, z.Columns, out Block state), l2 = Block.Rent(z.Rows, z.Columns, out Block next),
            l3 = Block.Rent(z.Rows, z.Columns, out Block spread), l4 = Block.Rent(z.Rows, z.Columns, out Block filtered);
        int last = structure.Differences - structure.Rows.Min(row => row.Lag);
        for (int k = 0; k <= last; k++)
        {
            (state, next) = (k == 0 ? Step(null, ErrorInverse.Solve(z, next)) : Step(state, next.Clear()), state);
            foreach ((int a, DynamicRow row) in structure.Rows.Index().Where(entry => k + entry.Item.Lag < structure.Periods))
            {
                visit(a, k + row.Lag, structure.Filter(lags, row.Spread(state, spread), filtered));
            }
        }
    }

    /// <summary>As <see cref="Responses"/>, for the transposes.</summary>
    public void TransposedResponses(Block z, Action<int, int, Block> visit)
    {
        Block filtered = structure.FilterTransposed(lags, z);
        foreach ((int a, DynamicRow row) in structure.Rows.Index())
        {
            Block? state = null;
            for (int j = row.Lag; j < structure.Periods; j++)
            {
                state = StepTransposed(state, state is not null ? new Block(z.Rows, z.Columns) : row.W?.Matrix.Transpose.Times(filtered) ?? filtered.Copy());
                visit(a, j, ErrorInverse.SolveTransposed(state));
            }
        }
    }

    private static Block Run(Block shocks, IEnumerable<int> periods, Func<Block?, Block, Block> step)
    {
        Block series = Block.Uninitialized(shocks.Rows, shocks.Columns);
        Block? state = null;
        foreach (int t in periods)
        {
            state = step(state, shocks.Slice(t, 1));
            state.CopyColumns(0, 1, series, t);
        }

        return series;
    }

    private Block AddLag(CsrMatrix? w2, Block? previous, Block x) =>
        previous is null ? x : w2 is null ? x.Add(lags.Time, previous) : w2.Multiply(previous, x, lags.SpaceTime, lags.Time, previous, 1, x);
}
