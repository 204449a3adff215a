using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// The Monte Carlo design of Li, Miao and Yang (2024, section 5); by default their first table with 100 units. Loadings γ and
/// factors f are standard normal, x1 = (γ'f + (γ'f)² + 1'γ + 1'f) / 4 + noise, x2 is noise, and both have slope one.
/// The process starts from zero, and period 0 is its tenth. Everything is drawn anew for each seed.
/// </summary>
public sealed record IfeDspdSimulator : PanelSimulator
{
    private const int PeriodsUpToZero = 10;

    private static readonly SpatialWeights Rook = SpatialWeights.Lattice(10, 10, Contiguity.Rook).RowStandardize();

    /// <summary>W1, and by default W2 and W3 too: a row-standardised 10 by 10 rook lattice unless set.</summary>
    public SpatialWeights Weights { get; init; } = Rook;

    /// <summary>W2, if it differs from <see cref="Weights"/>.</summary>
    public SpatialWeights? SpaceTimeWeights { get; init; }

    /// <summary>W3, if it differs from <see cref="Weights"/>.</summary>
    public SpatialWeights? ErrorWeights { get; init; }

    /// <summary>T, the periods after the initial one; 3 by default.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>The number of factors; 1 by default.</summary>
    public int Factors { get; init; } = 1;

    /// <summary>ρ; 0.3 by default.</summary>
    public double TimeLag { get; init; } = 0.3;

    /// <summary>λ1; 0.2 by default. Null leaves the term out of the data and of the model.</summary>
    public double? SpatialLag { get; init; } = 0.2;

    /// <summary>λ2; 0.2 by default. Null leaves the term out.</summary>
    public double? SpaceTimeLag { get; init; } = 0.2;

    /// <summary>λ3; 0.2 by default. Null leaves the term out.</summary>
    public double? SpatialError { get; init; } = 0.2;

    /// <summary>The standard deviation of both regressors' noise; 1 by default, and 2 in the paper's seventh table.</summary>
    public double RegressorNoise { get; init; } = 1;

    /// <summary>
    /// The units' error variances; equal by default, and otherwise the model has the robust estimator. A group of exactly the mean
    /// size is small.
    /// </summary>
    public Heteroskedasticity Heteroskedasticity { get; init; }

    private protected override SimulatedPanel Draw(RandomStream random)
    {
        var model = new IfeDspdModel("y ~ x1 + x2")
        {
            SpatialLag = SpatialLag is null ? null : Weights,
            SpaceTimeLag = SpaceTimeLag is null ? null : SpaceTimeWeights ?? Weights,
            SpatialError = SpatialError is null ? null : ErrorWeights ?? Weights,
            Factors = Factors,
            Estimator = Heteroskedasticity == Heteroskedasticity.None ? IfeDspdEstimator.M : IfeDspdEstimator.Robust,
        };
        (string Name, double? Value)[] truth = [("x1", 1), ("x2", 1), ("time_lag", TimeLag), ("spatial_lag", SpatialLag), ("space_time_lag", SpaceTimeLag), ("spatial_error", SpatialError), ("sigma2", 1)];
        return new SimulatedPanel(Generate(random), model, Present(truth));
    }

    private PanelData Generate(RandomStream random)
    {
        (int n, int steps) = (Weights.Units.Count, PeriodsUpToZero + Periods);
        IBlockSolver lagInverse = Inverse(Weights.Layout.Align(Weights), SpatialLag ?? 0, steps);
        IBlockSolver errorInverse = Inverse(Weights.Layout.Align(ErrorWeights ?? Weights), SpatialError ?? 0, steps);
        CsrMatrix links = Weights.Layout.Align(Weights).Matrix, spaceTime = Weights.Layout.Align(SpaceTimeWeights ?? Weights).Matrix;
        double[] deviations = ErrorDeviations.Draw(Heteroskedasticity, links, meanSizeIsSmall: true, random);
        Block loadings = Block.Create(n, Factors, (_, _) => random.Normal()), y = new(n, 1);
        double[] loadingSums = loadings.RowDots(Block.Ones(n, Factors));
        Block[] kept = [new(n, Periods + 1), new(n, Periods + 1), new(n, Periods + 1)];
        for (int t = 1 - PeriodsUpToZero; t <= Periods; t++)
        {
            double[] f = [.. Enumerable.Range(0, Factors).Select(_ => random.Normal())];
            double factorSum = f.Sum();
            Block common = Block.Create(n, 1, (i, _) => Spans.Dot(loadings.Row(i), f));
            Block x1 = Block.Create(n, 1, (i, _) => (((common[i, 0] * (1 + common[i, 0])) + loadingSums[i] + factorSum) / 4) + (RegressorNoise * random.Normal()));
            Block x2 = Block.Create(n, 1, (_, _) => RegressorNoise * random.Normal());
            Block shocks = errorInverse.Solve(Block.Create(n, 1, (i, _) => deviations[i] * DrawError(random))).Add(1, common).Add(1, x1).Add(1, x2);
            y = lagInverse.Solve(spaceTime.Multiply(y, shocks, SpaceTimeLag ?? 0, 1, shocks, TimeLag, y));
            for (int column = 0; column < kept.Length && t >= 0; column++)
            {
                (column == 0 ? y : column == 1 ? x1 : x2).CopyColumns(0, 1, kept[column], t);
            }
        }

        return PanelData.FromCells(Weights.Layout.Ids, 0, Periods + 1, [("y", Finite(kept[0]).Data), ("x1", kept[1].Data), ("x2", kept[2].Data)]);
    }

    private protected override string? Fault() =>
        Weights is null ? "The simulator needs Weights."
        : Periods < 1 || Factors < 0 || Factors >= Periods ? $"The design has {Periods} periods and {Factors} factors. Give at least one period, and from 0 to one factor fewer than periods."
        : (Periods + 1L) * Weights.Units.Count > Array.MaxLength ? "The design has too many units times periods to hold. Use fewer."
        : !double.IsFinite(TimeLag + (SpatialLag ?? 0) + (SpaceTimeLag ?? 0) + (SpatialError ?? 0)) ? "Every coefficient of the design must be a finite number."
        : RegressorNoise is not (> 0 and < double.PositiveInfinity) ? "RegressorNoise must be a positive number."
        : Phrase.Undefined(Heteroskedasticity, "a kind of heteroskedasticity");
}
