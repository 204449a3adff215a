using System.Runtime.CompilerServices;
using SpatialPanel.Models.SpatialErrorSdpd;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>Su and Yang's tables, the default's coverage, and the whitened bootstrap against the paper's.</summary>
internal sealed class SpatialErrorSdpdReplication : IReplication
{
    private static readonly string[] Parameters = ["x1", "time_lag", "spatial_error", "phi_mu", "sigma2"];

    // The variances of one panel share its estimate.
    private static readonly ConditionalWeakTable<SimulatedPanel, SpatialErrorSdpdEstimation> Estimates = [];

    private static readonly MonteCarloMethod Whitened = With("whitened", SpatialErrorSdpdVariance.Whitened), Paper = With("bootstrap", SpatialErrorSdpdVariance.Bootstrap), Hessian = With("hessian", SpatialErrorSdpdVariance.Hessian);

    public string Model => "error-sdpd";

    public IEnumerable<ReplicationTable> Tables()
    {
        yield return new("paper", "The paper's cells, n = 50 and T = 3: mean (sd) [mean standard error].", Parameters, [.. PaperCells()]);
        yield return new("coverage", "Coverage of the default's 95% intervals, n = 200 and T = 3.", Parameters, [.. CoverageCells()]) { Show = ReplicationTable.Coverage };
        yield return new("repair", "The whitened bootstrap against the paper's: coverage, and mean standard error over sd.", Parameters, [.. RepairCells()])
        {
            Show = e => $"{ReplicationTable.Coverage(e)}, {e.MeanStdError?.Value / e.StandardDeviation.Value:0.00}",
        };
        yield return new("tests", "Rejections of random effects at 5%, n = 50.", ["hausman", "unit_means_wald", "unit_means_lr", "hausman is invalid"], [Comparison(0), Comparison(0.25)]);
    }

    private static MonteCarloMethod With(string name, SpatialErrorSdpdVariance variance) => new(name, (panel, options) => MonteCarloObservation.Of(
        Estimates.GetValue(panel, _ => new SpatialErrorSdpdEstimation(new Variables((SpatialErrorSdpdModel)panel.Model, panel.Data, forComparison: false), options)).Result(variance), panel.Truth));

    private static ReplicationStudy Cell(string name, SpatialErrorSdpdSimulator design, params (MonteCarloMethod Method, string Printed)[] methods) =>
        new(new MonteCarloStudy(name, design) { Methods = [.. methods.Select(entry => entry.Method)] })
        {
            Printed = methods.Where(entry => entry.Printed.Length > 0).ToDictionary(entry => entry.Method.Name, entry => entry.Printed.Split(';')),
        };

    private static IEnumerable<ReplicationStudy> PaperCells()
    {
        SpatialErrorSdpdSimulator random = new(), differenced = random with { Effects = Effects.Unit };
        MonteCarloMethod exogenous = MonteCarloMethod.Fit("exogenous", model => (SpatialErrorSdpdModel)model with { Initial = InitialCondition.Exogenous, Variance = SpatialErrorSdpdVariance.Hessian });
        yield return Cell("1a: random, time lag 0.8, m = 6", random with { TimeLag = 0.8 }, (exogenous, ";.824 (.015);;;"));
        yield return Cell(
            "2a: random, m = 0",
            random with { BurnIn = 0 },
            (Paper, "1.000 (.042) [.044];.499 (.033) [.034];.478 (.104) [.110];1.000 (.362) [.369];.978 (.144) [.169]"),
            (Hessian, "[.040];[.032];[.100];[.354];[.146]"),
            (Whitened, ""));
        yield return Cell("2a: mixture errors", random with { BurnIn = 0, Errors = ErrorLaw.Mixture }, (Paper, ";;;1.038 (.678) [.562];.981 (.292) [.287]"), (Whitened, ""));
        yield return Cell("2b: random, m = 6", random, (Paper, ".999 (.037) [.041];.501 (.028) [.028];.497 (.091) [.100];.991 (.351) [.364];.981 (.144) [.169]"), (Whitened, ""));
        yield return Cell("3a: fixed, time lag -0.5, m = 6", differenced with { TimeLag = -0.5 }, (Hessian, ";-.492 (.068);;;.941 (.136)"));
        yield return Cell("4a: fixed, m = 0", differenced with { BurnIn = 0 }, (Paper, ".999 (.097) [.098];.499 (.035) [.044];.489 (.106) [.113];;.965 (.149) [.134]"), (Whitened, ""));
        yield return Cell(
            "4b: fixed, m = 6, chi-square errors",
            differenced with { Errors = ErrorLaw.ChiSquare, RegressorNoise = 5, RegressorLevels = 1 },
            (Paper, ";.499 (.020) [.023];;;.969 (.216) [.188]"),
            (Whitened, ""));
    }

    private static IEnumerable<ReplicationStudy> CoverageCells()
    {
        SpatialWeights w = SpatialWeights.Lattice(10, 20, Contiguity.Rook).RowStandardize();
        foreach (Effects effects in new[] { Effects.Unit, Effects.Random })
        {
            foreach (ErrorLaw law in Enum.GetValues<ErrorLaw>())
            {
                ReplicationStudy cell = Cell($"{(effects == Effects.Unit ? "fixed" : "random (probed)")}, {law}", new() { Weights = w, Effects = effects, Errors = law }, (Whitened, ""), (Hessian, ""));
                yield return effects == Effects.Unit ? cell : cell with { Study = cell.Study with { Options = new() { Accuracy = Accuracy.Probed } } };
            }
        }

        yield return Cell("fixed, ChiSquare, n = 625 (probed)", new() { Weights = SpatialWeights.Lattice(25, 25).RowStandardize(), Effects = Effects.Unit, Errors = ErrorLaw.ChiSquare }, (Whitened, ""));
    }

    private static IEnumerable<ReplicationStudy> RepairCells()
    {
        var design = new SpatialErrorSdpdSimulator { Weights = BenchmarkWeights.Make("nearest", 100), SpatialError = 0.8, TimeLag = 0.3, Periods = 5, BurnIn = 0 };
        yield return Cell("random, nearest neighbours, spatial error 0.8", design, (Whitened, ""), (Paper, ""));
        yield return Cell("random, groups, ChiSquare", design with { Weights = BenchmarkWeights.Make("groups", 100), SpatialError = 0.6, Errors = ErrorLaw.ChiSquare }, (Whitened, ""), (Paper, ""));
        yield return Cell("fixed, nearest neighbours, spatial error 0.8", design with { Effects = Effects.Unit, BurnIn = 3 }, (Whitened, ""), (Paper, ""));
    }

    private static ReplicationStudy Comparison(double correlation)
    {
        static IEnumerable<MonteCarloObservation> Rejections(SpatialErrorSdpdComparison found) =>
        [
            .. new[] { found.Hausman, found.UnitMeansWald, found.UnitMeansLikelihoodRatio }.Where(test => test.PValue is not null).Select(test => MonteCarloObservation.Event(test.Name, test.PValue < 0.05)),
            MonteCarloObservation.Event("hausman is invalid", found.Hausman.PValue is null),
        ];
        var method = new MonteCarloMethod("default", (panel, options) => Rejections(((SpatialErrorSdpdModel)panel.Model).CompareEffects(panel.Data, options)));
        return Cell(correlation == 0 ? "size: design 2b" : "power: a quarter of the mean of x in the effects", new() { EffectsCorrelation = correlation }, (method, ""));
    }
}
