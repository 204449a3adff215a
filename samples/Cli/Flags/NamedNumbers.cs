using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

/// <summary>A flag that is repeated, each time with NAME=X or NAME=X,Y.</summary>
internal sealed class NamedNumbers : Option<string[]>
{
    public NamedNumbers(string name, string form, string description)
        : base(name) => (HelpName, Description) = (form, description);

    /// <summary>One number for each name; null without the flag.</summary>
    public Dictionary<string, double>? Numbers(ParseResult parsed) =>
        Lists(parsed)?.ToDictionary(entry => entry.Key, entry => entry.Value is [double only] ? only : throw Unreadable($"several numbers for {entry.Key}"));

    /// <summary>The numbers for each name; null without the flag.</summary>
    public Dictionary<string, double[]>? Lists(ParseResult parsed)
    {
        Dictionary<string, double[]> lists = [];
        foreach (string text in parsed.GetValue(this) ?? [])
        {
            double Number(string digits) => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : throw Unreadable($"'{text}'");
            int sign = text.LastIndexOf('=') is > 0 and int found ? found : throw Unreadable($"'{text}'");
            if (!lists.TryAdd(text[..sign].Trim(), [.. text[(sign + 1)..].Split(',').Select(Number)]))
            {
                throw new BadInputException($"{Name} gives {text[..sign]} twice. Keep one.");
            }
        }

        return lists.Count > 0 ? lists : null;
    }

    private BadInputException Unreadable(string found) => new($"{Name} takes {HelpName}, with a decimal point; not {found}.");
}
