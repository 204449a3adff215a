using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>A model's Monte Carlo evidence. Every implementation in this assembly is found by itself.</summary>
internal interface IReplication
{
    /// <summary>The model's command, such as "fe-sdpd".</summary>
    string Model { get; }

    IEnumerable<ReplicationTable> Tables();
}

/// <summary>One table of the replication page: a row for each method of each study.</summary>
/// <param name="Key">Selects the table on the command line.</param>
/// <param name="Title">The sentence above it.</param>
/// <param name="Columns">Names of parameters or events.</param>
/// <param name="Studies">Each has a name that no other study of the model has.</param>
internal sealed record ReplicationTable(string Key, string Title, IReadOnlyList<string> Columns, IReadOnlyList<ReplicationStudy> Studies)
{
    /// <summary>What a parameter's cell shows; an event's always shows its rate.</summary>
    public Func<MonteCarloEstimate, string> Show { get; init; } = Moments;

    /// <summary>The range outside which an event's rate is marked as a miss; null for no target.</summary>
    public Func<string, (double Low, double High)?> RateTarget { get; init; } = _ => null;

    /// <summary>mean (sd) [mean standard error].</summary>
    public static string Moments(MonteCarloEstimate e) =>
        $"{e.Truth + e.Bias.Value:.000} ({e.StandardDeviation.Value:.000})" + (e.MeanStdError is { } error ? $" [{error.Value:.000}]" : "");

    /// <summary>Coverage in per cent, in bold outside 92 to 97.</summary>
    public static string Coverage(MonteCarloEstimate e) => e.Coverage is { } coverage ? Percent(coverage.Value, (0.92, 0.97)) : "";

    public static string Percent(double rate, (double Low, double High)? target) =>
        Math.Round(rate, 3) is double shown && (shown < target?.Low || shown > target?.High) ? $"**{100 * shown:0.0}** (miss)" : $"{100 * shown:0.0}";
}

/// <summary>A study with the paper's figures.</summary>
internal sealed record ReplicationStudy(MonteCarloStudy Study)
{
    /// <summary>By method: the printed cells, one for each column of the table.</summary>
    public IReadOnlyDictionary<string, string[]> Printed { get; init; } = new Dictionary<string, string[]>();

    /// <summary>Lower than the command's range only where a study is too slow; the table shows the count.</summary>
    public int MostReplications { get; init; } = int.MaxValue;
}
