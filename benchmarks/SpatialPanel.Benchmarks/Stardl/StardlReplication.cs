using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>Section 5 of Shin and Thornton (2019), the coverage of coefficients and multipliers, and the estimators with factors. Cells pool the units.</summary>
internal sealed class StardlReplication : IReplication
{
    private static readonly string[] Terms = ["spatial_lag", "space_time_lag", "time_lag", "x", "W:x"];
    private static readonly string[] Figures = ["unit", "mean group", "mean time_lag", "direct", "spill-out", "spillover"];

    private static readonly MonteCarloMethod Qml = Method("QML");
    private static readonly MonteCarloMethod QmlHessian = Method("QML, Hessian", variance: StardlVariance.Hessian);
    private static readonly MonteCarloMethod Cf = Method("CF", StardlEstimator.ControlFunction, StardlVariance.Hessian);

    public string Model => "stardl";

    public IEnumerable<ReplicationTable> Tables()
    {
        yield return new ReplicationTable("rmse", "Root mean squared errors (Tables 3 and 4; Table 3's QML figures are divided by the root of 2).", Terms,
        [
            Paper(1, 2, (Qml, ".1061 .0819 .0590 .0776 .1196"), (Cf, ".3436 .1324 .0669 .1150 .2495")),
            Paper(1, 10, (Qml, ".1821 .1397 .0588 .0738 .2746")),
            Paper(2, 2, (Qml, ".1072 .0851 .0594 .0997 .1478"), (Cf, ".2524 .1238 .0625 .1151 .2118")),
            Paper(2, 10, (Qml, ".1820 .1450 .0609 .0951 illegible")),
        ])
        { Show = e => $"{e.RootMeanSquaredError.Value:.0000}" };
        yield return new ReplicationTable("bias", "Bias (Table 1).", Terms, [Paper(1, 2, (Qml, "-.0014 .0023 -.0030 .0005 .0015"), (Cf, "-.0001 .0026 -.0039 .0008 -.0004"))])
        { Show = e => $"{e.Bias.Value:.0000}" };
        yield return new ReplicationTable("size", "Size of 5% t tests (Table 5).", Terms,
        [
            Paper(1, 2, (Qml, ".039 .054 .057 .054 .051"), (Cf, ".036 .044 .049 .043 .039")),
            Paper(1, 10, (Qml, ".056 .057 .056 .060 .059"), (Cf, ".027 .032 .046 .043 .030")),
        ])
        { Show = e => $"{1 - e.Coverage!.Value.Value:.000}" };
        yield return Coverage();
        yield return Multipliers();
        yield return new ReplicationTable("factors", "One factor in y and x: bias, and coverage of 95% intervals in per cent.", Terms[..4], [WithFactor(10), WithFactor(25)])
        { Show = e => $"{e.Bias.Value:.000}, {ReplicationTable.Coverage(e)}" };
    }

    private static ReplicationTable Coverage()
    {
        MonteCarloMethod[] methods = [Qml, QmlHessian, Method("CF, robust", StardlEstimator.ControlFunction)];
        ReplicationStudy Study(string name, StardlSimulator simulator) => new(new MonteCarloStudy(name, simulator) { Methods = methods });
        return new ReplicationTable("coverage", "Coverage of 95% intervals in per cent, in experiment 2, where each unit has its own error variance.", [.. Terms, "sigma2"],
        [
            Study("Normal", new StardlSimulator()),
            Study("Skewed", new StardlSimulator { Errors = ErrorLaw.ChiSquare }),
            Study("Heavy-tailed", new StardlSimulator { Errors = ErrorLaw.Mixture }),
            Study("Normal, T = 50", new StardlSimulator { Periods = 50 }),
            new(new MonteCarloStudy("Skewed, lattice of 625, probed", new StardlSimulator { Weights = BenchmarkWeights.Make("lattice", 625), Errors = ErrorLaw.ChiSquare }) { Methods = [Qml] }) { MostReplications = 50 },
        ])
        { Show = ReplicationTable.Coverage };
    }

    private static ReplicationTable Multipliers()
    {
        MonteCarloMethod By(string name, MultiplierIntervals intervals) =>
            new(name, (panel, options) => Covered((StardlResult)panel.Model.Fit(panel.Data, options), panel.Truth, new MultiplierOptions { Horizons = [], Intervals = intervals, Draws = 99 }));
        MonteCarloMethod delta = By("delta", MultiplierIntervals.Delta);
        return new ReplicationTable("multipliers", "Coverage of 95% intervals for the long-run multipliers of x under QML, and for the mean time lag, in per cent.", Figures,
        [
            new(new MonteCarloStudy("N = 8", new StardlSimulator { Units = 8 }) { Methods = [delta] }),
            new(new MonteCarloStudy("N = 25", new StardlSimulator()) { Methods = [delta] }),
            new(new MonteCarloStudy("N = 100", new StardlSimulator { Units = 100 }) { Methods = [delta] }) { MostReplications = 200 },
            new(new MonteCarloStudy("N = 8, 99 resamples", new StardlSimulator { Units = 8 }) { Methods = [By("bootstrap", MultiplierIntervals.Bootstrap)] }) { MostReplications = 100 },
        ])
        { RateTarget = _ => (0.92, 0.97) };
    }

