using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// The STARDL(1,1) process with one regressor of Shin and Thornton (2019), equation (47), in columns y and x. Each unit's coefficients
/// are uniform over their ranges, and there is no true intercept. The defaults are the paper's second experiment.
/// </summary>
public sealed record StardlSimulator : PanelSimulator
{
    /// <summary>N, if no <see cref="Weights"/> are given; 25 by default.</summary>
    public int Units { get; init; } = 25;

    /// <summary>T, the number of periods after the initial one; 200 by default.</summary>
    public int Periods { get; init; } = 200;

    /// <summary>The even number of neighbours on the paper's ring, if no <see cref="Weights"/> are given; 2 by default.</summary>
    public int Neighbors { get; init; } = 2;

    /// <summary>Any W in place of the ring.</summary>
    public SpatialWeights? Weights { get; init; }

    /// <summary>
    /// 1: x and the errors are independent with variance one, and the model fits no intercepts. 2, the default: x is autoregressive with
    /// ρ from 0.4 to 0.6 and innovations of standard deviation 1 - ρ², and each unit's error variance is 0.5 + 0.25 χ²(2).
    /// </summary>
    public int Experiment { get; init; } = 2;

    /// <summary>The range of the spatial lags; 0 to 0.4 by default.</summary>
    public (double From, double To) SpatialLag { get; init; } = (0, 0.4);

    /// <summary>The range of the time lags; 0 to 0.4 by default.</summary>
    public (double From, double To) TimeLag { get; init; } = (0, 0.4);

    /// <summary>The range of the space-time lags; 0 to 0.4 by default.</summary>
    public (double From, double To) SpaceTimeLag { get; init; } = (0, 0.4);

    /// <summary>The range of the coefficients on x, W x and their lags; 0 to 1 by default.</summary>
    public (double From, double To) Slopes { get; init; } = (0, 1);

    /// <summary>The number of standard normal factors in both y and x; none by default. The first has loadings from 0.5 to 1.5, the others from -1 to 1.</summary>
    public int Factors { get; init; }

    /// <summary>Draws the coefficients from this seed, so that they are the same in every panel. By default each panel has its own.</summary>
    public long? DesignSeed { get; init; }

    /// <summary>The periods that are drawn and discarded; 30 by default.</summary>
    public int BurnIn { get; init; } = 30;

    private int UnitCount => Weights?.Units.Count ?? Units;

    private protected override SimulatedPanel Draw(RandomStream random)
    {
        SpatialWeights weights = Weights ?? Ring();
        var w = new SpatialOperator(weights.Matrix);
        int n = w.Size;
        RandomStream once = DesignSeed is long seed ? new RandomStream(seed, -1) : random;
        double[] Each(Func<double> draw) => [.. Enumerable.Range(0, n).Select(_ => draw())];
        LagTerm Term(int lag, (double From, double To) range, SpatialOperator? spatial) => new(lag, Each(() => once.Uniform(range.From, range.To)), spatial);
        LagTerm[] ofY = [Term(0, SpatialLag, w), Term(1, TimeLag, null), Term(1, SpaceTimeLag, w)];
        LagTerm[] ofX = [Term(0, Slopes, null), Term(1, Slopes, null), Term(0, Slopes, w), Term(1, Slopes, w)];
        double[] rho = Each(() => Experiment == 1 ? 0 : once.Uniform(0.4, 0.6)), sigma2 = Each(() => Experiment == 1 ? 1 : 0.5 - (0.5 * Math.Log(1 - once.Uniform())));
        Block Loadings() => Block.Create(n, Factors, (_, k) => k == 0 ? once.Uniform(0.5, 1.5) : once.Uniform(-1, 1));
        (Block y, Block x) = Run(random, new LagSystem(n, ofY), ofX, rho, sigma2, Loadings(), Loadings());

        var model = new StardlModel(Experiment == 1 ? "y ~ x - 1" : "y ~ x")
        {
            SpatialLag = weights,
            Estimator = Factors > 0 ? StardlEstimator.EmQml : StardlEstimator.Qml,
            Factors = Factors > 0 ? Factors : null,
        };
        string[] names = ["spatial_lag", "time_lag", "space_time_lag", "x", "L1:x", "W:x", "L1:W:x"];
        LagTerm[] terms = [.. ofY, .. ofX];
        return new SimulatedPanel(PanelData.FromCells(weights.UnitIds, 0, Periods + 1, [("y", y.Data), ("x", x.Data)]), model, weights.Units.SelectMany((unit, i) => names
            .Select((name, k) => ($"{name}[{unit}]", terms[k][i]))
            .Where((_, k) => terms[k].W is null || !w.Matrix.ColumnsOf(i).IsEmpty)
            .Append(($"sigma2[{unit}]", sigma2[i]))));
    }

