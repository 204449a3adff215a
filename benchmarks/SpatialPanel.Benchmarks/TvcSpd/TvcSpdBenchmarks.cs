using System.Globalization;

namespace SpatialPanel.Benchmarks;

internal sealed class TvcSpdScaling : IBenchmark
{
    public string Name => "tvc-spd";

    public string Description => "[UNITS...]: TVC-SPD with lag, common error, standard errors and the homogeneity test, by size; then the static lag model.";

    public void Run(string[] arguments)
    {
        int[] sizes = arguments.Length > 0 ? [.. arguments.Select(size => int.Parse(size, CultureInfo.InvariantCulture))] : [10_000, 100_000];
        Isolated.PrintScaling<TvcSpdWorkload>("TVC-SPD, spatial lag and common error, 6 periods, with standard errors and the test of full homogeneity", sizes, "test");
        Isolated.PrintScaling<TvcSpdWorkload>("Static fixed-effects lag, 6 periods, with standard errors", [4_900, 10_000], "static");
    }
}

internal sealed class TvcSpdCases : IBenchmark
{
    public string Name => "tvc-spd-cases";

    public string Description => "TVC-SPD on each kind of W, at both strengths, with 60 periods, and its other estimators.";

    public void Run(string[] arguments)
    {
        string[] cases =
        [
            .. BenchmarkWeights.Kinds.SelectMany(kind => (string[])[$"{kind} 0.3", $"{kind} 0.9"]),
            "60", "two-way", "two-w", "robust", "robust 0.9", "robust two-w", "error-varies",
        ];
        Console.WriteLine("| Case | Units | Seconds | CPU seconds | Peak GiB | Note |\n|---|--:|--:|--:|--:|---|");
        foreach (string[] variant in cases.Select(words => words.Split(' ')))
        {
            int units = variant.Contains("dense") ? 2_000 : variant.Contains("error-varies") ? 900 : 10_000;
            Measurement m = Isolated.Measure<TvcSpdWorkload>(units, variant);
            Console.WriteLine($"| {string.Join(' ', variant)} | {units:N0} | {m.Seconds:G3} | {m.CpuSeconds:G3} | {m.PeakGibibytes:F2} | {m.Note} |");
        }
    }
}

internal sealed class TvcSpdAccuracy : IBenchmark
{
    public string Name => "tvc-spd-accuracy";

    public string Description => "[VARIANT...]: TVC-SPD, probed against exact at 1,600 units, on each kind of W and at both strengths.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| W | Strength | Colours | Largest gap in estimates, in standard errors | Largest gap in standard errors, % | Warnings |\n|---|--:|--:|--:|--:|--:|");
        string[] named = [.. BenchmarkWeights.Kinds.Intersect(arguments)];
        foreach ((string kind, string strength) in (named.Length > 0 ? named : BenchmarkWeights.Kinds).SelectMany(_ => (string[])["0.3", "0.9"], (kind, strength) => (kind, strength)))
        {
            (TvcSpdModel model, PanelData data) = TvcSpdWorkload.Build(1_600, [kind, strength, .. arguments]);
            TvcSpdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed }), exact = model.Fit(data, new FitOptions { Accuracy = Accuracy.Exact });
            double? estimates = probed.Coefficients.Zip(exact.Coefficients, (p, e) => Math.Abs(p.Estimate - e.Estimate) / e.StdError).Max();
            double errors = probed.Coefficients.Zip(exact.Coefficients, (p, e) => Math.Abs((p.StdError / e.StdError ?? double.PositiveInfinity) - 1)).Max();
            Console.WriteLine($"| {kind} | {strength} | {probed.ProbeColours?.ToString(CultureInfo.InvariantCulture) ?? "exact"} | {estimates:F4} | {100 * errors:F3} | {probed.Warnings.Count} |");
        }
    }
}
