using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>One number of factors that was tried.</summary>
public sealed class IfeDspdCandidate
{
    internal IfeDspdCandidate(int factors, double? sigma2, double? criterion, (string Name, double Value)[] coefficients)
    {
        (Factors, Sigma2, Criterion) = (factors, sigma2, criterion);
        Coefficients = Keyed.Of(coefficients, "coefficient");
    }

    /// <summary>The number of factors.</summary>
    public int Factors { get; }

    /// <summary>Whether the equations have a stable root. A candidate without one is skipped.</summary>
    public bool HasRoot => Sigma2 is not null;

    /// <summary>The error variance; null without a root.</summary>
    public double? Sigma2 { get; }

    /// <summary>ln σ² plus the penalty; null without a root.</summary>
    public double? Criterion { get; }

    /// <summary>The coefficients of the lag and error terms; empty without a root.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; }
}

/// <summary>The choice of the number of factors, with every candidate. For a QML model the candidates are M-estimates.</summary>
public sealed class IfeDspdSelection : Reportable
{
    internal IfeDspdSelection(IfeDspdPenalty penalty, double perFactor, IReadOnlyList<IfeDspdCandidate> candidates, int chosen, IReadOnlyList<string> warnings) =>
        (Penalty, PenaltyPerFactor, Candidates, Chosen, Warnings) = (penalty, perFactor, [.. candidates], chosen, warnings);

    /// <summary>The penalty that was used.</summary>
    public IfeDspdPenalty Penalty { get; }

    /// <summary>What each factor adds to the criterion.</summary>
    public double PenaltyPerFactor { get; }

    /// <summary>The candidates, from no factor up.</summary>
    public IReadOnlyList<IfeDspdCandidate> Candidates { get; }

    /// <summary>The number of factors with the smallest criterion.</summary>
    public int Chosen { get; }

    /// <summary>What makes the choice doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe() => new("Number of factors of an IFE-DSPD model", [("Chosen", Phrase.Count(Chosen, "factor"))], [Table()], Warnings);

    internal override JsonObject ToJsonObject() => new() { ["factor_selection"] = Details() };

    internal ReportTable Table()
    {
        string[] names = [.. Candidates[Chosen].Coefficients.Keys];
        Cell[] Row(IfeDspdCandidate candidate) =>
        [
            $"{candidate.Factors}{(candidate.Factors == Chosen ? " (chosen)" : candidate.HasRoot ? "" : " (no root)")}",
            Cell.Fixed(candidate.Criterion, 4),
            Cell.Number(candidate.Sigma2),
            .. names.Select(name => Cell.Number(candidate.HasRoot ? candidate.Coefficients[name] : null)),
        ];
        return new ReportTable("Number of factors", ["Factors", "Criterion", "sigma2", .. names], [.. Candidates.Select(Row)])
        {
            Notes = [$"The criterion is ln sigma2 plus {Phrase.Number(PenaltyPerFactor)} for each factor: {(Penalty == IfeDspdPenalty.RootN ? "0.5 ln n / sqrt n, this library's penalty" : "ln n / n, the paper's penalty, which tends to choose too many")}."],
        };
    }

    internal JsonObject Details() => new()
    {
        ["penalty"] = Penalty == IfeDspdPenalty.RootN ? "root-n" : "as-printed",
        ["penalty_per_factor"] = PenaltyPerFactor,
        ["chosen"] = Chosen,
        ["candidates"] = Json.List(Candidates, candidate => new JsonObject
        {
            ["factors"] = candidate.Factors,
            ["has_root"] = candidate.HasRoot,
            ["sigma2"] = Json.Number(candidate.Sigma2),
            ["criterion"] = Json.Number(candidate.Criterion),
            ["coefficients"] = Json.Of(candidate.Coefficients),
        }),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };
}
