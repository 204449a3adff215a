using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>The equation of ρ, λ1 or λ2, whose regressor is W_a Δy_{t-ℓ}. A null W is the identity.</summary>
internal sealed record DynamicRow(string Name, SpatialOperator? W, int Lag)
{
    /// <summary>W_a x, which is x itself for the identity; otherwise it is written to <paramref name="image"/>.</summary>
    public Block Spread(Block x, Block image) => W is null ? x : W.Matrix.Multiply(x, image);

    /// <summary>The regressor for t = 2..T, from a series for t = 1..T.</summary>
    public Block Regressor(Block series) => W is null ? Window(series) : W.Times(Window(series));

    private Block Window(Block series) => series.Slice(1 - Lag, series.Columns - 1);
}

/// <summary>Which lags the model has, and their matrices. A vector δ holds the dynamic rows, then λ3.</summary>
internal sealed class LagStructure
{
    public LagStructure(int units, int periods, SpatialOperator? w1, SpatialOperator? w2, SpatialOperator? w3)
    {
        (Units, Periods, W1, W2, W3) = (units, periods, w1, w2, w3);
        DynamicRow[] all = [new("time_lag", null, 1), new("spatial_lag", w1, 0), new("space_time_lag", w2, 1)];
        Rows = [all[0], .. all.Where(row => row.W is not null)];
        Names = [.. Rows.Select(row => row.Name), .. w3 is null ? [] : (string[])["spatial_error"]];
        Operators = [.. new[] { w1, w2, w3 }.OfType<SpatialOperator>()];
        Scales = Vector<double>.Build.DenseOfEnumerable([1, .. Operators.Select(w => w.BasisRadius)]);
    }

    public int Units { get; }

    /// <summary>T, the periods after the initial one.</summary>
    public int Periods { get; }

    /// <summary>T - 1.</summary>
    public int Differences => Periods - 1;

    public SpatialOperator? W1 { get; }

    public SpatialOperator? W2 { get; }

    public SpatialOperator? W3 { get; }

    public IReadOnlyList<DynamicRow> Rows { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The length of δ.</summary>
    public int Count => Names.Count;

    /// <summary>The matrix of each of δ's entries after the first.</summary>
    public IReadOnlyList<SpatialOperator> Operators { get; }

    /// <summary>The spectral radii that bring δ to a scale of about one.</summary>
    public Vector<double> Scales { get; }

    /// <summary>Whether 𝓑 = B1⁻¹B2 is a function of at most one matrix.</summary>
    public bool HasOneLagMatrix => W1 is null || W2 is null || W1 == W2;

    /// <summary>Whether B3 also cancels from B3 W_a 𝓑^k B1⁻¹ B3⁻¹.</summary>
    public bool Commutes => HasOneLagMatrix && (W3 is null || (W1 ?? W2 ?? W3) == W3);

    public Lags Unpack(Vector<double> delta) =>
        new(delta[0], W1 is null ? 0 : delta[1], W2 is null ? 0 : delta[Rows.Count - 1], W3 is null ? 0 : delta[Count - 1]);

    /// <summary>Whether B1 and B3 are invertible all the way from the identity.</summary>
    public bool Admits(Lags lags) => W1?.Spectrum.Admits(lags.Spatial) != false && W3?.Spectrum.Admits(lags.Error) != false;

    /// <summary>B3 x in <paramref name="image"/>, or x itself without a spatial error.</summary>
    public Block Filter(Lags lags, Block x, Block image) => W3 is null ? x : W3.Filter(lags.Error, x, image);

    /// <summary>B3 x in a new block, or x itself without a spatial error.</summary>
    public Block Filter(Lags lags, Block x) => W3 is null ? x : W3.Filter(lags.Error, x);

    /// <summary>B3'x in a new block, or x itself without a spatial error.</summary>
    public Block FilterTransposed(Lags lags, Block x) => W3 is null ? x : W3.FilterTransposed(lags.Error, x, Block.Uninitialized(x.Rows, x.Columns));

    /// <summary>B1 y_t = B2 y_{t-1}.</summary>
    public LagSystem System(Lags lags)
    {
        LagTerm[] all = [new(1, lags.Time), new(0, lags.Spatial, W1), new(1, lags.SpaceTime, W2)];
        return new LagSystem(Units, [all[0], .. all.Where(term => term.W is not null)]);
    }

    /// <summary>The s for which (I - sW)⁻¹ reaches as far through the graph as the model's filters and responses do.</summary>
    public double Strength(Lags lags)
    {
        double now = lags.Spatial * (W1?.BasisRadius ?? 0), before = lags.SpaceTime * (W2?.BasisRadius ?? 0);
        double strongest = Math.Max(Math.Abs(now), Math.Abs(lags.Error) * (W3?.BasisRadius ?? 0));

        // The mean number of steps through W is z f'(z) / f(z), which for the resolvent is s / (1 - s).
        double Steps(double z)
        {
            double filter = 1 - (now * z), root = Math.Abs((lags.Time + (before * z)) / filter), slope = Math.Abs(before + (lags.Time * now)) / (filter * filter);
            double mass = 0, moment = 0;
            for (int k = 0; k < Periods; k++)
            {
                mass += (Periods - k) * Math.Pow(root, k);
                moment += k == 0 ? 0 : (Periods - k) * k * Math.Pow(root, k - 1) * slope;
            }

            return (moment / mass) + Math.Max(0, now * z / filter);
        }

        double steps = Math.Max(Steps(1), Steps(-1));
        return strongest < 1 && double.IsFinite(steps) ? Math.Max(strongest, steps / (1 + steps)) : 1;
    }
}
