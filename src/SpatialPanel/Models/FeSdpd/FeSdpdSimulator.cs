using SpatialPanel.Kernel;
using SpatialPanel.Models.FeSdpd;

namespace SpatialPanel.Simulation;

/// <summary>
/// The Monte Carlo design of Li and Yang (2020, section 4); by default their third table with 400 units. A regressor is a unit's
/// mean, a trend of 0.01 and an ARMA(1, 1) with both coefficients 0.5, and has slope one. A unit's effect is its mean of the
/// regressors, plus standard normal and Bernoulli draws. The process starts from zero ten periods before period 0.
/// </summary>
public sealed record FeSdpdSimulator : PanelSimulator
{
    private const int BurnIn = 10;

    private static readonly SpatialWeights PaperGroups = SpatialWeights.Groups([.. Enumerable.Repeat<int[]>([3, 5, 7, 9, 11, 15], 8).SelectMany(sizes => sizes)]).RowStandardize();

    /// <summary>W1, and by default every other W too: row-standardised groups of 3, 5, 7, 9, 11 and 15 units, eight of each, unless set.</summary>
    public SpatialWeights Weights { get; init; } = PaperGroups;

    /// <summary>W2, if it differs from <see cref="Weights"/>.</summary>
    public SpatialWeights? SpaceTimeWeights { get; init; }

    /// <summary>W3, if it differs from <see cref="Weights"/>.</summary>
    public SpatialWeights? ErrorWeights { get; init; }

    /// <summary>The W of the Durbin term, if it differs from <see cref="Weights"/>.</summary>
    public SpatialWeights? DurbinWeights { get; init; }

    /// <summary>T, the periods after the initial one; 3 by default.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>ρ; 0.3 by default.</summary>
    public double TimeLag { get; init; } = 0.3;

    /// <summary>λ1; 0.2 by default. Null leaves the term out of the data and of the model.</summary>
    public double? SpatialLag { get; init; } = 0.2;

    /// <summary>λ2; 0.2 by default. Null leaves the term out.</summary>
    public double? SpaceTimeLag { get; init; } = 0.2;

    /// <summary>λ3; 0.2 by default. Null leaves the term out.</summary>
    public double? SpatialError { get; init; } = 0.2;

    /// <summary>The coefficient of W(x1); left out by default.</summary>
    public double? Durbin { get; init; }

    /// <summary>The number of regressors, named x1, x2 and so on; 1 by default.</summary>
    public int Regressors { get; init; } = 1;

    /// <summary>The standard deviation of the regressors' innovations; 3 by default.</summary>
    public double RegressorNoise { get; init; } = 3;

    /// <summary>The seed of the regressors, which the paper holds fixed over replications; null draws them anew with each panel.</summary>
    public long? DesignSeed { get; init; } = 0;

    /// <summary>The units' error variances; equal by default. A group of exactly the mean size is small.</summary>
    public Heteroskedasticity Heteroskedasticity { get; init; }

    /// <summary><see cref="Effects.Unit"/>, the default, or <see cref="Effects.TwoWay"/>, which adds standard normal time effects.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    private int Steps => BurnIn + Periods + 1;

    private protected override SimulatedPanel Draw(RandomStream random)
    {
        string[] names = [.. Enumerable.Range(1, Regressors).Select(k => $"x{k}")];
        var model = new FeSdpdModel($"y ~ {string.Join(" + ", names.DefaultIfEmpty("1"))}{(Durbin is null ? "" : " + W(x1)")}")
        {
            SpatialLag = SpatialLag is null ? null : Weights,
            SpaceTimeLag = SpaceTimeLag is null ? null : SpaceTimeWeights ?? Weights,
            SpatialError = SpatialError is null ? null : ErrorWeights ?? Weights,
            Durbin = Durbin is null ? null : DurbinWeights ?? Weights,
            Effects = Effects,
        };
        RandomStream regressorStream = DesignSeed is long seed ? new RandomStream(seed, long.MaxValue) : random;
        Block[] x = [.. names.Select(_ => DrawRegressor(regressorStream))];
        Block y = Response(x, random);
        (string Name, double? Value)[] truth =
            [.. names.Select(name => (name, (double?)1)), ("W:x1", Durbin), ("time_lag", TimeLag), ("spatial_lag", SpatialLag), ("space_time_lag", SpaceTimeLag), ("spatial_error", SpatialError), ("sigma2", 1)];
        PanelData data = PanelData.FromCells(Weights.Layout.Ids, 0, Periods + 1, names.Prepend("y").Zip(x.Prepend(y), (name, values) => (name, values.Slice(BurnIn, Periods + 1).Data)));
        return new SimulatedPanel(data, model, Present(truth));
    }

