using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

internal sealed class FeSdpdReplication : IReplication
{
    private static readonly string[] Lags = ["time_lag", "spatial_lag", "space_time_lag", "spatial_error"];

    public string Model => "fe-sdpd";

    public IEnumerable<ReplicationTable> Tables() => [Paper(), Coverage(), Variances(), Adjustments(), ScoreIntervals()];

    private static ReplicationTable Paper()
    {
        var small = new FeSdpdSimulator { Heteroskedasticity = Heteroskedasticity.HighInSmallGroups, RegressorNoise = 5 };
        MonteCarloMethod qml = Fit("qml", FeSdpdEstimator.Qml), plain = Fit("homoskedastic", FeSdpdEstimator.Homoskedastic, FeSdpdVariance.Opmd), full = Fit("robust-full", FeSdpdEstimator.RobustFull, FeSdpdVariance.Opmd);
        ReplicationStudy Cell(string name, FeSdpdSimulator design, params (MonteCarloMethod Method, string Printed)[] rows) =>
            Study(name, design, [.. rows.Select(row => row.Method)]) with { Printed = rows.ToDictionary(row => row.Method.Name, row => row.Printed.Split('|')) };
        return new("paper", "The paper's cells at n = 400, T = 3 with normal errors: mean (sd) [mean standard error].", ["sigma2", .. Lags],
        [
            Cell("Table 3", new FeSdpdSimulator(), (qml, ".981 (.049)|.266 (.011)|.194 (.029)|.198 (.028)|.181 (.063)"), (plain, ".994 (.051)|.300 (.011)|.200 (.029)|.200 (.030)|.188 (.064)")),
            Cell(
                "Table 2a",
                small with { Heteroskedasticity = Heteroskedasticity.HighInLargeGroups },
                (qml, ".989 (.062)|.287 (.006)|.198 (.014)|.201 (.014)|.149 (.072)"),
                (plain, ".994 (.062)|.300 (.007)|.200 (.014)|.201 (.014)|.148 (.072)"),
                (full, ".992 (.062) [.061]|.300 (.007) [.007]|.199 (.014) [.014]|.201 (.014) [.014]|.181 (.086) [.082]")),
            Cell("Table 1b", small with { RegressorNoise = 3 }, (full, ".989 (.094) [.096]|.300 (.012) [.013]|.199 (.034) [.034]|.200 (.043) [.043]|.189 (.091) [.080]")),
            Cell("Table 4", small with { Durbin = 0.2, DurbinWeights = Reshuffled(small.Weights) }, (full, ".985 (.096) [.094]|.300 (.007) [.008]|.199 (.024) [.023]|.201 (.028) [.027]|.189 (.088) [.080]")),
            Cell("Table 5", small with { SpatialError = null }, (full, "|.300 (.008)|.200 (.019)|.200 (.021)|")),
        ]);
    }

    private static ReplicationTable Coverage()
    {
        var groups = new FeSdpdSimulator { Heteroskedasticity = Heteroskedasticity.HighInSmallGroups, DesignSeed = null };
        FeSdpdSimulator lattice = On("lattice", 225) with { Periods = 5, RegressorNoise = 1, Effects = Effects.TwoWay };
        ReplicationStudy Default(string name, FeSdpdSimulator design) => Study(name, design, MonteCarloMethod.Fit("default"));
        return new("coverage", "Coverage of the default fit's 95% intervals, in per cent.", ["x1", .. Lags, "sigma2"],
        [
            .. Enum.GetValues<ErrorLaw>().Select(law => Default($"Groups, n = 400, T = 3, H-I, {law}", groups with { Errors = law })),
            Default("Groups, n = 400, T = 3, H-II, Normal", groups with { Heteroskedasticity = Heteroskedasticity.HighInLargeGroups }),
            .. Enum.GetValues<ErrorLaw>().Select(law => Default($"Lattice, n = 225, T = 5, two-way, {law}", lattice with { Errors = law })),
            Default("Lattice, n = 900, T = 3, probed, ChiSquare", On("lattice", 900) with { Errors = ErrorLaw.ChiSquare }),
            Default("Lattice, n = 49, T = 5, Normal", On("lattice", 49) with { Periods = 5, RegressorNoise = 1 }),
        ])
        { Show = ReplicationTable.Coverage };
    }