    private (Block Y, Block X) Run(RandomStream random, LagSystem system, LagTerm[] ofX, double[] rho, double[] sigma2, Block onY, Block onX)
    {
        if (system.AbsoluteBound >= 1 && !(system.SpatialRadius < 1 && system.IsStable))
        {
            throw new BadInputException("These coefficients make an unstable process on this W. Narrow the ranges of the spatial and time lags, or standardise W.");
        }

        int n = system.Size;
        Block y = Block.Uninitialized(n, Periods + 1), x = Block.Uninitialized(n, Periods + 1), now = new(n, 1);
        CsrMatrix current = ofX.Where(term => term.Lag == 0).ToMatrix(n), lagged = ofX.Where(term => term.Lag == 1).ToMatrix(n);
        Block Forcing(int t)
        {
            double[] factors = Block.Create(1, Factors, (_, _) => random.Normal()).Data;
            Block before = now;
            now = Block.Create(n, 1, (i, _) => (rho[i] * before.Data[i]) + ((1 - (rho[i] * rho[i])) * random.Normal()) + Spans.Dot(onX.Row(i), factors));
            Block forcing = Block.Create(n, 1, (i, _) => (Math.Sqrt(sigma2[i]) * DrawError(random)) + Spans.Dot(onY.Row(i), factors));
            return lagged.Multiply(before, forcing, 1, 1, current.Multiply(now, forcing, 1, 1, forcing));
        }

        foreach ((int t, Block period) in system.Forward(Forcing, null, system.Impact.Inverse(BurnIn + Periods)).Skip(BurnIn).Take(Periods + 1).Index())
        {
            period.CopyColumns(0, 1, y, t);
            now.CopyColumns(0, 1, x, t);
        }

        return (y, x);
    }

    private SpatialWeights Ring() => new(
        IdList.Numbered(Units),
        CsrMatrix.FromEntries(Units, Enumerable.Range(0, Units).SelectMany(i => Enumerable.Range(-Neighbors / 2, Neighbors + 1).Where(d => d != 0).Select(d => (i, (i + d + Units) % Units, 1.0 / Neighbors)))),
        WeightsScaling.Row);

    private protected override string? Fault() =>
        Weights is null && (Neighbors < 2 || Neighbors % 2 != 0 || Neighbors >= Units) ? $"A ring needs an even number of neighbours, from 2 and below the {Units} units; not {Neighbors}."
        : UnitCount < 2 || Periods < 1 || BurnIn is < 0 or > 1_000_000 || Factors < 0 || Factors > UnitCount ? "A panel needs at least two units and one period, from 0 to a million burn-in periods, and no more factors than units."
        : (long)UnitCount * (Periods + 1L) > Array.MaxLength ? $"{Phrase.Count(UnitCount, "unit")} over {Phrase.Count(Periods, "period")} are more than a panel can hold."
        : Experiment is not (1 or 2) ? $"The experiment is 1 or 2, not {Experiment}."
        : !Array.TrueForAll([SpatialLag, TimeLag, SpaceTimeLag, Slopes], range => range.From <= range.To && double.IsFinite(range.To - range.From)) ? "Each range needs finite ends, the lower one first."
        : null;
}
