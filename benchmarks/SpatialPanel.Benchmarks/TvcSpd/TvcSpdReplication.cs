using SpatialPanel.Kernel;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>The Monte Carlo cells of Xu (2020), the coverage of the defaults, and our variances against the published ones.</summary>
internal sealed class TvcSpdReplication : IReplication
{
    private static readonly string[] Parameters = ["x1[1]", "spatial_lag[1]", "spatial_lag[2]", "spatial_lag[3]", "spatial_error", "sigma2"];
    private static readonly int[] Levels = [10, 5, 1];

    public string Model => "tvc-spd";

    public IEnumerable<ReplicationTable> Tables() => [PaperEstimates(), PaperSizes(), Coverage(), Sizes(), Power(), Variances()];

    private static ReplicationTable PaperEstimates()
    {
        var lagAndError = new TvcSpdSimulator { Weights = Queen(5, 10), ErrorWeights = Shuffled(Queen(5, 10)), SpatialError = [0.5], RegressorNoise = 20, Effects = Effects.TwoWay };
        MonteCarloMethod[] both = [Fit("robust", model => model with { Variance = TvcSpdVariance.Opmd }), Fit("AQS", model => model with { Estimator = TvcSpdEstimator.Aqs })];
        return new ReplicationTable("estimates", "The thesis's cells, with 3 periods: mean (sd) [mean standard error].", Parameters,
        [
            Study("3.4a lag, rook, n = 50", new TvcSpdSimulator(), Fit("AQS")) with { Printed = Printed("AQS", ".9999 (.019) [.018]", ".4996 (.015) [.014]", "", "", "", ".9096 (.132) [.127]") },
            Study("3.4a, mixture", new TvcSpdSimulator { Errors = ErrorLaw.Mixture }, Fit("AQS")) with { Printed = Printed("AQS", "", "", "", "", "", ".9109 (.268) [.184]") },
            Study("3.1a lag and error, two-way, n = 50", lagAndError, Fit("AQS")) with { Printed = Printed("AQS", "1.0000 (.010) [.010]", "", ".2498 (.016) [.015]", "", ".4945 (.155) [.133]", ".8913 (.133) [.127]") },
            Study("4.2 groups, heteroskedastic, n = 100", Grouped(100), both) with
            {
                Printed = new Dictionary<string, string[]>
                {
                    ["robust"] = ["1.0116 (.089) [.085]", "-.5166 (.134) [.133]", "", "-.7742 (.122) [.124]", "", ".9411 (.182) [.218]"],
                    ["AQS"] = ["", "-.5483", "", "-.8167", "", ""],
                },
            },
            Study("4.2 with a spatial error and dummies", Grouped(100) with { RegressorNoise = 1, ErrorWeights = Nearest(100), SpatialError = [0.5], Effects = Effects.TimeDummies }, both),
        ]);
    }

    private static ReplicationTable PaperSizes()
    {
        TvcSpdSimulator lag = Homogeneous(Queen(5, 10)) with { EffectsCorrelation = 0 }, both = lag with { ErrorWeights = Shuffled(Queen(5, 10)), SpatialError = [0.5, 0.5] };
        return new ReplicationTable("paper-sizes", "The thesis's test sizes in per cent: full homogeneity, queen lattice, n = 50, 3 periods.", TestColumns(),
        [
            Study("2.1a lag", lag, Test()) with { Printed = Printed("test", "9.6", "4.5", "0.7", "20.8", "13.5", "5.2") },
            Study("2.3a lag and error", both, Test()) with { Printed = Printed("test", "8.2", "3.9", "0.5", "19.9", "14.2", "7.5") },
            Study("2.4a lag and error, two-way", both with { Effects = Effects.TwoWay }, Test()) with { Printed = Printed("test", "8.3", "3.8", "0.6", "23.5", "18.1", "10.5") },
        ]);
    }

    private static ReplicationTable Coverage()
    {
        var both = new TvcSpdSimulator { Weights = Queen(14, 15), SpatialError = [0.5], RegressorNoise = 1, Effects = Effects.TwoWay, DesignSeed = null };
        return new ReplicationTable("coverage", "Coverage of 95% intervals under the default variances, with 3 periods and regressors of unit variance drawn anew.", [.. Parameters[..^1], "spatial_error[1]", "sigma2", "warned"],
        [
            .. Enum.GetValues<ErrorLaw>().Select(law => Study($"lag and error, M = W, two-way, n = 210, {law}", both with { Errors = law }, Fit("AQS"))),
            Study("the same with M unlike W, Normal", both with { ErrorWeights = Shuffled(Queen(14, 15)) }, Fit("AQS")),
            .. Enum.GetValues<ErrorLaw>().Select(law => Study($"groups, heteroskedastic, n = 250, {law}", Grouped(250) with { Errors = law, DesignSeed = null }, Fit("robust"))),
            Study("lag and error, n = 900, probed", both with { Weights = Queen(30, 30), Effects = Effects.Unit, Errors = ErrorLaw.ChiSquare }, Fit("AQS")),
            Study("varying error, n = 100, 5 periods", both with { Weights = Queen(10, 10), Periods = 5, SpatialError = [0.5, 0.2], Effects = Effects.Unit }, Fit("AQS")) with { MostReplications = 400 },
        ])
        {
            Show = ReplicationTable.Coverage,
        };
    }

