using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel.Simulation;

/// <summary>Some or all replications of a study, and their summary. Failed fits are counted and shown.</summary>
public sealed class MonteCarloResult : Reportable
{
    private readonly StudyIdentity study;
    private readonly Replication[] replications;

    internal MonteCarloResult(StudyIdentity study, IEnumerable<Replication> replications)
    {
        (this.study, this.replications) = (study, [.. replications.OrderBy(replication => replication.Number)]);
        Estimates = [.. study.Methods.SelectMany((method, m) => Outcomes(m).SelectMany(outcome => outcome.Estimates).GroupBy(e => e.Name, (name, draws) => new MonteCarloEstimate(method, name, [.. draws])))];
        Rates = [.. study.Methods.SelectMany((method, m) => Outcomes(m).SelectMany(outcome => outcome.Events).GroupBy(e => e.Name, e => e.Share, (name, shares) => new MonteCarloRate(method, name, [.. shares])))];
        Failures = new Keyed<int>(new IdList([.. study.Methods]), [.. study.Methods.Select((_, m) => Outcomes(m).Count(outcome => outcome.Failure is not null))], "method");
    }

    /// <summary>The study's name.</summary>
    public string Name => study.Name;

    /// <summary>The number of replications, failed ones included.</summary>
    public int Replications => replications.Length;

    /// <summary>A row for each method and parameter.</summary>
    public IReadOnlyList<MonteCarloEstimate> Estimates { get; }

    /// <summary>A row for each method and event.</summary>
    public IReadOnlyList<MonteCarloRate> Rates { get; }

    /// <summary>For each method, the replications in which it failed.</summary>
    public IReadOnlyDictionary<string, int> Failures { get; }

    /// <summary>Reads a checkpoint, or a file written by <see cref="Write"/>.</summary>
    /// <exception cref="BadInputException">The file is damaged or of another kind.</exception>
    public static MonteCarloResult Read(string path)
    {
        (StudyIdentity study, IReadOnlyList<Replication> replications) = MonteCarloFile.Read(path);
        return new MonteCarloResult(study, replications);
    }

    /// <summary>Joins parts of one study. A replication that is in several parts counts once.</summary>
    /// <exception cref="BadInputException">There are no parts, or they belong to different studies.</exception>
    public static MonteCarloResult Merge(IEnumerable<MonteCarloResult> parts)
    {
        MonteCarloResult[] all = [.. parts];
        StudyIdentity study = all.Length > 0 ? all[0].study : throw new BadInputException("There are no Monte Carlo results to merge.");
        return all.Select(part => study.DifferenceFrom(part.study)).FirstOrDefault(found => found is not null) is { } difference
            ? throw new BadInputException($"These are parts of different studies: they differ in their {difference}. Merge the parts of one study at a time.")
            : new MonteCarloResult(study, all.SelectMany(part => part.replications).DistinctBy(replication => replication.Number));
    }

    /// <summary>Saves every replication, for <see cref="Read"/> and <see cref="Merge"/>.</summary>
    /// <exception cref="BadInputException">The file cannot be written.</exception>
    public void Write(string path) => MonteCarloFile.Write(path, study, replications);

    internal override Report Describe() => new(
        $"Monte Carlo study: {Name}",
        [("Replications", $"{Phrase.Integer(Replications)} ({Ranges()})"), ("Seed", $"{study.Seed}"), ("Figures", "each is followed by its simulation error (±)")],
        [.. study.Methods.SelectMany(TablesOf)],
        [.. Warnings()]);

    internal override JsonObject ToJsonObject() => new()
    {
        ["study"] = Name,
        ["seed"] = study.Seed,
        ["replications"] = Replications,
        ["ranges"] = Ranges(),
        ["failures"] = Json.List(Failures, entry => new JsonObject { ["method"] = entry.Key, ["count"] = entry.Value }),
        ["estimates"] = Json.List(Estimates, row => new JsonObject
        {
            ["method"] = row.Method,
            ["name"] = row.Name,
            ["replications"] = row.Replications,
            ["truth"] = Json.Number(row.Truth),
            ["bias"] = ToJson(row.Bias),
            ["sd"] = ToJson(row.StandardDeviation),
            ["rmse"] = ToJson(row.RootMeanSquaredError),
            ["mean_std_error"] = ToJson(row.MeanStdError),
            ["coverage"] = ToJson(row.Coverage),
            ["without_std_error"] = row.WithoutStdError,
        }),
        ["rates"] = Json.List(Rates, row => new JsonObject { ["method"] = row.Method, ["name"] = row.Name, ["replications"] = row.Replications, ["rate"] = ToJson(row.Rate) }),
        ["warnings"] = Json.List(Warnings(), warning => warning),
    };

    private static JsonObject? ToJson(MonteCarloFigure? figure) =>
        figure is (double value, double error) ? new JsonObject { ["value"] = Json.Number(value), ["simulation_error"] = Json.Number(error) } : null;

    private static Cell[] Cells(MonteCarloFigure? figure, int decimals) => [Cell.Fixed(figure?.Value, decimals), Cell.Fixed(figure?.SimulationError, decimals)];

    private IEnumerable<MethodOutcome> Outcomes(int method) => replications.Select(replication => replication.Outcomes[method]);

    private IEnumerable<ReportTable> TablesOf(string method)
    {
        MonteCarloEstimate[] estimates = [.. Estimates.Where(row => row.Method == method)];
        if (estimates.Length > 0)
        {
            yield return new ReportTable(
                $"{method}: estimates ({Failures[method]} failed)",
                ["", "Truth", "Bias", "±", "Std. dev.", "±", "Mean s.e.", "±", "Coverage", "±", "No s.e."],
                [.. estimates.Select(row => (Cell[])[row.Name, Cell.Fixed(row.Truth, 4), .. Cells(row.Bias, 4), .. Cells(row.StandardDeviation, 4), .. Cells(row.MeanStdError, 4), .. Cells(row.Coverage, 3), Cell.Fixed(row.WithoutStdError, 0)])]);
        }

        MonteCarloRate[] rates = [.. Rates.Where(row => row.Method == method)];
        if (rates.Length > 0)
        {
            yield return new ReportTable($"{method}: rates", ["", "Rate", "±", "Replications"], [.. rates.Select(row => (Cell[])[row.Name, .. Cells(row.Rate, 3), Cell.Fixed(row.Replications, 0)])]);
        }
    }

    private IEnumerable<string> Warnings() => study.Methods
        .Select((method, m) => (Method: method, First: replications.FirstOrDefault(replication => replication.Outcomes[m].Failure is not null), Index: m))
        .Where(entry => entry.First is not null)
        .Select(entry => $"{entry.Method} failed in {Failures[entry.Method]} of {Phrase.Count(Replications, "replication")}, and its figures describe the others. Replication {entry.First!.Number}: {entry.First.Outcomes[entry.Index].Failure}");

    // Runs of consecutive numbers, so that a missing part of a merged study shows.
    private string Ranges() => string.Join(", ", replications
        .Select((replication, index) => (replication.Number, Offset: replication.Number - index))
        .GroupBy(entry => entry.Offset, entry => entry.Number, (_, run) => $"{run.First()}:{run.Last() + 1}"));
}
