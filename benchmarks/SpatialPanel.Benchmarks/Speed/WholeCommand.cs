using System.Diagnostics;

namespace SpatialPanel.Benchmarks;

/// <summary>The command line from start to finish, on files.</summary>
internal static class WholeCommand
{
    /// <param name="program">The built command line; by default the installed tool.</param>
    public static void Print(string? program)
    {
        program = program is null ? "spatialpanel" : Path.GetFullPath(program);
        Console.WriteLine("| Command | Units | CSV rows | Seconds |\n|---|--:|--:|--:|");
        foreach (int units in new[] { 100, 1_000_000 })
        {
            (PanelModel model, PanelData data) = new FeSdpdWorkload().Build(units, new Variant());
            int side = (int)Math.Sqrt(units);
            using var files = new InputFiles(data, SpatialWeights.Lattice(side, side), "w.gal");
            void Time(string work, int rows, params string[] arguments) =>
                Console.WriteLine($"| {work} | {units:N0} | {rows:N0} | {Seconds(program, files.Folder, arguments)} |");
            Time("`weights` on the GAL file", 0, "weights", "w.gal");
            Time("`fe-sdpd`, full model", data["y"].Count, [
                "fe-sdpd", "--data", "panel.csv", "--unit", "unit", "--time", "time", "--formula", model.Formula,
                "--spatial-lag", "w.gal", "--space-time-lag", "w.gal", "--spatial-error", "w.gal"]);
        }

        Console.WriteLine();
    }

    private static string Seconds(string program, string folder, string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            using Process child = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = folder })!;
            child.StandardOutput.ReadToEnd();
            child.WaitForExit();
            return child.ExitCode == 0 ? $"{clock.Elapsed.TotalSeconds:F2}" : $"failed with status {child.ExitCode}";
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "not run: install the tool, or give --cli";
        }
    }
}
