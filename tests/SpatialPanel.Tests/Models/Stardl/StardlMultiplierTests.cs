using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.Stardl;

public sealed class StardlMultiplierTests
{
    private static readonly MultiplierOptions Few = new() { Horizons = [0, 3] };

    [Fact]
    public void Delta_errors_of_every_network_measure_match_numerical_derivatives()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(6);
        StardlResult fit = (model with { SpaceTimeLag = RandomWeights.Asymmetric(6, 8, 2), TimeLags = 2 }).Fit(panel);
        StardlData data = fit.Equations.Data;
        var measures = new NetworkMeasures(data.Exogenous.Single(), Few, new Probes([.. Enumerable.Range(0, 6)], isExact: true), withUnitErrors: false);
        Block At(int cell, double step)
        {
            Block moved = fit.Equations.Coefficients.Copy();
            moved.Data[cell] += step;
            return measures.Values(new StardlSystem(data, moved));
        }

        int[] cells = [.. Enumerable.Range(0, 6 * data.Slots)];
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnArrays(cells.Select(cell => At(cell, 1e-6).Add(-1, At(cell, -1e-6)).Scale(5e5).Data));
        Matrix<double> covariance = fit.Covariance([.. cells.Select(cell => $"{data.NameOf(cell % data.Slots)}[{data.Sample.Ids[cell / data.Slots]}]")]);
        var expected = new Block(3, measures.Count, [.. (jacobian * covariance).PointwiseMultiply(jacobian).RowSums().PointwiseSqrt()]);
        ByHorizon<ConnectednessTable> tables = fit.Connectedness("x", Few).Tables;
        foreach ((int row, ConnectednessTable table) in new[] { tables[0], tables[3], tables.LongRun }.Index())
        {
            UnitConnectedness unit = table.Units[data.Sample.Ids[2]];
            new[] { unit.Net, unit.Dependence, unit.Influence, table.Total }.Select(m => m.StdError.Value).ShouldBeCloseTo(
                new[] { UnitMeasure.Net, UnitMeasure.Dependence, UnitMeasure.Influence }.Select(measure => expected[row, measures.ColumnOf(measure, 2)]).Append(expected[row, measures.Heatwave + 2]), 1e-6);
        }
    }

    [Fact]
    public void Sums_by_group_add_up_the_matrix_and_a_single_group_is_the_total()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        StardlResult fit = model.Fit(panel);
        DiffusionMatrix units = fit.Diffusion("x", Few).Matrices[3];
        DiffusionMatrix groups = fit.DiffusionByGroup("x", fit.Units.ToDictionary(unit => unit, unit => unit is "1" or "5" ? "a" : "b"), Few).Matrices[3];
        groups["a", "b"].Estimate.Should().BeApproximately(fit.Units.Except(["1", "5"]).Sum(j => units["1", j].Estimate + units["5", j].Estimate), 1e-11);
        Multiplier whole = fit.DiffusionByGroup("x", fit.Units.ToDictionary(unit => unit, _ => "all"), Few).Matrices.LongRun["all", "all"];
        whole.StdError.Should().BeApproximately(fit.Connectedness("x", Few).Tables.LongRun.Total.StdError, 1e-10);
        Assert.Throws<BadInputException>(() => fit.DiffusionByGroup("x", new Dictionary<string, string> { ["1"] = "a" })).Unit.Should().Be("2");
    }

    [Fact]
    public void Batches_and_probes_give_the_table_of_the_whole_matrix()
    {
        (StardlModel model, PanelData panel) = StardlCases.Simulate(new StardlSimulator { Weights = RandomWeights.Asymmetric(140, 2), Periods = 100 });
        StardlResult fit = (model with { Variance = StardlVariance.Hessian }).Fit(panel);
        var what = new MultiplierOptions { Horizons = [2] };
        DiffusionMatrix matrix = fit.Diffusion("x", what).Matrices[2];
        ConnectednessTable exact = fit.Connectedness("x", what).Tables[2], probed = fit.Connectedness("x", what, new FitOptions { Accuracy = Accuracy.Probed }).Tables[2];
        exact.Units.Values.Select(unit => unit.Direct.StdError.Value).ShouldBeCloseTo(fit.Units.Select(unit => matrix[unit, unit].StdError.Value), 1e-9);
        exact.Units.Values.Select(unit => unit.Direct.Estimate + unit.SpillOut.Estimate).ShouldBeCloseTo(matrix.ToMatrix().ColumnSums());
        fit.Units.Max(unit => Math.Abs(probed.Units[unit].Direct.Estimate - exact.Units[unit].Direct.Estimate) / exact.Units[unit].Direct.StdError).Should().BeLessThan(0.02);
        (probed.Heatwave.StdError / exact.Heatwave.StdError).Should().BeApproximately(1, 0.01);
        probed.Units["1"].AbsoluteInfluence.Should().BeNull();
    }

    [Fact]
    public void Long_run_figures_are_withheld_where_they_do_not_exist()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        StardlResult fit = model.Fit(panel.With("y", (i, t) => panel["y"][i, t] + (i == "3" ? Math.Pow(1.08, int.Parse(t, null)) : 0)));
        fit.Stability.IsStable.Should().BeFalse();
        fit.Stability.UnitRadius["3"].Should().BeGreaterThan(1);
        StardlMultipliers multipliers = fit.DynamicMultipliers(Few);
        (multipliers.ByUnit("x")["3"].LongRun, multipliers.MeanGroup("x").LongRun).Should().Be((null, null));
        multipliers.ByUnit("x")["1"].LongRun.StdError.Should().BePositive();
        multipliers.MeanGroup("x")[3].SamplingStdError.Should().BePositive();
        multipliers.Warnings.Should().ContainMatch("*unit 3*withheld*");
        StardlConnectedness network = fit.Connectedness("x", Few);
        network.Tables.LongRun.Should().BeNull();
        network.Warnings.Should().ContainMatch("*withheld*");
        Assert.Throws<NoSolutionException>(() => fit.DynamicMultipliers(Few with { Intervals = MultiplierIntervals.Bootstrap }));
        Assert.Throws<NoSolutionException>(() => fit.DynamicMultipliers(new MultiplierOptions { Horizons = [10_000] }));
    }

    [Fact]
    public void The_bootstrap_is_seeded_reports_progress_and_agrees_with_the_delta_method()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small(6);
        StardlResult fit = model.Fit(panel);
        MultiplierOptions what = Few with { Intervals = MultiplierIntervals.Bootstrap, Draws = 60 };
        var progress = new Stages();
        MeanGroupEstimate resampled = fit.DynamicMultipliers(what, progress: progress).MeanGroup("x")[3];
        fit.DynamicMultipliers(what, new FitOptions { Threads = 1 }).MeanGroup("x")[3].Should().Be(resampled);
        (resampled.SamplingStdError / fit.DynamicMultipliers(Few).MeanGroup("x")[3].SamplingStdError).Should().BeApproximately(1, 0.3);
        progress.Should().Contain("Bootstrap");
    }

    [Fact]
    public void Unusable_requests_are_refused()
    {
        (StardlModel model, PanelData panel) = StardlCases.Small();
        StardlResult fit = model.Fit(panel);
        Action[] requests =
        [
            () => fit.Connectedness("z"),
            () => fit.DynamicMultipliers(new MultiplierOptions { Horizons = [-1] }),
            () => fit.DynamicMultipliers(new MultiplierOptions { Intervals = (MultiplierIntervals)7 }),
            () => fit.DynamicMultipliers(new MultiplierOptions { Intervals = MultiplierIntervals.Bootstrap, Draws = 10 }),
            () => fit.DynamicMultipliers(Few).MeanGroup("z"),
            () => _ = fit.DynamicMultipliers(Few).MeanGroup("x")[1],
            () => fit.Diffusion("x", Few, new FitOptions { MemoryLimit = 100 }),
            () => fit.OfUnit("10"),
        ];
        Array.ForEach(requests, request => Assert.Throws<BadInputException>(request));
    }

    private sealed class Stages : List<string>, IProgress<FitProgress>
    {
        public void Report(FitProgress value) => Add(value.Stage);
    }
}