    private static ReplicationTable Variances()
    {
        MonteCarloMethod[] Under(params FeSdpdVariance[] variances) => [.. variances.Select(variance => Fit(variance.ToString(), FeSdpdEstimator.Robust, variance))];
        FeSdpdSimulator weak = On("hubs", 200) with { Periods = 4, RegressorNoise = 0.4, SpatialError = null, SpatialLag = 0.4, Errors = ErrorLaw.ChiSquare };
        return new("variances", "Coverage under each variance, in per cent, for the default estimator.", ["x1", .. Lags[..3], "sigma2"],
        [
            Study("Hubs, n = 200, T = 4, weak regressor", weak, Under(FeSdpdVariance.Pairwise, FeSdpdVariance.Opmd, FeSdpdVariance.OpmdAveraged)),
            Study("Lattice, n = 16, T = 30", weak with { Weights = BenchmarkWeights.Make("lattice", 16), Periods = 30 }, Under(FeSdpdVariance.Pairwise, FeSdpdVariance.Plugin)),
            Study("Lattice, n = 49, T = 10", weak with { Weights = BenchmarkWeights.Make("lattice", 49), Periods = 10 }, Under(FeSdpdVariance.Pairwise, FeSdpdVariance.Plugin)),
        ])
        { Show = ReplicationTable.Coverage };
    }

    private static ReplicationTable Adjustments()
    {
        FeSdpdSimulator design = On("hubs", 200) with { RegressorNoise = 1, SpatialError = null, Heteroskedasticity = Heteroskedasticity.HighInLargeGroups };
        MonteCarloMethod[] methods = [Fit("robust"), Fit("robust-full", FeSdpdEstimator.RobustFull)];
        return new("adjustments", "The diagonal against the full adjustment: mean (sd) [mean standard error]. The truth is .3, .2 and .2.", Lags[..3],
            [Study("Hubs, n = 200, T = 3, H-II", design, methods), Study("Hubs, n = 200, T = 10, H-II", design with { Periods = 10 }, methods)]);
    }

    private static ReplicationTable ScoreIntervals()
    {
        FeSdpdSimulator design = On("lattice", 100) with { Periods = 5, RegressorNoise = 0.2, SpaceTimeLag = null, SpatialError = null, SpatialLag = 0.1, Errors = ErrorLaw.ChiSquare };
        MonteCarloMethod score = new("score", (panel, options) => [MonteCarloObservation.Event("covers", ((FeSdpdModel)panel.Model).ScoreInterval(panel.Data, options).Contains(panel.Truth["time_lag"]))]);
        MonteCarloMethod wald = new("Wald", (panel, options) =>
        {
            FitResult fit = panel.Model.Fit(panel.Data, options);
            bool covers = fit.Coefficients["time_lag"].Lower <= panel.Truth["time_lag"] && panel.Truth["time_lag"] <= fit.Coefficients["time_lag"].Upper;
            return [MonteCarloObservation.Event("covers", covers), MonteCarloObservation.Event("warned", fit.Warnings.Count > 0)];
        });
        return new("score", "Coverage of the time lag with a very weak regressor, in per cent. A Wald interval fails where there is no root.", ["covers", "warned"],
            [.. ((double[])[0.4, 0.8]).Select(lag => Study($"Lattice, n = 100, T = 5, time lag {lag}", design with { TimeLag = lag }, wald, score) with { MostReplications = 500 })])
        { RateTarget = column => column == "covers" ? (0.92, 0.97) : null };
    }

    private static FeSdpdSimulator On(string kind, int units) =>
        new() { Weights = BenchmarkWeights.Make(kind, units), Heteroskedasticity = Heteroskedasticity.Random, DesignSeed = null };

    private static ReplicationStudy Study(string name, FeSdpdSimulator design, params MonteCarloMethod[] methods) => new(new MonteCarloStudy(name, design) { Methods = methods });

    private static MonteCarloMethod Fit(string name, FeSdpdEstimator estimator = FeSdpdEstimator.Robust, FeSdpdVariance variance = FeSdpdVariance.Auto) =>
        MonteCarloMethod.Fit(name, model => (FeSdpdModel)model with { Estimator = estimator, Variance = variance });

    // The same groups with other members.
    private static SpatialWeights Reshuffled(SpatialWeights w) =>
        SpatialWeights.FromMatrix(w.ToMatrix(), [.. new Kernel.RandomStream(1).Permutation(w.Units.Count).Select(unit => w.Units[unit])]);
}
