using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>STARDL's time and memory by size and by kind of W, and its probed Hessian against the exact one.</summary>
internal sealed class StardlBenchmark : IBenchmark
{
    private static readonly string[] Strengths = ["0.3", "0.9"];

    public string Name => "stardl";

    public string Description => "[large | kinds [N] | accuracy]: QML and the control function at 100 to 10,000 units; at 100,000; on each kind of W; probed against exact.";

    public void Run(string[] arguments)
    {
        switch (arguments)
        {
            case ["kinds", ..]:
                PrintKinds(arguments is [_, string units] ? int.Parse(units, CultureInfo.InvariantCulture) : 10_000);
                break;
            case ["accuracy"]:
                PrintAccuracy();
                break;
            default:
                (int[] sizes, string periods) = arguments is ["large"] ? ((int[])[10_000, 100_000], "100") : ([100, 1_000, 10_000], "200");
                Isolated.PrintScaling<StardlWorkload>($"STARDL(1,1) QML, queen lattice, T = {periods}", sizes, periods, "qml");
                Isolated.PrintScaling<StardlWorkload>($"STARDL(1,1) control function, queen lattice, T = {periods}", sizes, periods, "cf");
                break;
        }
    }

    private static void PrintKinds(int units)
    {
        Console.WriteLine($"STARDL(1,1) QML, {units:N0} units (at most 2,000 for a dense W), T = 200\n\n| W | Strength | CPU seconds | Peak GiB | Note |\n|---|--:|--:|--:|---|");
        foreach ((string kind, string strength) in Designs())
        {
            Measurement m = Isolated.Measure<StardlWorkload>(kind == "dense" ? Math.Min(units, 2_000) : units, kind, strength);
            Console.WriteLine($"| {kind} | {strength} | {m.CpuSeconds:G3} | {m.PeakGibibytes:F2} | {m.Note} |");
        }
    }

    private static void PrintAccuracy()
    {
        Console.WriteLine("STARDL(1,1) QML, probed against exact, 1,600 units, T = 200: the largest gap over all coefficients and the mean group\n");
        Console.WriteLine("| W | Strength | Colours | Estimates, in standard errors | Standard errors |\n|---|--:|--:|--:|--:|");
        foreach ((string kind, string strength) in Designs())
        {
            SimulatedPanel panel = StardlWorkload.Simulate(1_600, [kind, strength]);
            (StardlResult probed, StardlResult exact) = (Fit(panel, Accuracy.Probed), Fit(panel, Accuracy.Exact));
            double estimates = probed.Coefficients.Zip(exact.Coefficients, (a, b) => Math.Abs(a.Estimate - b.Estimate) / b.StdError).Max()!.Value;
            double errors = probed.Coefficients.Zip(exact.Coefficients, (a, b) => a.StdError / b.StdError)
                .Concat(probed.MeanGroup.Values.Zip(exact.MeanGroup.Values, (a, b) => a.SamplingStdError / b.SamplingStdError)).Max(ratio => Math.Abs(ratio!.Value - 1));
            Console.WriteLine($"| {kind} | {strength} | {probed.ProbeColours?.ToString(CultureInfo.InvariantCulture) ?? "exact"} | {estimates:0.0e0} | {errors:P3} |");
        }
    }

    private static StardlResult Fit(SimulatedPanel panel, Accuracy accuracy) => (StardlResult)panel.Model.Fit(panel.Data, new FitOptions { Accuracy = accuracy });

    private static IEnumerable<(string Kind, string Strength)> Designs() => BenchmarkWeights.Kinds.SelectMany(_ => Strengths, (kind, strength) => (kind, strength));
}
