using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// The designs of Xu (2020, sections 2.4, 3.4 and 4.3), with two normal regressors x1 and x2 and an error variance of one. The
/// defaults are those of Table 3.4a. A list of coefficients is repeated until it covers the periods, so one value is a constant.
/// </summary>
public sealed record TvcSpdSimulator : PanelSimulator
{
    /// <summary>W; by default a row-standardised rook lattice of 5 by 10.</summary>
    public SpatialWeights Weights { get; init; } = SpatialWeights.Lattice(5, 10, Contiguity.Rook).RowStandardize();

    /// <summary>M; by default W.</summary>
    public SpatialWeights? ErrorWeights { get; init; }

    /// <summary>The number of periods, labelled from 1.</summary>
    public int Periods { get; init; } = 3;

    /// <summary>The slope of x1 by period.</summary>
    public IReadOnlyList<double> FirstSlope { get; init; } = [1, 0.75, 1.25];

    /// <summary>The slope of x2 by period.</summary>
    public IReadOnlyList<double> SecondSlope { get; init; } = [1, 1.25, 0.75];

    /// <summary>λ by period; empty leaves the spatial lag out.</summary>
    public IReadOnlyList<double> SpatialLag { get; init; } = [0.5, 0.25, 0.75];

    /// <summary>ρ by period; empty, the default, leaves the spatial error out. With more than one value, the model lets it vary.</summary>
    public IReadOnlyList<double> SpatialError { get; init; } = [];

    /// <summary>The standard deviation of the regressors.</summary>
    public double RegressorNoise { get; init; } = 10;

    /// <summary>The model's effects. TwoWay and TimeDummies add standard normal period effects.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    /// <summary>How much of a unit's mean of x1 is added to its effect, a standard normal draw; 1 by default.</summary>
    public double EffectsCorrelation { get; init; } = 1;

    /// <summary>
    /// The units' error variances; equal by default, and otherwise the model has the robust estimator. A group of exactly the mean
    /// size is large.
    /// </summary>
    public Heteroskedasticity Heteroskedasticity { get; init; }

    /// <summary>The seed of the regressors and effects, which the paper holds fixed over replications. Null draws them anew each time.</summary>
    public long? DesignSeed { get; init; } = 1;

    private protected override SimulatedPanel Draw(RandomStream random)
    {
        SpatialOperator w = Weights.Layout.Align(Weights), m = Weights.Layout.Align(ErrorWeights ?? Weights);
        RandomStream design = DesignSeed is long seed ? new RandomStream(seed, 3) : random;
        Block Regressor() => Block.Create(w.Size, Periods, (_, _) => RegressorNoise * design.Normal());
        Block x1 = Regressor(), x2 = Regressor();
        double[] unitEffects = [.. Enumerable.Range(0, w.Size).Select(i => design.Normal() + (EffectsCorrelation * x1.Row(i).ToArray().Average()))];
        double[] timeEffects = [.. Enumerable.Range(0, Periods).Select(_ => Effects == Effects.Unit ? 0 : design.Normal())];
        double[] deviations = ErrorDeviations.Draw(Heteroskedasticity, w.Matrix, meanSizeIsSmall: false, random);
        Block u = Unfilter(m, SpatialError, Block.Create(w.Size, Periods, (i, _) => deviations[i] * DrawError(random)));
        Block y = Unfilter(w, SpatialLag, Block.Create(w.Size, Periods, (i, t) => (In(FirstSlope, t) * x1[i, t]) + (In(SecondSlope, t) * x2[i, t]) + unitEffects[i] + timeEffects[t] + u[i, t]));

        var model = new TvcSpdModel("y ~ x1 + x2")
        {
            SpatialLag = SpatialLag.Count > 0 ? Weights : null,
            SpatialError = SpatialError.Count > 0 ? ErrorWeights ?? Weights : null,
            ErrorVaries = SpatialError.Count > 1,
            Effects = Effects,
            Estimator = Heteroskedasticity == Heteroskedasticity.None ? TvcSpdEstimator.Aqs : TvcSpdEstimator.Robust,
        };
        int[] rows = Weights.Layout.PositionsIn(Weights.UnitIds, "the weights");
        PanelData data = PanelData.FromCells(Weights.UnitIds, 1, Periods, [("y", InOrder(y, rows)), ("x1", InOrder(x1, rows)), ("x2", InOrder(x2, rows))]);
        return new SimulatedPanel(data, model, Truth(timeEffects));
    }

    private static double In(IReadOnlyList<double> values, int period) => values[period % values.Count];

    private static double[] InOrder(Block values, int[] rows)
    {
        Block ordered = Block.Uninitialized(values.Rows, values.Columns);
        for (int i = 0; i < values.Rows; i++)
        {
            values.Row(i).CopyTo(ordered.Row(rows[i]));
        }

        return ordered.Data;
    }

    private static Block Unfilter(SpatialOperator w, IReadOnlyList<double> values, Block x)
    {
        IBlockSolver[] solvers = [.. values.Select(value => Inverse(w, value, 1 + (x.Columns / values.Count)))];
        return solvers.Length == 0 ? x : x.ByPeriod(t => solvers[t % solvers.Length], (solver, columns) => solver.Solve(columns));
    }

    // A constant coefficient is listed by period and under its bare name, so that restricted fits find it too.
    private IEnumerable<(string Name, double Value)> Truth(double[] timeEffects)
    {
        (string Term, IReadOnlyList<double> Values)[] paths = [("x1", FirstSlope), ("x2", SecondSlope), (ParameterLayout.SpatialLag, SpatialLag), (ParameterLayout.SpatialError, SpatialError)];
        return
        [
            .. paths.Where(path => path.Values.Count > 0).SelectMany(path => Enumerable.Range(0, Periods).Select(t => ($"{path.Term}[{t + 1}]", In(path.Values, t)))),
            .. paths.Where(path => path.Values.Take(Periods).Distinct().Count() == 1).Select(path => (path.Term, path.Values[0])),
            .. Enumerable.Range(1, Effects == Effects.TimeDummies ? Periods - 1 : 0).Select(t => ($"{ParameterLayout.TimeEffect}[{t + 1}]", timeEffects[t] - timeEffects[0])),
            (ParameterLayout.Sigma2, 1),
        ];
    }

    private protected override string? Fault() =>
        Weights is null ? "The simulator needs weights."
        : Periods < 2 || (long)Periods * Weights.Units.Count > Array.MaxLength ? $"The number of periods must be at least 2, and the panel must fit in memory; it is {Periods}."
        : FirstSlope is not { Count: > 0 } || SecondSlope is not { Count: > 0 } || SpatialLag is null || SpatialError is null ? "Each slope needs at least one value, and the spatial parameters a list, which may be empty."
        : !FirstSlope.Concat(SecondSlope).Concat(SpatialLag).Concat(SpatialError).Append(EffectsCorrelation).All(double.IsFinite) ? "Every coefficient must be a finite number."
        : RegressorNoise is not (> 0 and < double.PositiveInfinity) ? "RegressorNoise must be a positive number."
        : Effects is not (Effects.Unit or Effects.TwoWay or Effects.TimeDummies) ? $"This design has no effects '{Effects}'. Use Unit, TwoWay or TimeDummies."
        : Phrase.Undefined(Heteroskedasticity, "a kind of heteroskedasticity");
}
