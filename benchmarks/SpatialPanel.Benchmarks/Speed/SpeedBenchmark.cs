using System.Globalization;

namespace SpatialPanel.Benchmarks;

/// <summary>Every table of docs/performance.md.</summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    public string Name => "speed";

    public string Description => "[peers] [large] [cases] [accuracy] [kernel] [command] [--peers FOLDER] [--cli FILE] [--model NAME] [--kind KIND]: the performance tables; by default all.";

    public void Run(string[] arguments)
    {
        ModelWorkload[] models = arguments.After("--model") is { } model ? [ModelWorkload.Of(model)] : [.. ModelWorkload.All];
        IReadOnlyList<string> kinds = arguments.After("--kind")?.Split(',') ?? BenchmarkWeights.Kinds;
        (string Name, Action Print)[] sections =
        [
            ("peers", () => PeerComparison.Print(arguments.After("--peers"))),
            ("large", () => LargeFits.Print(models)),
            ("cases", () => DesignCases.PrintTimes(models, kinds)),
            ("accuracy", () => DesignCases.PrintAccuracy(models, kinds)),
            ("kernel", () => KernelBenchmark.PrintProducts(BenchmarkWeights.Make("lattice", 1_000_000))),
            ("command", () => WholeCommand.Print(arguments.After("--cli"))),
        ];
        bool chosen = sections.Any(section => arguments.Contains(section.Name));
        foreach ((_, Action print) in sections.Where(section => !chosen || arguments.Contains(section.Name)))
        {
            print();
        }
    }

    /// <summary>Marks a figure that misses its target.</summary>
    public static string Judged(string figure, bool met) => met ? figure : $"**{figure} (missed)**";
}

internal sealed class ScalingBenchmark : IBenchmark
{
    public string Name => "scaling";

    public string Description => "MODEL [UNITS,UNITS,... [WORD...]]: time and peak memory of one model's fit by size; by default at 100, 10,000 and 100,000 units.";

    public void Run(string[] arguments) => Isolated.PrintScaling(
        ModelWorkload.Of(arguments.FirstOrDefault("")).GetType(),
        $"{arguments[0]} with standard errors {string.Join(' ', arguments.Skip(2))}",
        (arguments.ElementAtOrDefault(1) ?? "100,10000,100000").Split(',').Select(units => int.Parse(units, CultureInfo.InvariantCulture)),
        [.. arguments.Skip(2)]);
}
