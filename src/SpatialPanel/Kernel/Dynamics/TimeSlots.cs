using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>
/// Numbers the distinct n x n blocks (t, s), t ≥ s, of a causal operator on T periods. With constant weights a block
/// depends on t - s alone, so there are T slots; otherwise each pair has its own.
/// </summary>
internal sealed record TimeSlots(int Periods, bool IsStationary)
{
    public int Count => IsStationary ? Periods : Periods * (Periods + 1) / 2;

    /// <summary>The block columns s that together hold every slot once.</summary>
    public IEnumerable<int> Sources => Enumerable.Range(0, IsStationary ? 1 : Periods);

    /// <summary>The block rows t that together hold every slot once.</summary>
    public IEnumerable<int> Sinks => Sources.Select(s => Periods - 1 - s);

    public int Of(int t, int s) => IsStationary ? t - s : (t * (t + 1) / 2) + s;

    /// <summary>m such that tr[(M ⊗ I) C] = Σ m_slot tr C_slot.</summary>
    public double[] Weights(Matrix<double> m)
    {
        var weights = new double[Count];
        for (int t = 0; t < Periods; t++)
        {
            for (int s = 0; s <= t; s++)
            {
                weights[Of(t, s)] += m[s, t];
            }
        }

        return weights;
    }

    /// <summary>tr(M P M Q) for the patterns P, Q of every two slots, or tr(M P M Q'), for a symmetric M.</summary>
    public Block PairWeights(Matrix<double> m, bool secondTransposed)
    {
        (int T, int S, int Slot)[] cells = [.. from t in Enumerable.Range(0, Periods) from s in Enumerable.Range(0, t + 1) select (t, s, Of(t, s))];
        Block entries = Block.FromMatrix(m), weights = new(Count, Count);
        foreach ((int t, int s, int first) in cells)
        {
            foreach ((int u, int v, int second) in cells)
            {
                weights[first, second] += secondTransposed ? entries[s, v] * entries[u, t] : entries[s, u] * entries[v, t];
            }
        }

        return weights;
    }
}
