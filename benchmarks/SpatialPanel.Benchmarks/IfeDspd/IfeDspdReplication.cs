using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>The cells of Li, Miao and Yang (2024), the coverage of the default fit, and the tests of this library's own choices.</summary>
internal sealed class IfeDspdReplication : IReplication
{
    private static readonly string[] Slopes = ["x1", "time_lag", "spatial_lag", "space_time_lag", "spatial_error"];
    private static readonly IfeDspdSimulator Paper = new();

    public string Model => "ife-dspd";

    public IEnumerable<ReplicationTable> Tables() => [PaperCells(), Coverage(), UnequalVariances(), Penalties()];

    private static SpatialWeights Rook(int rows, int columns) => SpatialWeights.Lattice(rows, columns, Contiguity.Rook).RowStandardize();

    private static MonteCarloMethod With(string name, Func<IfeDspdModel, IfeDspdModel> vary) => MonteCarloMethod.Fit(name, model => vary((IfeDspdModel)model));

    private static ReplicationTable PaperCells()
    {
        static ReplicationStudy Cell(string name, IfeDspdSimulator design, string printed, int? fitted = null) =>
            new(new MonteCarloStudy(name, design) { Methods = [With("m", model => model with { Factors = fitted ?? design.Factors })] })
            {
                Printed = new Dictionary<string, string[]> { ["m"] = printed.Replace("(", " (", StringComparison.Ordinal).Replace("[", " [", StringComparison.Ordinal).Split('|') },
            };

        IfeDspdSimulator large = Paper with { Weights = Rook(10, 20) }, longer = Paper with { Weights = Rook(5, 10), Periods = 10 };
        IfeDspdSimulator groups = Paper with { Weights = SpatialWeights.Groups([6, 14, 9, 11, 7, 13, 10, 8, 12, 10]).RowStandardize(), ErrorWeights = SpatialWeights.Lattice(10, 10).RowStandardize() };
        return new ReplicationTable("paper", "The paper's cells: mean (sd) [mean standard error].", ["x1", "sigma2", .. Slopes[1..]],
        [
            Cell("Table 1, n = 100, normal", Paper, ".999(.075)[.073]|.950(.099)[.095]|.300(.046)[.047]|.194(.091)[.091]|.199(.073)[.073]|.197(.133)[.132]"),
            Cell("Table 1, n = 200, chi-square", large with { Errors = ErrorLaw.ChiSquare }, ".996(.053)[.051]|.977(.119)[.107]|.301(.037)[.035]|.201(.064)[.064]|.200(.052)[.050]|.196(.087)[.089]"),
            Cell("Table 2, n = 100, groups", groups, ".999(.081)[.079]|.955(.104)[.099]|.301(.053)[.052]|.188(.089)[.086]|.217(.083)[.080]|.192(.127)[.125]"),
            Cell("Table 3, n = 200, two factors", large with { Factors = 2 }, "1.010(.087)[.087]|.949(.083)[.087]|.301(.050)[.048]|.198(.083)[.084]|.199(.060)[.059]|.199(.125)[.123]"),
            Cell("Table 4, n = 50, T = 10, normal", longer, ".998(.044)[.042]|.957(.066)[.064]|.299(.026)[.026]|.197(.060)[.059]|.200(.042)[.041]|.201(.088)[.086]"),
            Cell("Table 4, mixture", longer with { Errors = ErrorLaw.Mixture }, ".999(.045)[.043]|.965(.141)[.139]|.300(.027)[.027]|.198(.060)[.059]|.199(.044)[.042]|.201(.087)[.085]"),
            Cell("Table 6, n = 200, one factor too many", large, ".999(.081)[.087]|.878(.088)[.100]|.298(.060)[.060]|.199(.101)[.112]|.200(.094)[.095]|.200(.131)[.152]", fitted: 2),
            Cell("Table 7, n = 100", Paper with { TimeLag = 0.2, SpatialError = null, RegressorNoise = 2 }, ".999(.037)[.037]||.200(.026)[.026]|.200(.041)[.041]|.202(.044)[.044]|"),
        ]);
    }

