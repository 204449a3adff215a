namespace SpatialPanel.Benchmarks;

/// <summary>Every model on every kind of W, under weak and strong dependence.</summary>
internal static class DesignCases
{
    private const int TimedUnits = 10_000;
    private const int DenseUnits = 2_000;
    private const int ComparedUnits = 1_600;

    // In processor time, so that one slow case cannot hold up the table.
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(20);

    public static void PrintTimes(IReadOnlyList<ModelWorkload> models, IReadOnlyList<string> kinds)
    {
        Array.ForEach([.. models, .. models], workload => workload.Prepare(900, [])());
        PrintHeader($"CPU seconds of one default fit at {TimedUnits:N0} units ({DenseUnits:N0} for a dense W)", models);
        foreach (string[] words in Designs(kinds))
        {
            PrintRow(string.Join(", ", words), models, workload => Time(workload, words));
        }

        PrintRow("lattice, 0.3, ten times the periods", models, workload => Time(workload, [$"{10 * workload.Periods}"]));
        Console.WriteLine();
    }

    public static void PrintAccuracy(IReadOnlyList<ModelWorkload> models, IReadOnlyList<string> kinds)
    {
        PrintHeader($"Probed against exact at {ComparedUnits:N0} units: the largest gap in estimates, in standard errors, and in standard errors", models);
        foreach (string[] words in Designs(kinds))
        {
            PrintRow(string.Join(", ", words), models, workload => Compare(workload, new Variant(words)));
        }

        Console.WriteLine();
    }

    private static IEnumerable<string[]> Designs(IReadOnlyList<string> kinds) => kinds.SelectMany(kind => (string[][])[[kind, "0.3"], [kind, "0.9"]]);

    private static void PrintHeader(string title, IReadOnlyList<ModelWorkload> models) =>
        Console.WriteLine($"{title}\n\n| W, strength | {string.Join(" | ", models.Select(workload => workload.Model))} |\n|---|{string.Concat(models.Select(_ => "--:|"))}");

    private static void PrintRow(string design, IReadOnlyList<ModelWorkload> models, Func<ModelWorkload, string> cell) =>
        Console.WriteLine($"| {design} | {string.Join(" | ", models.Select(cell))} |");

    private static string Time(ModelWorkload workload, string[] words)
    {
        (PanelModel model, PanelData data) = workload.Build(words.Contains("dense") ? DenseUnits : TimedUnits, new Variant(words));
        return WithinBudget(stop => $"{Isolated.Time(() => model.Fit(data, cancellation: stop).EstimatorName).CpuSeconds:F2}");
    }

    private static string Compare(ModelWorkload workload, Variant variant)
    {
        (PanelModel model, PanelData data) = workload.Build(ComparedUnits, variant);
        return WithinBudget(stop =>
        {
            FitResult Fit(Accuracy accuracy) => model.Fit(data, new FitOptions { Accuracy = accuracy }, cancellation: stop);
            FitResult probed = Fit(Accuracy.Probed), exact = Fit(Accuracy.Exact);
            double Largest(Func<Coefficient, double?> figure) =>
                exact.Coefficients.Zip(probed.Coefficients, (e, p) => e.StdError is null ? 0 : Math.Abs((figure(p) - figure(e)) / e.StdError ?? double.PositiveInfinity)).Max();
            (double estimates, double errors) = (Largest(c => c.Estimate), Largest(c => c.StdError));
            bool warned = probed.Warnings.Count > exact.Warnings.Count;
            return SpeedBenchmark.Judged($"{estimates:F3}, {100 * errors:F2}%{(probed.ProbeColors is null ? " (e)" : "")}{(warned ? " (w)" : "")}", warned || (estimates <= 0.02 && errors <= 0.01));
        });
    }

    private static string WithinBudget(Func<CancellationToken, string> work)
    {
        TimeSpan deadline = Environment.CpuUsage.TotalTime + Budget;
        var stop = new CancellationTokenSource();
        using var watch = new Timer(_ => (Environment.CpuUsage.TotalTime > deadline ? stop : null)?.Cancel(), null, 200, 200);
        try
        {
            return work(stop.Token);
        }
        catch (OperationCanceledException)
        {
            return $"**stopped at {Budget.TotalSeconds} s**";
        }
        catch (SpatialPanelException refusal)
        {
            return $"refused: {refusal.Message.Split(". ")[0]}";
        }
    }
}
