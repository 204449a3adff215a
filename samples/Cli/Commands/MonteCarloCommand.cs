using System.CommandLine;
using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Cli;

/// <summary>Runs a range of replications of a model's default simulation design, or merges saved ranges.</summary>
internal sealed class MonteCarloCommand : ISubcommand
{
    private static readonly Dictionary<string, Func<SpatialWeights?, PanelSimulator>> Simulators = new()
    {
        ["fe-sdpd"] = w => w is null ? new FeSdpdSimulator() : new() { Weights = w },
        ["ife-dspd"] = w => w is null ? new IfeDspdSimulator() : new() { Weights = w },
        ["tvc-spd"] = w => w is null ? new TvcSpdSimulator() : new() { Weights = w },
        ["error-sdpd"] = w => w is null ? new SpatialErrorSdpdSimulator() : new() { Weights = w },
        ["stardl"] = w => new StardlSimulator { Weights = w },
    };

    private readonly Option<string> model = new Option<string>("--model") { Description = "Whose paper's design to simulate." }.AcceptOnlyFromAmong([.. Simulators.Keys]);
    private readonly Option<string> weights = new("--weights") { Description = "Simulate on this W, row-standardised, in place of the paper's.", HelpName = "FILE" };
    private readonly Choice<ErrorLaw> errors = new("--errors", "The distribution of the errors.", ("normal", ErrorLaw.Normal), ("mixture", ErrorLaw.Mixture), ("chi-square", ErrorLaw.ChiSquare));
    private readonly Option<string> replications = new("--replications") { Description = "The replications to run, numbered from 0; TO is not included. Default: 0:1000.", HelpName = "FROM:TO" };
    private readonly Option<string> checkpoint = new("--checkpoint") { Description = "Save replications here as they finish, and resume from it.", HelpName = "FILE" };
    private readonly Option<string[]> merge = new("--merge") { Description = "Run nothing; summarise these checkpoints as one study.", HelpName = "FILE...", AllowMultipleArgumentsPerToken = true };
    private readonly FitFlags fit = new();
    private readonly OutputFlags output = new();

    public Command Create(Terminal terminal)
    {
        var command = new Command("monte-carlo", "Bias, spread and coverage of a model's default fit in simulation.\n\nExample:\n  spatialpanel monte-carlo --model fe-sdpd --replications 0:500 --checkpoint part1.json");
        foreach (Option option in (Option[])[model, weights, errors, replications, checkpoint, merge, .. fit.Options, .. output.Options])
        {
            command.Add(option);
        }

        command.SetAction(parsed => output.Print([parsed.GetValue(merge) is { Length: > 0 } parts ? Merge(parts, parsed) : Run(parsed, terminal)], parsed, terminal));
        return command;
    }

    private MonteCarloResult Merge(string[] parts, ParseResult parsed) =>
        ((Option[])[model, weights, errors, replications, checkpoint, .. fit.Options]).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } unused
            ? throw new BadInputException($"--merge runs nothing, so {unused.Name} has no effect. Leave one of them out.")
            : MonteCarloResult.Merge(parts.Select(MonteCarloResult.Read));

    private MonteCarloResult Run(ParseResult parsed, Terminal terminal)
    {
        string name = parsed.GetValue(model) ?? throw new BadInputException("Give --model to run a study, or --merge to join saved ones.");
        if ((parsed.GetValue(replications) ?? "0:1000").Split(':') is not [string from, string to]
            || !int.TryParse(from, CultureInfo.InvariantCulture, out int first) || !int.TryParse(to, CultureInfo.InvariantCulture, out int end))
        {
            throw new BadInputException("--replications takes FROM:TO, such as 0:500.");
        }

        SpatialWeights? w = parsed.GetValue(weights) is { } path ? SpatialWeights.Read(path).RowStandardize() : null;
        var study = new MonteCarloStudy(name, Simulators[name](w) with { Errors = errors.In(parsed) }) { Options = fit.Read(parsed) };
        return terminal.WithProgress(progress => study.Run(first, end, parsed.GetValue(checkpoint), progress, terminal.Cancellation));
    }
}
