using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Point forecasts of the response as the formula writes it: those of log(y) are logarithms.</summary>
public sealed class Forecast : Reportable
{
    private readonly string response;
    private readonly string lastFitted;

    internal Forecast(PanelValues values, string response, string lastFitted, IReadOnlyList<string> warnings) =>
        (Values, this.response, this.lastFitted, Warnings) = (values, response, lastFitted, warnings);

    /// <summary>The forecasts by unit and period.</summary>
    public PanelValues Values { get; }

    /// <summary>What makes them doubtful; the fit's own warnings come last.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal override Report Describe() => new(
        $"Forecast of {response}",
        [("Given", $"the fit's own data up to {lastFitted}, and the future regressors from {Values.Periods[0]} on")],
        [ReportTable.OfUnits(Values.Periods, Values)],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["forecast"] = Json.List(Values, cell => new JsonObject { ["unit"] = cell.Unit, ["period"] = cell.Period, ["value"] = Json.Number(cell.Value) }),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };
}
