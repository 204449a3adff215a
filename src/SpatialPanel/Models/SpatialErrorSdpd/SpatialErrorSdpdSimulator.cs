using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// The design of Su and Yang (2015, section 6): y_t = ρ y_t-1 + 5 + x_t + z + μ + (I - λW)⁻¹ v_t from period -m on, of which
/// periods 0..T are kept. z is Bernoulli(½); μ and v have variance one and the same law. The columns are y, x1 (x2, ...) and z1.
/// </summary>
public sealed record SpatialErrorSdpdSimulator : PanelSimulator
{
    private const double Intercept = 5, Trend = 0.01, Autoregression = 0.5, MovingAverage = 0.5;

    /// <summary>The error's W; by default a row-standardised rook lattice of 5 x 10 units.</summary>
    public SpatialWeights Weights { get; init; } = SpatialWeights.Lattice(5, 10, Contiguity.Rook).RowStandardize();

    /// <summary>T: the periods after the first observation.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>m: the periods before the first observation. With 0, the random-effects model to fit has an exogenous start.</summary>
    public int BurnIn { get; init; } = 6;

    /// <summary>The effects of the model to fit: <see cref="Effects.Random"/>, or <see cref="Effects.Unit"/> for fixed effects.</summary>
    public Effects Effects { get; init; } = Effects.Random;

    /// <summary>How much of each regressor's mean over periods 1..T is added to μ; by default 0 for random effects and 1 for fixed.</summary>
    public double? EffectsCorrelation { get; init; }

    /// <summary>ρ.</summary>
    public double TimeLag { get; init; } = 0.5;

    /// <summary>λ.</summary>
    public double SpatialError { get; init; } = 0.5;

    /// <summary>The number of time-varying regressors, each with slope one: a trend, a unit level and an ARMA(1, 1) process.</summary>
    public int Regressors { get; init; } = 1;

    /// <summary>The standard deviation of the ARMA shocks in x; by default 2 for random effects and 1 for fixed.</summary>
    public double? RegressorNoise { get; init; }

    /// <summary>The standard deviation of the unit levels in x; by default 1 for random effects and ½ for fixed.</summary>
    public double? RegressorLevels { get; init; }

    private bool IsFixed => Effects == Effects.Unit;

    private protected override SimulatedPanel Draw(RandomStream random)
    {
        SpatialOperator w = Weights.Layout.Align(Weights);
        int n = w.Size, length = BurnIn + Periods + 1;
        Block errors = Block.Create(n, length - 1, (_, _) => DrawError(random));
        w.Inverse(SpatialError, errors.Columns, 1e-10).Solve(errors, errors);
        Block y = new(n, Periods + 1), z = new(n, Periods + 1);
        Block[] x = [.. Enumerable.Range(0, Regressors).Select(_ => new Block(n, Periods + 1))];
        double[] path = new double[length], total = new double[length];
        for (int i = 0; i < n; i++)
        {
            Array.Clear(total);
            foreach (Block regressor in x)
            {
                DrawRegressor(random, path);
                path.AsSpan(BurnIn).CopyTo(regressor.Row(i));
                Spans.AddScaled(1, path, total);
            }

            z.Row(i).Fill(random.Index(2));
            double effect = DrawError(random) + ((EffectsCorrelation ?? (IsFixed ? 1 : 0)) * total[^Periods..].Average());
            path[0] = Intercept + total[0] + z[i, 0] + random.Normal();
            for (int t = 1; t < length; t++)
            {
                path[t] = (TimeLag * path[t - 1]) + Intercept + total[t] + z[i, 0] + effect + errors[i, t - 1];
            }

            path.AsSpan(BurnIn).CopyTo(y.Row(i));
        }

        string[] slopes = [.. x.Select((_, k) => $"x{k + 1}")];
        PanelData data = PanelData.FromCells(Weights.Layout.Ids, 0, Periods + 1, [("y", Finite(y).Data), .. slopes.Zip(x, (name, values) => (name, values.Data)), ("z1", z.Data)]);
        (string, double)[] ofRandom = IsFixed ? [] : [("intercept", Intercept), ("z1", 1), ("phi_mu", 1)];
        return new SimulatedPanel(data, Model(slopes), [.. slopes.Select(name => (name, 1.0)), ("time_lag", TimeLag), ("spatial_error", SpatialError), ("sigma2", 1), .. ofRandom]);
    }

    private SpatialErrorSdpdModel Model(string[] slopes) => new($"y ~ {string.Join(" + ", IsFixed ? slopes.DefaultIfEmpty("1") : slopes.Append("z1"))}")
    {
        SpatialError = Weights,
        Effects = Effects,
        Initial = BurnIn == 0 && !IsFixed ? InitialCondition.Exogenous : InitialCondition.StartedBefore(BurnIn),
    };

    // The unit's level is its own draw plus the mean of its shocks (the paper's footnote 13).
    private void DrawRegressor(RandomStream random, double[] path)
    {
        double arma = 0, shock = 0, level = (RegressorLevels ?? (IsFixed ? 0.5 : 1)) * random.Normal();
        for (int t = 0; t < path.Length; t++)
        {
            double next = (RegressorNoise ?? (IsFixed ? 1 : 2)) * random.Normal();
            (arma, shock) = ((Autoregression * arma) + next + (MovingAverage * shock), next);
            path[t] = (Trend * (t - BurnIn)) + arma;
            level += shock / path.Length;
        }

        System.Numerics.Tensors.TensorPrimitives.Add<double>(path, level, path);
    }

    private protected override string? Fault() =>
        Weights is null ? "The simulator needs weights."
        : Periods < 2 || BurnIn < 0 || Regressors < 0 ? "The simulator needs at least 2 periods, and no negative number of earlier periods or of regressors."
        : (1.0 + Periods + BurnIn) * Weights.Units.Count > Array.MaxLength ? "The simulated panel would be too large. Use fewer periods or units."
        : Effects is not (Effects.Random or Effects.Unit) ? $"This model has random or fixed unit effects, not '{Effects}'."
        : !double.IsFinite(TimeLag + (EffectsCorrelation ?? 0) + (RegressorNoise ?? 0) + (RegressorLevels ?? 0)) ? "The simulator's parameters must be finite numbers."
        : !double.IsFinite(SpatialError) || !Weights.Layout.Align(Weights).Spectrum.Admits(SpatialError) ? $"A spatial error of {Phrase.Number(SpatialError)} is outside the range that these weights admit."
        : null;
}
