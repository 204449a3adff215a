using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that find and read the panel.</summary>
internal sealed class PanelFlags
{
    private readonly Option<string> data = new("--data") { Description = "The panel: a row for each unit and period.", HelpName = "FILE", Required = true };
    private readonly Option<string> unit = new("--unit") { Description = "The column of unit ids.", HelpName = "COLUMN", Required = true };
    private readonly Option<string> time = new("--time") { Description = "The column of periods.", HelpName = "COLUMN", Required = true };
    private readonly Option<string> periods = new("--periods") { Description = "Use only these periods, both ends included.", HelpName = "FROM:TO" };

    public IEnumerable<Option> Options => [data, unit, time, periods];

    public PanelData Read(ParseResult parsed)
    {
        PanelData panel = PanelData.ReadCsv(parsed.GetRequiredValue(data), parsed.GetRequiredValue(unit), parsed.GetRequiredValue(time));
        return parsed.GetValue(periods)?.Split(':') switch
        {
            null => panel,
            [string first, string last] => panel.SelectPeriods(first, last),
            _ => throw new BadInputException("--periods takes FROM:TO, such as 1981:1986."),
        };
    }
}
