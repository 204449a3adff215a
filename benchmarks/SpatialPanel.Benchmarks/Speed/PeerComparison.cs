using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace SpatialPanel.Benchmarks;

/// <summary>Our CPU time against other packages' on the same data. A peer that cannot be run is quoted.</summary>
internal static class PeerComparison
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private static readonly Contest[] Contests =
    [
        new("FE-SDPD homoskedastic M, full model", "fe-sdpd", 100, ["homoskedastic"], 2_000, [("sdpdth", 113)]),
        new("FE-SDPD, spatial and space-time lag", "fe-sdpd", 1_600, ["no-error"], 200, [("SDPDmod", 56)]),
        new("Static fixed-effects lag", "tvc-spd", 4_900, ["static"], 100, [("splm", 49), ("spreg", 35)]),
        new("Static fixed-effects lag", "tvc-spd", 10_000, ["static"], 15, [("spatialreg", 4.8)]),
        new("STARDL(1,1) QML, T = 200", "stardl", 100, ["200"], 30, [("hetsar", 1.2)]),
    ];

    /// <param name="location">A folder that holds the installed R packages and Python's spreg; null to quote every peer.</param>
    public static void Print(string? location)
    {
        Console.WriteLine("| Work | Units | Ours, CPU seconds | Peer | Its CPU seconds | Times faster | Target |\n|---|--:|--:|---|--:|--:|--:|");
        foreach (Contest contest in Contests)
        {
            ModelWorkload workload = ModelWorkload.Of(contest.Model);
            Measurement ours = Isolated.Measure(workload.GetType(), contest.Units, contest.Words);
            using var files = new InputFiles(workload.Build(contest.Units, new Variant(contest.Words)).Data, BenchmarkWeights.Make("lattice", contest.Units), "w.mtx");
            foreach ((string peer, double quoted) in contest.Peers)
            {
                double? measured = location is null ? null : Run(peer, Path.GetFullPath(location), files.Folder);
                double ratio = (measured ?? quoted) / ours.CpuSeconds;
                Console.WriteLine($"| {contest.Work} | {contest.Units:N0} | {ours.CpuSeconds:G3} | {peer} | {measured ?? quoted:G3}{(measured is null ? " (quoted)" : "")} "
                    + $"| {SpeedBenchmark.Judged($"{ratio:N0}", ratio >= contest.Target)} | {contest.Target:N0} |");
            }
        }

        Console.WriteLine();
    }

    private static double? Run(string peer, string location, string data)
    {
        (string program, string script) = peer == "spreg" ? (Environment.GetEnvironmentVariable("PYTHON") ?? "python3", "peer.py") : ("Rscript", "peer.R");
        var start = new ProcessStartInfo(program, [Path.Combine(AppContext.BaseDirectory, "Speed", script), peer, data]) { RedirectStandardOutput = true, WorkingDirectory = data };
        (start.Environment["R_LIBS"], start.Environment["PYTHONPATH"], start.Environment["OPENBLAS_NUM_THREADS"]) = (location, location, "1");
        try
        {
            using Process child = Process.Start(start)!;
            Task<string> output = child.StandardOutput.ReadToEndAsync();
            if (!child.WaitForExit(Patience))
            {
                child.Kill(entireProcessTree: true);
                return null;
            }

            return child.ExitCode == 0 ? double.Parse(output.Result.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) : null;
        }
        catch (Win32Exception missing)
        {
            Console.Error.WriteLine($"{peer} was not run: {missing.Message}");
            return null;
        }
    }

    private sealed record Contest(string Work, string Model, int Units, string[] Words, double Target, (string Name, double QuotedSeconds)[] Peers);
}
