using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>Describes a weights file or map, and converts it.</summary>
internal sealed class WeightsCommand : ISubcommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A weights file in any format, a shapefile or a GeoJSON map." };
    private readonly Option<string> convert = new("--convert") { Description = "Also write the weights to this .gal, .gwt, .kwt or .mtx file.", HelpName = "FILE" };
    private readonly WeightsSourceFlags source = new(WeightsScaling.None);
    private readonly OutputFlags output = new();

    public Command Create(Terminal terminal)
    {
        var command = new Command("weights", "Describe a weights file or map, and convert it.\n\nExample:\n  spatialpanel weights us48.geojson --id state --contiguity rook") { file };
        foreach (Option option in (Option[])[convert, .. source.Options, .. output.Options])
        {
            command.Add(option);
        }

        command.SetAction(parsed => output.Print([Run(parsed)], parsed, terminal));
        return command;
    }

    private WeightsDescription Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        source.Check(parsed, [path]);
        SpatialWeights w = source.Finish(source.Read(path, parsed), parsed);
        if (parsed.GetValue(convert) is { } target)
        {
            w.Write(target);
        }

        return w.Describe();
    }
}
