using System.Globalization;
using System.Text.RegularExpressions;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>Runs the studies of docs/replication.md and prints its tables.</summary>
internal sealed class ReplicationBenchmark : IBenchmark
{
    public string Name => "replication";

    public string Description => "[--model NAME] [--table KEY] [--replications FROM:TO] [--parts FOLDER] [--threads N] [--full]: the Monte Carlo tables.";

    public void Run(string[] arguments)
    {
        int[] range = [.. (arguments.After("--replications") ?? "0:1000").Split(':').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
        int? threads = arguments.After("--threads") is { } count ? int.Parse(count, CultureInfo.InvariantCulture) : null;
        foreach (IReplication model in Isolated.All<IReplication>().Where(model => model.Model == (arguments.After("--model") ?? model.Model)).OrderBy(model => model.Model, StringComparer.Ordinal))
        {
            foreach (ReplicationTable table in model.Tables().Where(table => table.Key == (arguments.After("--table") ?? table.Key)))
            {
                Console.WriteLine($"{table.Title}\n\n| Design | Method | Failed | {string.Join(" | ", table.Columns)} |\n|---|---|--:|{string.Concat(table.Columns.Select(_ => "---|"))}");
                List<MonteCarloResult> results = [];
                foreach (ReplicationStudy entry in table.Studies.Where(entry => entry.MostReplications > range[0]))
                {
                    MonteCarloStudy study = entry.Study with { Options = entry.Study.Options with { Threads = threads } };
                    results.Add(Run(study, range[0], Math.Min(range[1], entry.MostReplications), arguments.After("--parts") is { } parts ? Path.Combine(parts, model.Model) : null));
                    PrintRows(table, entry, results[^1]);
                }

                Console.WriteLine(arguments.Contains("--full") ? $"\n{string.Join("\n\n", results)}\n" : "");
            }
        }
    }

    // Each range has a file of its own, and the table shows every part found in the folder.
    private static MonteCarloResult Run(MonteCarloStudy study, int first, int end, string? parts)
    {
        if (parts is null)
        {
            return study.Run(first, end);
        }

        string folder = Directory.CreateDirectory(Path.Combine(parts, Regex.Replace(study.Name, @"[^\w.=+-]+", "_"))).FullName;
        MonteCarloResult[] Saved() => [.. Directory.GetFiles(folder, "*.json").Select(MonteCarloResult.Read)];
        study.Run(first, end, Path.Combine(folder, $"{first}-{end}.json"));
        return MonteCarloResult.Merge(Saved());
    }

    private static void PrintRows(ReplicationTable table, ReplicationStudy entry, MonteCarloResult result)
    {
        string design = result.Name;
        foreach ((string method, int failed) in result.Failures)
        {
            string CellOf(string column) =>
                result.Estimates.FirstOrDefault(row => (row.Method, row.Name) == (method, column)) is { } estimate ? table.Show(estimate)
                : result.Rates.FirstOrDefault(row => (row.Method, row.Name) == (method, column)) is { } rate ? ReplicationTable.Percent(rate.Rate.Value, table.RateTarget(column))
                : "";
            Console.WriteLine($"| {design} | {method} | {failed}/{result.Replications} | {string.Join(" | ", table.Columns.Select(CellOf))} |");
            if (entry.Printed.TryGetValue(method, out string[]? printed))
            {
                Console.WriteLine($"| | *printed* | | {string.Join(" | ", printed)} |");
            }

            design = "";
        }
    }
}
