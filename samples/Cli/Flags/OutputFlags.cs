using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flag that chooses the format, and the printing of results in it.</summary>
internal sealed class OutputFlags
{
    private readonly Choice<ReportFormat> format = new("--format", "The format of the results.", [.. Enum.GetValues<ReportFormat>().Select(value => (value.ToString().ToLowerInvariant(), value))]);

    public IEnumerable<Option> Options => [format];

    public void Print(IReadOnlyList<Reportable> results, ParseResult parsed, Terminal terminal) => terminal.Output.Write(Reportable.RenderAll(results, format.In(parsed)) + "\n");
}