    private static ReplicationTable Sizes()
    {
        TvcSpdSimulator both = Homogeneous(Queen(14, 15)) with { SpatialError = [0.5], Periods = 6, Effects = Effects.TwoWay, DesignSeed = null };
        return new ReplicationTable("sizes", "Rejections of full homogeneity in per cent: lag and common error, two-way effects, 6 periods.", TestColumns(),
        [
            .. Enum.GetValues<ErrorLaw>().Select(law => Study($"n = 210, {law}", both with { Errors = law }, Test())),
            Study("n = 900, probed, error may vary", both with { Weights = Queen(30, 30), SpatialError = [0.5, 0.5] }, Test()),
            Study("heteroskedastic groups, n = 250 (not covered)", both with { Weights = Grouped(250).Weights, SpatialError = [], Heteroskedasticity = Heteroskedasticity.HighInSmallGroups }, Test()),
        ])
        {
            RateTarget = column => column == "robust 5%" ? (0.03, 0.07) : null,
        };
    }

    private static ReplicationTable Power() => new("power", "Power in per cent: spatial lag, n = 210, 6 periods, with a change after the third.", TestColumns()[..3],
        [Study("lag from .5 to .65", Homogeneous(Queen(14, 15)) with { Periods = 6, SpatialLag = [0.5, 0.5, 0.5, 0.65, 0.65, 0.65], DesignSeed = null }, Test())]);

    private static ReplicationTable Variances()
    {
        MonteCarloMethod[] Each(params TvcSpdVariance[] variances) => [.. variances.Select(variance => Fit(variance.ToString(), model => model with { Variance = variance }))];
        var weak = new TvcSpdSimulator { Weights = Nearest(200), RegressorNoise = 0.3, EffectsCorrelation = 0, DesignSeed = null };
        TvcSpdSimulator groups = weak with { Weights = SpatialWeights.Groups([.. Enumerable.Repeat<int[]>([2, 4, 6, 8, 20], 5).SelectMany(sizes => sizes)]).RowStandardize(), RegressorNoise = 1, Heteroskedasticity = Heteroskedasticity.HighInSmallGroups };
        return new ReplicationTable("variances", "Coverage of 95% intervals under each variance, in designs that the thesis does not have (n = 200, positive lags).", Parameters,
        [
            Study("nearest neighbours, weak regressors", weak, Each(TvcSpdVariance.Expected, TvcSpdVariance.Observed, TvcSpdVariance.Debiased)),
            Study("groups of 2 to 20, heteroskedastic, skewed", groups with { Errors = ErrorLaw.ChiSquare }, Each(TvcSpdVariance.OpmdOrderFree, TvcSpdVariance.Opmd)),
            Study("the same with an error and dummies, normal", groups with { SpatialError = [0.3], Effects = Effects.TimeDummies }, Each(TvcSpdVariance.OpmdOrderFree, TvcSpdVariance.Opmd)),
        ])
        {
            Show = ReplicationTable.Coverage,
        };
    }

    private static ReplicationStudy Study(string name, TvcSpdSimulator simulator, params MonteCarloMethod[] methods) => new(new MonteCarloStudy(name, simulator) { Methods = methods });

    private static Dictionary<string, string[]> Printed(string method, params string[] cells) => new() { [method] = cells };

    private static MonteCarloMethod Fit(string name, Func<TvcSpdModel, TvcSpdModel>? vary = null) => MonteCarloMethod.Fit(name, model => vary?.Invoke((TvcSpdModel)model) ?? model);

    private static string[] TestColumns() => [.. ((string[])["robust", "naive"]).SelectMany(name => Levels.Select(level => $"{name} {level}%"))];

    private static MonteCarloMethod Test() => new("test", (panel, options) =>
    {
        HomogeneityTest test = ((TvcSpdModel)panel.Model with { Estimator = TvcSpdEstimator.Aqs }).TestHomogeneity(panel.Data, options: options);
        return ((TestResult[])[test.Robust, test.Naive]).SelectMany(result => Levels.Select(level =>
            MonteCarloObservation.Event($"{result.Name} {level}%", (result.PValue ?? throw new NoSolutionException(result.InvalidReason!)) < level / 100.0)));
    });

    private static TvcSpdSimulator Homogeneous(SpatialWeights w) => new() { Weights = w, FirstSlope = [1], SecondSlope = [1], SpatialLag = [0.5], RegressorNoise = 1 };

    private static TvcSpdSimulator Grouped(int units) => new() { Weights = BenchmarkWeights.Make("groups", units), SpatialLag = [-0.5, -0.25, -0.75], RegressorNoise = Math.Sqrt(2), Heteroskedasticity = Heteroskedasticity.HighInSmallGroups };

    private static SpatialWeights Queen(int rows, int columns) => SpatialWeights.Lattice(rows, columns).RowStandardize();

    private static SpatialWeights Nearest(int units) => BenchmarkWeights.Make("nearest", units);

    private static SpatialWeights Shuffled(SpatialWeights w) => new(w.UnitIds, SparseAlgebra.Select(w.Matrix, new RandomStream(1).Permutation(w.Units.Count)), w.Scaling);
}
