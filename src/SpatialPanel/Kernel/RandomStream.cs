namespace SpatialPanel.Kernel;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014). Unlike <see cref="Random"/>, its sequence is fixed for good, and
/// stream k of a seed can be opened without drawing the streams before it.
/// </summary>
internal sealed class RandomStream(long seed, long stream = 0)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix((ulong)seed + Increment) ^ ((ulong)stream * 0xD1342543DE82EF95));
    private double? spareNormal;

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong Bits() => Mix(state += Increment);

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (Bits() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double from, double to) => from + ((to - from) * Uniform());

    /// <summary>Uniform on 0..count-1.</summary>
    public int Index(int count) => (int)Math.BigMul(Bits(), (ulong)count, out _);

    public double Sign() => (long)Bits() < 0 ? -1 : 1;

    /// <summary>Standard normal, by the polar method.</summary>
    public double Normal()
    {
        if (spareNormal is double spare)
        {
            spareNormal = null;
            return spare;
        }

        double u, v, square;
        do
        {
            u = Uniform(-1, 1);
            v = Uniform(-1, 1);
            square = (u * u) + (v * v);
        }
        while (square is >= 1 or 0);
        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spareNormal = v * scale;
        return u * scale;
    }

    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int i = count - 1; i > 0; i--)
        {
            int j = Index(i + 1);
            (order[i], order[j]) = (order[j], order[i]);
        }

        return order;
    }
}
