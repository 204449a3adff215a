using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>Values such as residuals and fitted values as one table, with a row for each unit and period.</summary>
public sealed class PanelTable : Reportable
{
    private readonly (string Name, PanelValues Values)[] columns;

    /// <summary>A table of the named columns.</summary>
    /// <exception cref="BadInputException">There is no column, a name is taken, or the columns differ in their units or periods.</exception>
    public PanelTable(params (string Name, PanelValues Values)[] columns)
    {
        this.columns = [.. columns ?? []];
        string[] names = ["unit", "period", .. this.columns.Select(column => column.Name)];
        if (this.columns.Length == 0 || this.columns.Any(column => column.Values is null) || names.Any(string.IsNullOrWhiteSpace) || names.Distinct().Count() < names.Length)
        {
            throw new BadInputException("A table needs at least one column, each with a name of its own other than unit and period.");
        }

        if (this.columns.FirstOrDefault(column => !column.Values.Periods.SequenceEqual(First.Periods) || !column.Values.Units.ToHashSet().SetEquals(First.Units)).Name is { } other)
        {
            throw new BadInputException($"{names[2]} and {other} cover different units or periods. Put them in separate tables.") { Column = other };
        }
    }

    private PanelValues First => columns[0].Values;

    internal override Report Describe() => new(
        "Values by unit and period",
        [],
        [new ReportTable("", ["Unit", "Period", .. columns.Select(column => column.Name)], [.. First.Select(Row)])],
        []);

    internal override JsonObject ToJsonObject() => new()
    {
        ["values"] = Json.List(First, cell => new JsonObject(
        [
            new("unit", cell.Unit),
            new("period", cell.Period),
            .. columns.Select(column => KeyValuePair.Create(column.Name, Json.Number(column.Values[cell.Unit, cell.Period]))),
        ])),
    };

    private Cell[] Row(PanelValue cell) => [cell.Unit, cell.Period, .. columns.Select(column => Cell.Number(column.Values[cell.Unit, cell.Period]))];
}