    private Block DrawRegressor(RandomStream random)
    {
        Block x = Block.Uninitialized(Weights.Units.Count, Steps);
        for (int i = 0; i < x.Rows; i++)
        {
            double arma = 0, previous = 0, sum = 0;
            for (int t = 0; t < Steps; t++)
            {
                double innovation = RegressorNoise * random.Normal();
                (arma, previous, sum) = ((0.5 * arma) + innovation + (0.5 * previous), innovation, sum + innovation);
                x[i, t] = arma + (0.01 * (t - BurnIn));
            }

            System.Numerics.Tensors.TensorPrimitives.Add(x.Row(i), random.Normal() + (sum / Steps), x.Row(i));
        }

        return x;
    }

    private Block Response(Block[] x, RandomStream random)
    {
        SpatialOperator Aligned(SpatialWeights? w) => Weights.Layout.Align(w ?? Weights);
        var structure = new LagStructure(Weights.Units.Count, Steps, Aligned(Weights), Aligned(SpaceTimeWeights), Aligned(ErrorWeights));
        var lags = new Lags(TimeLag, SpatialLag ?? 0, SpaceTimeLag ?? 0, SpatialError ?? 0);
        Recursion recursion = structure.Admits(lags)
            ? new Recursion(structure, lags, 1, 1e-10)
            : throw new BadInputException("SpatialLag or SpatialError is outside the range in which I - λW can be inverted. Use a smaller one.");
        double[] deviations = ErrorDeviations.Draw(Heteroskedasticity, structure.W1!.Matrix, meanSizeIsSmall: true, random);
        Block shocks = recursion.ErrorInverse.Solve(Block.Create(structure.Units, Steps, (i, _) => deviations[i] * DrawError(random)));
        Block explained = x.Aggregate(new Block(structure.Units, Steps), (sum, regressor) => sum.Add(1, regressor));
        double[] timeEffects = [.. Enumerable.Range(0, Steps).Select(_ => Effects == Effects.TwoWay ? random.Normal() : 0)];
        for (int i = 0; i < structure.Units; i++)
        {
            double effect = (explained.Row(i)[^Periods..].ToArray().Sum() / Periods) + random.Normal() + random.Index(2);
            for (int t = 0; t < Steps; t++)
            {
                shocks[i, t] += explained[i, t] + effect + timeEffects[t];
            }
        }

        return Finite(recursion.Propagate(Durbin is double slope ? shocks.Add(slope, Aligned(DurbinWeights).Times(x[0])) : shocks));
    }

    private protected override string? Fault() =>
        Weights is null ? "The simulator needs Weights."
        : Periods < 2 ? $"Periods is {Periods}, and the model needs at least 2 after the initial one."
        : Regressors < (Durbin is null ? 0 : 1) ? "Regressors cannot be negative, and a Durbin term needs at least one."
        : (BurnIn + 1.0 + Periods) * Weights.Units.Count * (Regressors + 3.0) > Array.MaxLength ? "The design has too many units, periods and regressors to hold. Use fewer."
        : !double.IsFinite(TimeLag + (SpatialLag ?? 0) + (SpaceTimeLag ?? 0) + (SpatialError ?? 0) + (Durbin ?? 0)) ? "Every coefficient of the design must be a finite number."
        : RegressorNoise is not (> 0 and < double.PositiveInfinity) ? "RegressorNoise must be a positive number."
        : Effects is not (Effects.Unit or Effects.TwoWay) ? $"The design has unit or two-way effects, not {Effects}."
        : Phrase.Undefined(Heteroskedasticity, "a kind of heteroskedasticity");
}