    private static IEnumerable<MonteCarloObservation> Covered(StardlResult fit, IReadOnlyDictionary<string, double> truth, MultiplierOptions what)
    {
        StardlData data = fit.Equations.Data;
        var system = new StardlSystem(data, Block.Create(data.Units, data.Slots, (unit, slot) => truth.GetValueOrDefault($"{data.NameOf(slot)}[{data.Sample.Ids[unit]}]")));
        var own = new UnitMultipliers(data, what);
        var network = new NetworkMeasures(data.Exogenous.Single(), what, new Probes([.. Enumerable.Range(0, data.Units)], isExact: true), withUnitErrors: false);
        (double[] ownTruth, double[] networkTruth, int x) = (own.Values(system).Data, network.Values(system).Data, own.Sources.IndexOf("x"));
        StardlMultipliers multipliers = fit.DynamicMultipliers(what);
        IReadOnlyDictionary<string, ByHorizon<Multiplier>> byUnit = multipliers.ByUnit("x");
        ConnectednessTable? table = fit.Connectedness("x", what).Tables.LongRun;
        static MonteCarloObservation Holds(string name, double? lower, double? upper, double value) => MonteCarloObservation.Event(name, lower <= value && value <= upper);
        static MonteCarloObservation In(string name, Multiplier? m, double value) => Holds(name, m?.Lower, m?.Upper, value);

        MeanGroupEstimate? mean = multipliers.MeanGroup("x").LongRun;
        yield return Holds("mean group", mean?.Lower, mean?.Upper, ownTruth[own.ColumnOf(x, data.Units)]);
        yield return In("spillover", table?.Spillover, networkTruth[network.Heatwave + 1]);
        if (what.Intervals == MultiplierIntervals.Delta)
        {
            yield return Holds("mean time_lag", fit.MeanGroup["time_lag"].Lower, fit.MeanGroup["time_lag"].Upper, fit.Units.Average(unit => truth[$"time_lag[{unit}]"]));
        }

        foreach ((int unit, string id) in data.Sample.Ids.Index())
        {
            yield return In("unit", byUnit[id].LongRun, ownTruth[own.ColumnOf(x, unit)]);
            yield return In("direct", table?.Units[id].Direct, networkTruth[network.ColumnOf(UnitMeasure.Direct, unit)]);
            yield return In("spill-out", table?.Units[id].SpillOut, networkTruth[network.ColumnOf(UnitMeasure.SpillOut, unit)]);
        }
    }

    private static ReplicationStudy WithFactor(int units) => new(new MonteCarloStudy($"N = {units}, one factor", new StardlSimulator { Units = units, Factors = 1, Slopes = (0.5, 1.5) })
    {
        Methods =
        [
            Method("QML, no factor"), Method("IPC-QML", StardlEstimator.IpcQml), Method("IPC-CF", StardlEstimator.IpcControlFunction),
            Method("QML-EM", StardlEstimator.EmQml), Method("EM-CF", StardlEstimator.EmControlFunction),
        ],
    })
    { MostReplications = 60 };

    // The tables share these studies, so with --parts each is run once.
    private static ReplicationStudy Paper(int experiment, int neighbours, params (MonteCarloMethod Method, string Printed)[] rows) =>
        new(new MonteCarloStudy($"Experiment {experiment}, b = {neighbours}", new StardlSimulator { Experiment = experiment, Neighbors = neighbours }) { Methods = [Qml, Cf] })
        { Printed = rows.ToDictionary(row => row.Method.Name, row => row.Printed.Split(' ')) };

    private static MonteCarloMethod Method(string name, StardlEstimator estimator = StardlEstimator.Qml, StardlVariance variance = StardlVariance.Sandwich) => new(name, (panel, options) =>
        ((StardlModel)panel.Model with { Estimator = estimator, Variance = variance, Factors = null }).Fit(panel.Data, options).Coefficients
            .Where(c => panel.Truth.ContainsKey(c.Name))
            .Select(c => MonteCarloObservation.Estimate(c, panel.Truth[c.Name]) with { Name = c.Name[..c.Name.IndexOf('[')] }));
}
