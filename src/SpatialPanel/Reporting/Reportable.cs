using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>The formats in which a result can be written.</summary>
public enum ReportFormat
{
    /// <summary>Aligned plain text.</summary>
    Text,

    /// <summary>JSON, with every number at full precision.</summary>
    Json,
}

/// <summary>A result that can write itself as a summary in each <see cref="ReportFormat"/>.</summary>
public abstract class Reportable
{
    private protected Reportable()
    {
    }

    /// <summary>The summary as plain text.</summary>
    public string Summary() => Render(ReportFormat.Text);

    /// <summary>The summary in a format. The text is the same on every machine and in every culture.</summary>
    public string Render(ReportFormat format) => format switch
    {
        ReportFormat.Text => TextFormat.Render(Describe()),
        ReportFormat.Json => Json.Render(ToJsonObject()),
        _ => throw new BadInputException($"{format} is not a report format."),
    };

    /// <summary>The <see cref="Summary"/>.</summary>
    public sealed override string ToString() => Summary();

    internal abstract Report Describe();

    /// <summary>An object whose top-level keys name this kind of result, so that several can be merged into one.</summary>
    internal abstract JsonObject ToJsonObject();
}
