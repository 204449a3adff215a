using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Estimation;

/// <summary>θ = Rφ, where the 0/1 matrix R ties periods together. The free parameters φ keep the order of θ.</summary>
internal sealed class Restriction
{
    private readonly ParameterLayout layout;
    private readonly int[] free;
    private readonly List<int> firsts = [];

    public Restriction(ParameterLayout layout, IReadOnlyDictionary<string, int[]> regimes)
    {
        this.layout = layout;
        free = new int[layout.Count];
        Dictionary<(int Term, int Label), int> known = [];
        for (int index = 0; index < layout.Count; index++)
        {
            int period = layout.PeriodOf(index);
            (int, int) key = (index / layout.Periods, layout.IsDummy(index) ? period : regimes.GetValueOrDefault(layout.TermOf(index))?[period] ?? 0);
            if (layout.IsDummy(index) && period == 0)
            {
                free[index] = -1;
                continue;
            }

            if (known.TryAdd(key, firsts.Count))
            {
                firsts.Add(index);
            }

            free[index] = known[key];
        }

        Slopes = firsts.Count(index => index < layout.FirstLag);
        Linear = firsts.Count(index => index < layout.FirstError);
    }

    public int Count => firsts.Count;

    /// <summary>The number of free slopes; they come first.</summary>
    public int Slopes { get; }

    /// <summary>The number of free slopes and spatial lags.</summary>
    public int Linear { get; }

    /// <summary>The number of free λ and ρ; they follow the slopes.</summary>
    public int Spatial => Count - 1 - Slopes;

    public bool ErrorVaries => Count - 1 - Linear > 1;

    /// <summary>For each free parameter, its first position in θ.</summary>
    public IReadOnlyList<int> Firsts => firsts;

    /// <summary>The positions of θ that a result lists: one for a constant coefficient, else every period.</summary>
    public IEnumerable<int> Listed => Enumerable.Range(0, layout.Count).Where(index => free[index] >= 0 && (layout.PeriodOf(index) == 0 || !IsConstant(index)));

    /// <summary>The free parameter behind a position of θ; -1 for the first time effect, which is zero.</summary>
    public int this[int index] => free[index];

    /// <summary>Whether the coefficient at this position has one value in all periods.</summary>
    public bool IsConstant(int index) =>
        index == layout.Sigma || !free.AsSpan(index - layout.PeriodOf(index), layout.Periods).ContainsAnyExcept(free[index]);

    /// <summary>The number of periods that share the value at this position.</summary>
    public int RegimeLength(int index) => free.AsSpan().Count(free[index]);

    public string NameOf(int index) => IsConstant(index) ? layout.TermOf(index) : $"{layout.TermOf(index)}[{layout.Labels[layout.PeriodOf(index)]}]";

    /// <summary>Rφ.</summary>
    public Vector<double> Expand(Vector<double> phi) => Vector<double>.Build.Dense(free.Length, index => free[index] < 0 ? 0 : phi[free[index]]);

    /// <summary>R's.</summary>
    public Vector<double> Reduce(Vector<double> score)
    {
        var sums = new double[Count];
        for (int index = 0; index < free.Length; index++)
        {
            if (free[index] >= 0)
            {
                sums[free[index]] += score[index];
            }
        }

        return Vector<double>.Build.Dense(sums);
    }

    /// <summary>R'AR.</summary>
    public Matrix<double> Reduce(Matrix<double> a) => Sum(a, free, Count);

    /// <summary>The same for cross-products of the data: the result has the free slopes and lags, then the response.</summary>
    public Matrix<double> ReduceData(Matrix<double> cross) => Sum(cross, [.. free[..layout.FirstError], .. Enumerable.Repeat(Linear, layout.Periods)], Linear + 1);

    private static Matrix<double> Sum(Matrix<double> a, int[] target, int count)
    {
        var sums = new double[count * count];
        for (int j = 0; j < target.Length; j++)
        {
            for (int i = 0; i < target.Length; i++)
            {
                if (target[i] >= 0 && target[j] >= 0)
                {
                    sums[(target[j] * count) + target[i]] += a.At(i, j);
                }
            }
        }

        return Matrix<double>.Build.Dense(count, count, sums);
    }
}
