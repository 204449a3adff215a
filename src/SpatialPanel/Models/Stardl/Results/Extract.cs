using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel.Models.Stardl;

/// <summary>A part of a result that is printed only on request.</summary>
internal sealed class Extract(Func<Report> report, Func<JsonObject> json) : Reportable
{
    internal override Report Describe() => report();

    internal override JsonObject ToJsonObject() => json();
}
