using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Cumulative diffusion multipliers of one term, between units or groups of units.</summary>
public sealed class StardlDiffusion : Reportable
{
    private readonly MultiplierTable table;

    internal StardlDiffusion(string term, IdList targets, IdList sources, IReadOnlyList<int> horizons, MultiplierTable table)
    {
        (Term, this.table) = (term, table);
        Matrices = new ByHorizon<DiffusionMatrix>(horizons, row => table[row, 0] is null ? null : new DiffusionMatrix(targets, sources, table, row));
    }

    /// <summary>The regressor or observed factor.</summary>
    public string Term { get; }

    /// <summary>The matrix at each horizon.</summary>
    public ByHorizon<DiffusionMatrix> Matrices { get; }

    /// <summary>What is doubtful or withheld, and why.</summary>
    public IReadOnlyList<string> Warnings => table.Warnings;

    internal override Report Describe() => new(
        $"Cumulative diffusion multipliers of {Term}",
        [("Intervals", table.Method)],
        [new ReportTable("", ["Horizon", "Effect on", "Of a step in", "Estimate", "Std. error", "Lower", "Upper"],
            [.. Entries().Select(entry => (Cell[])[MultiplierTable.HorizonInWords(entry.Horizon), entry.Target, entry.Source, .. MultiplierTable.Cells(entry.Value)])])],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["diffusion"] = Json.List(Entries(), entry => MultiplierTable.ToJson(
            entry.Value, new JsonObject { ["term"] = Term, ["horizon"] = MultiplierTable.HorizonInJson(entry.Horizon), ["target"] = entry.Target, ["source"] = entry.Source })),
        ["multiplier_intervals"] = table.Method,
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private IEnumerable<(int? Horizon, string Target, string Source, Multiplier Value)> Entries() =>
        from row in Matrices.Present from target in row.Value.Targets from source in row.Value.Sources select (row.Horizon, target, source, row.Value[target, source]);
}

/// <summary>Diffusion multipliers at one horizon: a row for each affected unit or group, and a column for each source of the step.</summary>
public sealed class DiffusionMatrix
{
    private readonly Keyed<int> targets;
    private readonly Keyed<int> sources;
    private readonly MultiplierTable table;
    private readonly int row;

    internal DiffusionMatrix(IdList targets, IdList sources, MultiplierTable table, int row)
    {
        (Targets, Sources, this.table, this.row) = (targets, sources, table, row);
        this.targets = new Keyed<int>(targets, [.. Enumerable.Range(0, targets.Count)], "unit or group");
        this.sources = new Keyed<int>(sources, [.. Enumerable.Range(0, sources.Count)], "source");
    }

    /// <summary>The names of the rows.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Sources { get; }

    /// <summary>The effect on the response of <paramref name="target"/> of a step in <paramref name="source"/>.</summary>
    /// <exception cref="BadInputException">A name is unknown.</exception>
    public Multiplier this[string target, string source] => table[row, (targets[target] * Sources.Count) + sources[source]]!;

    /// <summary>The estimates, in the order of <see cref="Targets"/> and <see cref="Sources"/>.</summary>
    public Matrix<double> ToMatrix() => Matrix<double>.Build.Dense(Targets.Count, Sources.Count, (i, j) => table.Values[row, (i * Sources.Count) + j]);
}
