using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace SpatialPanel.Benchmarks;

/// <summary>Wall and processor seconds of the timed work, and the peak memory of its whole process, inputs included.</summary>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakGibibytes, string Note);

/// <summary>Measures a workload in a child process, after warming the JIT on a small instance.</summary>
internal static class Isolated
{
    public const string Flag = "--workload";

    private const int WarmUpUnits = 10_000;

    public static IEnumerable<T> All<T>() =>
        typeof(Isolated).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T))).Select(Activator.CreateInstance).OfType<T>();

    public static Measurement Measure(Type workload, int units, params string[] variant)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, [Flag, workload.Name, units.ToString(CultureInfo.InvariantCulture), .. variant]) { RedirectStandardOutput = true };

        // Tiered compilation goes on recompiling for many seconds, and its thread would count as the fit's CPU time.
        start.Environment["DOTNET_TieredCompilation"] = "0";
        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0 ? JsonSerializer.Deserialize<Measurement>(output)! : new Measurement(double.NaN, double.NaN, double.NaN, $"failed with status {child.ExitCode}");
    }

    /// <summary>Prints time and memory at each size, with the growth from the size before.</summary>
    public static void PrintScaling(Type workload, string title, IEnumerable<int> sizes, params string[] variant)
    {
        Console.WriteLine($"{title}\n\n| Units | Seconds | CPU seconds | Times the row above | Peak GiB | Note |\n|--:|--:|--:|--:|--:|---|");
        Measurement? before = null;
        foreach (int units in sizes)
        {
            Measurement m = Measure(workload, units, variant);
            Console.WriteLine($"| {units:N0} | {m.Seconds:G3} | {m.CpuSeconds:G3} | {m.Seconds / before?.Seconds:F1} | {m.PeakGibibytes:F2} | {m.Note} |");
            before = m;
        }

        Console.WriteLine();
    }

    /// <summary>The child's side. Quick work is repeated on fresh inputs for two seconds, and the median is reported.</summary>
    public static void Serve(string kind, string[] arguments)
    {
        IWorkload workload = All<IWorkload>().Single(candidate => candidate.GetType().Name == kind);
        int units = int.Parse(arguments[0], CultureInfo.InvariantCulture);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1;)
        {
            workload.Prepare(Math.Min(units, WarmUpUnits), arguments[1..])();
        }

        List<Measurement> runs = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
        {
            runs.Add(Time(workload.Prepare(units, arguments[1..])));
        }

        Console.WriteLine(JsonSerializer.Serialize(runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2)));
    }

    public static Measurement Time(Func<string> work)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        TimeSpan cpu = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        string note = work();
        (TimeSpan elapsed, TimeSpan used) = (clock.Elapsed, Environment.CpuUsage.TotalTime - cpu);
        using Process self = Process.GetCurrentProcess();
        return new Measurement(elapsed.TotalSeconds, used.TotalSeconds, self.PeakWorkingSet64 / (double)(1 << 30), note);
    }
}
