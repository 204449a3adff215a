using System.Numerics;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// The n x n matrices Q^a of the δ rows, whose entry (i, j) is the part of r_i that unit j's shocks drive. Multiplying by
/// them is one pass of the model on the shocks (Δy°_1, Δv_2..Δv_T), each unit's scaled by its entry of x.
/// </summary>
internal sealed class PairOperator
{
    private const double BufferDoubles = 3e7;

    private readonly ScoreTerms terms;
    private readonly LagStructure structure;
    private readonly Recursion recursion;
    private readonly Block shocks;
    private readonly Block?[] local;
    private readonly Block? twiceWeighed;
    private readonly Dictionary<int, Block[]> buffers = [];

    /// <param name="terms">The score.</param>
    /// <param name="withInitial">False leaves out Δy°_1, which gives the purely quadratic part F of Q.</param>
    /// <param name="tolerance">The accuracy of solves.</param>
    /// <param name="columns">About how many vectors will be multiplied.</param>
    public PairOperator(ScoreTerms terms, bool withInitial, double tolerance, long columns)
    {
        (this.terms, structure) = (terms, terms.Structure);
        recursion = new Recursion(structure, terms.Lags, columns, tolerance);
        shocks = Block.Join(withInitial ? new Block(structure.Units, 1, terms.InitialShock) : new Block(structure.Units, 1), terms.Innovations);
        local = [.. Enumerable.Range(0, structure.Count).Select(a => terms.Robust?.IsLocal(a) == true ? terms.Robust.Local(terms.Lags, a, terms.Innovations.Copy()).Scale(1 / terms.At.Sigma2) : null)];
        twiceWeighed = terms.Robust?.IsFull == true ? TimeAxis.Weigh(terms.Weights.Copy()) : null;
    }

    public int Units => structure.Units;

    public int Count => structure.Count;

    /// <summary>The most columns to multiply at once.</summary>
    public int Width => (int)Math.Clamp(BufferDoubles / ((double)Units * (12 + (twiceWeighed is null ? 0 : structure.Periods))), 8, 64);

    /// <summary>Q^a x for each a, valid until the next product of this width.</summary>
    public Block[] Times(Block x)
    {
        if (!buffers.TryGetValue(x.Columns, out Block[]? images))
        {
            buffers[x.Columns] = images = [.. local.Select(_ => Block.Uninitialized(Units, x.Columns))];
        }

        Array.ForEach(images, image => image.Clear());
        List<Block> errors = [];
        AddSeries(images, terms.Weights, (s, u) =>
        {
            recursion.ErrorInverse.Solve(AddWeighted(u.Clear(), shocks, s, x), u);
            if (s > 0)
            {
                AddStatic(images, s - 1, u);
                errors.AddRange(twiceWeighed is null ? [] : [u.Copy()]);
            }
        });
        if (twiceWeighed is not null)
        {
            AddSeries(images, twiceWeighed, (s, difference) => SecondDifference(errors, s, difference));
        }

        return images;
    }

    private static void SecondDifference(List<Block> errors, int s, Block difference)
    {
        difference.Clear();
        for (int t = Math.Max(0, s - 2); t <= Math.Min(s, errors.Count - 1); t++)
        {
            difference.Add(t == s - 1 ? -2 : 1, errors[t]);
        }
    }

    // sum += diag(column t of weights) x
    private static Block AddWeighted(Block sum, Block weights, int t, Block x)
    {
        Work.For(x.Rows, x.Columns + 4, (from, to) =>
        {
            (double[] source, double[] target, int width) = (x.Data, sum.Data, x.Columns);
            for (int i = from; i < to; i++)
            {
                double weight = weights[i, t];
                int at = i * width, end = at + width;
                for (; at + Vector<double>.Count <= end; at += Vector<double>.Count)
                {
                    (new Vector<double>(target, at) + (weight * new Vector<double>(source, at))).CopyTo(target, at);
                }

                for (; at < end; at++)
                {
                    target[at] += weight * source[at];
                }
            }
        });
        return sum;
    }

    // The terms in Δu_t itself: the local adjustments and the λ3 row.
    private void AddStatic(Block[] images, int t, Block u)
    {
        foreach ((Block? weights, Block image) in local.Zip(images))
        {
            _ = weights is null ? image : AddWeighted(image, weights, t, u);
        }

        if (structure.W3 is { } w3)
        {
            using ScratchLease lease = Block.Rent(Units, u.Columns, out Block lagged);
            AddWeighted(images[^1], terms.Weights, t, w3.Matrix.Multiply(u, lagged));
        }
    }

    // Runs the recursion on forcing(s, block) for periods s + 1 = 1..T, and adds Σ_t weights_t ∘ B3 W_a y_{t-ℓ} to each dynamic row.
    private void AddSeries(Block[] images, Block weights, Action<int, Block> forcing)
    {
        int width = images[0].Columns;
        using ScratchLease l1 = Block.Rent(Units, width, out Block state), l2 = Block.Rent(Units, width, out Block next),
            l3 = Block.Rent(Units, width, out Block spread), l4 = Block.Rent(Units, width, out Block filtered);
        for (int s = 0; s < structure.Periods; s++)
        {
            Work.ThrowIfCancelled();
            forcing(s, next);
            (state, next) = (recursion.Step(s == 0 ? null : state, next), state);
            foreach (var shared in structure.Rows.Index().Where(entry => (uint)(s - 1 + entry.Item.Lag) < structure.Differences).GroupBy(entry => entry.Item.W))
            {
                Block regressor = structure.Filter(terms.Lags, shared.First().Item.Spread(state, spread), filtered);
                foreach ((int a, DynamicRow row) in shared)
                {
                    AddWeighted(images[a], weights, s - 1 + row.Lag, regressor);
                }
            }
        }
    }
}
