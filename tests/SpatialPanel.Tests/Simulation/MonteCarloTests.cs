using SpatialPanel.Kernel;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Simulation;

public class MonteCarloTests
{
    private const int Size = 25;

    // The mean of 25 standard normals with its known standard error, so that every figure has a known value.
    private static readonly MonteCarloMethod Mean = new("mean", (panel, _) =>
    {
        double mean = panel.Data["y"].Average(cell => cell.Value);
        return [MonteCarloObservation.Estimate(new Coefficient("mean", mean, 0.2, Coefficient.CriticalValue(0.95)), 0), MonteCarloObservation.Event("positive", mean > 0)];
    });

    private static readonly MonteCarloMethod Fragile = new("fragile", (panel, options) =>
        panel.Data["y"].First().Value > 0 ? throw new NoSolutionException("No root.") : Mean.Measure(panel, options));

    private static readonly MonteCarloStudy Study = new("noise", new Noise()) { Methods = [Mean, Fragile] };

    [Fact]
    public void Figures_and_their_simulation_errors_match_theory()
    {
        const int Count = 4000;
        MonteCarloResult result = Study.Run(0, Count);
        MonteCarloEstimate mean = result.Estimates[0];
        foreach ((MonteCarloFigure figure, double value, double spread) in new[]
        {
            (mean.Bias, 0, 0.2), (mean.StandardDeviation, 0.2, 0.2 / Math.Sqrt(2)), (mean.Coverage.Value, 0.95, Math.Sqrt(0.95 * 0.05)), (result.Rates[0].Rate, 0.5, 0.5),
        })
        {
            figure.SimulationError.Should().BeApproximately(spread / Math.Sqrt(Count), 0.15 * spread / Math.Sqrt(Count));
            figure.Value.Should().BeApproximately(value, 4 * figure.SimulationError);
        }
    }

    [Fact]
    public void Failures_are_counted_and_shown()
    {
        MonteCarloResult result = Study.Run(0, 100);
        result.Failures["fragile"].Should().BeInRange(30, 70).And.Be(100 - result.Estimates[1].Replications);
        result.Summary().Should().Contain($"fragile failed in {result.Failures["fragile"]} of 100").And.Contain("No root.");
    }

    [Fact]
    public void Parts_run_apart_merge_into_exactly_one_run()
    {
        using var folder = new TemporaryFolder();
        string early = Path.Combine(folder.Path, "early.json"), late = Path.Combine(folder.Path, "late.json");
        (Study with { Options = new FitOptions { Threads = 1 } }).Run(37, 90, late);
        Study.Run(0, 40).Write(early);
        MonteCarloResult.Merge([MonteCarloResult.Read(late), MonteCarloResult.Read(early)]).Render(ReportFormat.Json).Should().Be(Study.Run(0, 90).Render(ReportFormat.Json));
    }

    [Fact]
    public void An_interrupted_run_resumes_without_repeating_work()
    {
        using var folder = new TemporaryFolder();
        using var interrupt = new CancellationTokenSource();
        string file = Path.Combine(folder.Path, "part.json");
        int calls = 0;
        MonteCarloStudy counted = Study with
        {
            Methods = [Mean with { Measure = (panel, options) => Interlocked.Increment(ref calls) == 30 ? Interrupting(panel, options) : Mean.Measure(panel, options) }, Fragile],
        };
        IEnumerable<MonteCarloObservation> Interrupting(SimulatedPanel panel, FitOptions options)
        {
            interrupt.Cancel();
            return Mean.Measure(panel, options);
        }

        counted.Invoking(study => study.Run(0, 2000, file, cancellation: interrupt.Token)).Should().Throw<OperationCanceledException>();
        counted.Run(0, 2000, file).Render(ReportFormat.Json).Should().Be(Study.Run(0, 2000).Render(ReportFormat.Json));
        calls.Should().Be(2000);
    }

    [Fact]
    public void Another_study_is_neither_resumed_nor_merged()
    {
        using var folder = new TemporaryFolder();
        string file = Path.Combine(folder.Path, "part.json");
        MonteCarloResult first = Study.Run(0, 5, file);
        (Study with { Simulator = new Noise { Errors = ErrorLaw.Mixture } }).Invoking(study => study.Run(0, 5, file)).Should().Throw<BadInputException>().WithMessage("*simulated design*");
        FluentActions.Invoking(() => MonteCarloResult.Merge([first, (Study with { Options = new FitOptions { Seed = 2 } }).Run(5, 9)])).Should().Throw<BadInputException>().WithMessage("*seed*");
    }

    [Fact]
    public void Version_1_files_open_and_damaged_or_later_ones_are_refused()
    {
        const string Version1 = """
            {"format":"spatialpanel-monte-carlo","format_version":1,
             "study":{"name":"s","seed":1,"confidence_level":0.95,"accuracy":"Auto","methods":["m"],"fingerprint":"f"},
             "replications":[
              {"number":0,"outcomes":[{"failure":null,"estimates":[{"name":"b","truth":1,"error":0.25,"squared_error":0.0625,"std_error":0.5,"covered":1}],"events":[{"name":"e","share":1}]}]},
              {"number":2,"outcomes":[{"failure":"No root.","estimates":[],"events":[]}]}]}
            """;
        using var folder = new TemporaryFolder();
        MonteCarloResult result = MonteCarloResult.Read(folder.Write("v1.json", Version1));
        (result.Replications, result.Failures["m"], result.Estimates[0].Bias.Value, result.Rates[0].Rate.Value).Should().Be((2, 1, 0.25, 1));
        result.Summary().Should().Contain("0:1, 2:3");

        FluentActions.Invoking(() => MonteCarloResult.Read(folder.Write("v2.json", Version1.Replace("version\":1", "version\":2")))).Should().Throw<BadInputException>().WithMessage("*version 2*");
        for (int length = 0; length < Version1.Length; length += 13)
        {
            FluentActions.Invoking(() => MonteCarloResult.Read(folder.Write("cut.json", Version1[..length]))).Should().Throw<BadInputException>();
        }
    }

    private sealed record Noise : PanelSimulator
    {
        private protected override string Fault() => null;

        private protected override SimulatedPanel Draw(RandomStream random) => new(
            PanelData.FromCells(IdList.Numbered(Size), 1, 1, [("y", [.. Enumerable.Range(0, Size).Select(_ => DrawError(random))])]), new Unfitted(), [("mean", 0)]);
    }

    private sealed record Unfitted() : PanelModel("y ~ 1")
    {
        private protected override FitResult Estimate(PanelData panel, FitOptions options) => throw new NotSupportedException();
    }
}
