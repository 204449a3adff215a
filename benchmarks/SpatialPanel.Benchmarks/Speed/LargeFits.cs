namespace SpatialPanel.Benchmarks;

/// <summary>Time and peak memory of each model's default fit as the units grow tenfold twice.</summary>
internal static class LargeFits
{
    private const double MostGrowth = 12;
    private const double MostGibibytes = 8;
    private const double MostSweeps = 2_000;

    public static void Print(IReadOnlyList<ModelWorkload> models)
    {
        Console.WriteLine("| Fit | Largest n | n/100: seconds | n/10: seconds (GiB) | n: seconds | Growth from n/10 | Peak GiB | Route |\n|---|--:|--:|--:|--:|--:|--:|---|");
        double feSdpdSeconds = double.NaN;
        foreach (ModelWorkload workload in models)
        {
            bool isLong = workload is StardlWorkload;
            foreach (string[] words in isLong ? [["qml", "100"], ["cf", "100"]] : (string[][])[[]])
            {
                int units = isLong ? 100_000 : 1_000_000;
                Measurement[] m = [.. new[] { units / 100, units / 10, units }.Select(size => Isolated.Measure(workload.GetType(), size, words))];
                double growth = m[2].Seconds / m[1].Seconds;
                Console.WriteLine($"| {string.Join(' ', words.Take(1).Prepend(workload.Model))} | {units:N0} | {m[0].Seconds:F2} | {m[1].Seconds:F2} ({m[1].PeakGibibytes:F2}) | {m[2].Seconds:F1} "
                    + $"| {SpeedBenchmark.Judged($"{growth:F1}", isLong || growth <= MostGrowth)} | {SpeedBenchmark.Judged($"{m[2].PeakGibibytes:F2}", m[2].PeakGibibytes <= MostGibibytes)} | {m[2].Note} |");
                feSdpdSeconds = workload is FeSdpdWorkload ? m[2].Seconds : feSdpdSeconds;
            }
        }

        if (!double.IsNaN(feSdpdSeconds))
        {
            double sweep = KernelBenchmark.Sweep(BenchmarkWeights.Make("lattice", 1_000_000)), sweeps = feSdpdSeconds / sweep;
            Console.WriteLine($"\nOne product of W with the n x 6 response takes {1e3 * sweep:F1} ms, so the million-unit fe-sdpd fit takes the time of {SpeedBenchmark.Judged($"{sweeps:N0}", sweeps <= MostSweeps)}.");
        }

        Console.WriteLine();
    }
}
