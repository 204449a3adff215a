using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The direct, indirect and total impacts of a fit's regressors.</summary>
public sealed class ImpactTable : Reportable
{
    private readonly string method;
    private readonly double confidenceLevel;
    private readonly int? probeColours;

    internal ImpactTable(IReadOnlyList<Impact> rows, string method, double confidenceLevel, int? probeColours, IReadOnlyList<string> warnings) =>
        (Rows, this.method, this.confidenceLevel, this.probeColours, Warnings) = ([.. rows.GroupBy(row => row.Term).SelectMany(ofTerm => ofTerm)], method, confidenceLevel, probeColours, warnings);

    /// <summary>Every impact: by term, then period, then horizon.</summary>
    public IReadOnlyList<Impact> Rows { get; }

    /// <summary>What is withheld or doubtful, and why; the fit's own warnings come last.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the equation has no time lag of any kind.</summary>
    internal bool IsStatic { get; init; }

    internal double ConfidenceLevel => confidenceLevel;

    /// <summary>The impact within the period of the change.</summary>
    /// <param name="term">The regressor as written, without W() or lag().</param>
    /// <param name="period">Needed where coefficients or weights vary by period.</param>
    /// <exception cref="BadInputException">The term or period is unknown.</exception>
    public Impact ShortRun(string term, string? period = null) => After(term, 0, period);

    /// <summary>The impact once the response has settled. Without any time lag that is the short run.</summary>
    /// <param name="term">The regressor as written, without W() or lag().</param>
    /// <param name="period">Needed where coefficients or weights vary by period.</param>
    /// <exception cref="BadInputException">The term or period is unknown, or the process is not stable.</exception>
    public Impact LongRun(string term, string? period = null) => IsStatic
        ? ShortRun(term, period) with { Horizon = null }
        : Path(term, period).FirstOrDefault(row => row.Horizon is null) ?? throw new BadInputException("There is no long run, since the fitted process is not stable. Ask for finite horizons instead.");

    /// <summary>The cumulative impact some periods after the change.</summary>
    /// <param name="term">The regressor as written, without W() or lag().</param>
    /// <param name="horizon">From 0 to the number of horizons that were asked for.</param>
    /// <param name="period">Needed where coefficients or weights vary by period.</param>
    /// <exception cref="BadInputException">The term, period or horizon is unknown.</exception>
    public Impact After(string term, int horizon, string? period = null) => Path(term, period).FirstOrDefault(row => row.Horizon == horizon)
        ?? throw new BadInputException($"There is no horizon {horizon}: the impacts were computed for 0 to {Rows.Max(row => row.Horizon)}. Ask for more horizons.");

    internal override Report Describe()
    {
        ReportTable Table(string title, IEnumerable<Impact> rows) => ReportTable.OfCoefficients(
            title,
            rows.SelectMany(row => row.Kinds, (row, kind) => kind with { Name = $"{row.Name}, {kind.Name}" }),
            confidenceLevel);
        var path = new ReportTable(
            "Cumulative impacts by horizon",
            ["", "Horizon", "Direct", "Std. error", "Indirect", "Std. error", "Total", "Std. error"],
            [.. Horizons().Select(row => (Cell[])[row.Name, Cell.Fixed(row.Horizon, 0), .. row.Kinds.SelectMany(kind => (Cell[])[Cell.Number(kind.Estimate), Cell.Number(kind.StdError)])])]);
        ReportTable[] tables = [Table(IsStatic ? "" : "Short run", Rows.Where(row => row.Horizon == 0)), Table("Long run", Rows.Where(row => row.Horizon is null)), path];
        return new Report("Impacts", [("Errors", method), ("Accuracy", probeColours is int colours ? $"probed, {colours} colours" : "exact")], [.. tables.Where(table => table.Rows.Count > 0)], Warnings);
    }

    internal override JsonObject ToJsonObject() => new()
    {
        ["impacts"] = Json.List(Rows.Where(row => row.Horizon is null or 0), row => ToJson(row, row.Horizon is null ? "long_run" : "short_run")),
        ["impacts_by_horizon"] = Json.List(Horizons(), row => ToJson(row, row.Horizon)),
        ["impact_errors"] = method,
        ["impact_probe_colors"] = probeColours,
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static JsonObject ToJson(Impact row, JsonNode? horizon)
    {
        var json = new JsonObject { ["term"] = row.Name, ["regressor"] = row.Term, ["period"] = row.Period, ["horizon"] = horizon };
        foreach (Coefficient kind in row.Kinds)
        {
            foreach ((string suffix, double? value) in new[] { ("", kind.Estimate), ("_std_error", kind.StdError), ("_p_value", kind.PValue), ("_lower", kind.Lower), ("_upper", kind.Upper) })
            {
                json[kind.Name + suffix] = Json.Number(value);
            }
        }

        return json;
    }

    private IEnumerable<Impact> Horizons() => Rows.Any(row => row.Horizon > 0) ? Rows.Where(row => row.Horizon is not null) : [];

    private Impact[] Path(string term, string? period)
    {
        Impact[] ofTerm = [.. Rows.Where(row => row.Term == term)], path = [.. ofTerm.Where(row => row.Period is null || row.Period == period)];
        return ofTerm.Length == 0 ? throw new BadInputException($"There are no impacts of '{term}'. There are those of {Phrase.List(Rows.Select(row => row.Term).Distinct(), 15)}.") { Column = term }
            : path.Length == 0 ? throw new BadInputException($"The impacts vary by period. Name one from {ofTerm[0].Period} to {ofTerm[^1].Period}.") { Period = period }
            : path;
    }
}
