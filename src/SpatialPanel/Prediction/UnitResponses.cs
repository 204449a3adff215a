using System.Globalization;
using System.Text.Json.Nodes;
using SpatialPanel.Design;
using SpatialPanel.Impacts;
using SpatialPanel.Kernel;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>How much each unit's response moves after a lasting change in one regressor in chosen units.</summary>
public sealed class UnitResponses : Reportable
{
    private readonly string term;
    private readonly string change;
    private readonly PanelValues table;

    internal UnitResponses(FitResult fit, string term, IReadOnlyDictionary<string, double> changes, int horizons, string? period)
    {
        Sample sample = fit.Parts.Design.Sample;
        ImpactEquation equation = EquationIn(fit, period);
        Variable variable = equation.Variables.FirstOrDefault(known => known.Name == term)
            ?? throw new BadInputException($"There is no regressor '{term}'. There are {Phrase.List(equation.Variables.Select(known => known.Name), 15)}.") { Column = term };
        LagSystem system = equation.SystemAt(fit.Parts.Estimates);
        LagTerm[] source = [.. variable.Terms.Select(entry => entry.At(fit.Parts.Estimates))];
        Block step = Step(sample, changes), path = Block.Join([.. system.Steps(source, step).Take(horizons + 1)]);
        Block? limit = system.IsStable ? system.LongRun(source, step) : null;
        if (!path.Data.All(double.IsFinite))
        {
            throw Instability.Overflow(horizons);
        }

        string[] labels = [.. Enumerable.Range(0, horizons + 1).Select(h => h.ToString(CultureInfo.InvariantCulture))];
        (this.term, change) = (term, Phrase.List(changes.Select(entry => $"{entry.Key} by {Phrase.Number(entry.Value)}")) + (period is null ? "" : $", as in {period}"));
        ByHorizon = sample.ByUnitAndPeriod(path, labels);
        LongRun = limit is null ? null : sample.ByUnit(limit.Data);
        table = limit is null || !equation.IsDynamic ? ByHorizon : sample.ByUnitAndPeriod(Block.Join(path, limit), [.. labels, "long_run"]);
        Warnings = [.. limit is null ? [Instability.Explain(system)] : (string[])[], .. equation.Entanglements(), .. fit.Warnings];
    }

    /// <summary>The responses within the period of the change, by unit.</summary>
    public IReadOnlyDictionary<string, double> ShortRun => ByHorizon.OfPeriod("0");

    /// <summary>The cumulative responses by unit and horizon; the horizons are labelled "0", "1" and so on.</summary>
    public PanelValues ByHorizon { get; }

    /// <summary>The responses once they have settled, by unit; null if the process is not stable.</summary>
    public IReadOnlyDictionary<string, double>? LongRun { get; }

    /// <summary>What is withheld or doubtful, and why; the fit's own warnings come last.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe() => new(
        $"Responses to a lasting change in {term}",
        [("Change", change)],
        [ReportTable.OfUnits(table.Periods.Select(label => label switch { "0" => "Short run", "long_run" => "Long run", _ => $"After {label}" }), table)],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["responses"] = Json.List(table, cell => new JsonObject { ["term"] = term, ["unit"] = cell.Unit, ["horizon"] = cell.Period == "0" ? "short_run" : cell.Period, ["value"] = Json.Number(cell.Value) }),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static ImpactEquation EquationIn(FitResult fit, string? period)
    {
        IReadOnlyList<string> periods = fit.Residuals.Periods;
        IReadOnlyList<(string? Period, ImpactEquation Equation)> all = ImpactEquation.ByPeriod(fit);
        return period is null || periods.Contains(period)
            ? all.FirstOrDefault(entry => entry.Period is null || entry.Period == period).Equation
                ?? throw new BadInputException($"The responses vary by period. Name one from {periods[0]} to {periods[^1]}.")
            : throw new BadInputException($"The fit has no equation for period {period}. Name one from {periods[0]} to {periods[^1]}.") { Period = period };
    }

    private static Block Step(Sample sample, IReadOnlyDictionary<string, double> changes)
    {
        var step = new Block(sample.Units, 1);
        foreach ((string unit, double size) in changes)
        {
            int row = sample.Ids.IndexOf(unit);
            string? fault = row < 0 ? $"There is no unit '{unit}'. The units are {Phrase.List(sample.Panel.Units)}." : double.IsFinite(size) ? null : $"The change in unit {unit} is not a finite number. Give one.";
            step.Data[fault is null ? row : throw new BadInputException(fault) { Unit = unit }] = size;
        }

        return changes.Count > 0 ? step : throw new BadInputException("No unit is changed. Name at least one, with the size of its change.");
    }
}