    private static ReplicationTable Coverage()
    {
        static ReplicationStudy Study(string name, IfeDspdSimulator design) => new(new MonteCarloStudy(name, design) { Methods = [MonteCarloMethod.Fit("m")] });
        IfeDspdSimulator usual = Paper with { Weights = Rook(10, 20), Periods = 5 };
        return new ReplicationTable("coverage", "Coverage of 95% intervals, and the share of fits with a warning, in per cent.", [.. Slopes, "warned"],
        [
            Study("n = 200, T = 3, normal", usual with { Periods = 3 }),
            new(new MonteCarloStudy("n = 200, T = 5, normal", usual) { Methods = [MonteCarloMethod.Fit("m"), With("m, factors chosen", model => model with { Factors = null })] }),
            Study("n = 200, T = 5, chi-square", usual with { Errors = ErrorLaw.ChiSquare }),
            Study("n = 200, T = 5, mixture", usual with { Errors = ErrorLaw.Mixture }),
            Study("n = 200, T = 5, two factors", usual with { Factors = 2 }),
            Study("n = 2,500, T = 5, probed", usual with { Weights = Rook(50, 50) }),
        ])
        { Show = ReplicationTable.Coverage };
    }

    private static ReplicationTable UnequalVariances()
    {
        MonteCarloMethod[] methods = [With("m", model => model with { Estimator = IfeDspdEstimator.M }), MonteCarloMethod.Fit("robust"), With("robust-full", model => model with { Estimator = IfeDspdEstimator.RobustFull })];
        IfeDspdSimulator groups = Paper with
        {
            Weights = SpatialWeights.Groups([.. Enumerable.Repeat<int[]>([2, 3, 5, 10, 20], 6).SelectMany(sizes => sizes)]).RowStandardize(),
            Periods = 5,
            SpatialError = 0.4,
            Heteroskedasticity = Heteroskedasticity.ProportionalToGroupSize,
        };
        return new ReplicationTable("robust", "Variances proportional to group size: bias (sd), then coverage in per cent.", Slopes,
        [
            new(new MonteCarloStudy("n = 240, T = 5, normal", groups) { Methods = methods }),
            new(new MonteCarloStudy("n = 240, T = 5, chi-square", groups with { Errors = ErrorLaw.ChiSquare }) { Methods = methods[1..] }),
            new(new MonteCarloStudy("n = 240, T = 5, mixture", groups with { Errors = ErrorLaw.Mixture }) { Methods = methods[1..2] }),
        ])
        { Show = e => $"{e.Bias.Value:.000} ({e.StandardDeviation.Value:.000}) {ReplicationTable.Coverage(e)}" };
    }

    private static ReplicationTable Penalties()
    {
        // The candidates do not depend on the penalty, so one selection serves both.
        static IEnumerable<MonteCarloObservation> Choices(SimulatedPanel panel, FitOptions options)
        {
            var model = (IfeDspdModel)panel.Model;
            IfeDspdSelection ours = model.SelectFactors(panel.Data, options);
            int n = panel.Data.Units.Count, printed = ours.Candidates.Where(candidate => candidate.HasRoot).MinBy(candidate => Math.Log(candidate.Sigma2!.Value) + (candidate.Factors * Math.Log(n) / n))!.Factors;
            return
            [
                MonteCarloObservation.Event("root-n right", ours.Chosen == model.Factors),
                MonteCarloObservation.Event("too few", ours.Chosen < model.Factors),
                MonteCarloObservation.Event("too many", ours.Chosen > model.Factors),
                MonteCarloObservation.Event("as-printed right", printed == model.Factors),
            ];
        }

        static ReplicationStudy Study(int rows, int columns, int periods, int factors, ErrorLaw errors = ErrorLaw.Normal) => new(new MonteCarloStudy(
            $"n = {rows * columns}, T = {periods}, r = {factors}{(errors == ErrorLaw.Normal ? "" : ", mixture")}",
            Paper with { Weights = SpatialWeights.Lattice(rows, columns).RowStandardize(), Periods = periods, Factors = factors, TimeLag = 0.5, SpaceTimeLag = -0.1, Errors = errors })
        { Methods = [new MonteCarloMethod("m", Choices)] });
        return new ReplicationTable("penalty", "The choice of the number of factors r, in per cent.", ["root-n right", "too few", "too many", "as-printed right"],
            [Study(7, 7, 5, 1), Study(7, 7, 8, 2), Study(15, 15, 4, 0), Study(15, 15, 4, 1), Study(15, 15, 7, 2), Study(15, 15, 7, 1, ErrorLaw.Mixture), Study(30, 30, 5, 2)]);
    }
}
