using System.Globalization;

namespace SpatialPanel.Benchmarks;

internal sealed class FeSdpdBenchmark : IBenchmark
{
    public string Name => "fe-sdpd";

    public string Description => "[UNITS,UNITS,... [VARIANT...]]: time and memory of the full model; by default at 100, 10,000 and 100,000 units.";

    public void Run(string[] arguments) => Isolated.PrintScaling<FeSdpdWorkload>(
        $"FE-SDPD with standard errors {string.Join(' ', arguments.Skip(1))}",
        arguments.FirstOrDefault("100,10000,100000").Split(',').Select(units => int.Parse(units, CultureInfo.InvariantCulture)),
        [.. arguments.Skip(1)]);
}

internal sealed class FeSdpdAccuracyBenchmark : IBenchmark
{
    private const int Units = 1_600;

    public string Name => "fe-sdpd-accuracy";

    public string Description => "[VARIANT...]: probed against exact at 1,600 units, on each kind of W and at both strengths.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| W | Strength | Colours | Largest shift in standard errors | Largest change in a standard error | Warnings |\n|---|--:|--:|--:|--:|--:|");
        foreach (string kind in BenchmarkWeights.Kinds.Intersect(arguments).ToArray() is { Length: > 0 } named ? named : BenchmarkWeights.Kinds)
        {
            foreach (string strength in (string[])["0.3", "0.9"])
            {
                (FeSdpdModel model, PanelData data) = FeSdpdWorkload.Build(Units, [kind, strength, .. arguments]);
                FeSdpdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed }), exact = model.Fit(data, new FitOptions { Accuracy = Accuracy.Exact });
                (Coefficient Probed, Coefficient Exact)[] pairs = [.. probed.Coefficients.Zip(exact.Coefficients)];
                Console.WriteLine($"| {kind} | {strength} | {probed.ProbeColours?.ToString(CultureInfo.InvariantCulture) ?? "exact"} "
                    + $"| {pairs.Max(pair => Math.Abs(pair.Probed.Estimate - pair.Exact.Estimate) / pair.Exact.StdError):F4} "
                    + $"| {pairs.Max(pair => Math.Abs((pair.Probed.StdError / pair.Exact.StdError ?? double.NaN) - 1)):P2} | {probed.Warnings.Count} |");
            }
        }
    }
}
