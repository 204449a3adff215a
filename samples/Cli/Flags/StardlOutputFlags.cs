using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that ask for what comes after a STARDL fit.</summary>
internal sealed class StardlOutputFlags
{
    private const string Ungrouped = "other";
    private const int LongestRange = 10_000;

    private readonly Option<bool> unitTables = new("--unit-tables") { Description = "Also print each unit's coefficients and, with --multipliers, its multipliers." };
    private readonly Option<bool> multipliers = new("--multipliers") { Description = "Also print the mean group of the dynamic multipliers and long-run coefficients." };
    private readonly Option<string[]> connectedness = Terms("--connectedness", "Also print the connectedness table of these regressors, or of all.");
    private readonly Option<string[]> diffusion = Terms("--diffusion", "Also print the diffusion multipliers between units of these regressors or observed factors, or of all.");
    private readonly Option<string[]> groups = new("--group") { Description = $"Sum --diffusion over groups; units in none form \"{Ungrouped}\". May be repeated.", HelpName = "NAME=ID,ID,..." };
    private readonly Option<string> horizons = new("--horizons") { Description = "The horizons beside the long run, as a list or a range. Default: 0:10.", HelpName = "0,1,5|FROM:TO" };
    private readonly Option<int?> draws = new("--draws") { Description = "The number of bootstrap resamples. Default: 999.", HelpName = "N" };

    private readonly Choice<MultiplierIntervals> intervals = new(
        "--intervals", "The intervals of the multipliers.", ("delta", MultiplierIntervals.Delta), ("bootstrap", MultiplierIntervals.Bootstrap), ("none", MultiplierIntervals.None));

    public IEnumerable<Option> Options => [unitTables, multipliers, connectedness, diffusion, groups, horizons, intervals, draws];

    /// <summary>Also refuses, before the fit, a flag that would have no effect.</summary>
    public MultiplierOptions Read(ParseResult parsed)
    {
        bool Has(Option flag) => parsed.GetResult(flag) is { Implicit: false };
        string? idle =
            !Has(multipliers) && !Has(connectedness) && !Has(diffusion) && (Has(horizons) || Has(intervals)) ? "--horizons and --intervals need --multipliers, --connectedness or --diffusion"
            : Has(draws) && intervals.In(parsed) != MultiplierIntervals.Bootstrap ? "--draws needs --intervals bootstrap"
            : Has(groups) && !Has(diffusion) ? "--group needs --diffusion"
            : null;
        var defaults = new MultiplierOptions();
        return idle is not null ? throw new BadInputException($"{idle}. Add that, or drop the flag.") : new MultiplierOptions
        {
            Horizons = parsed.GetValue(horizons) is { } text ? Horizons(text) : defaults.Horizons,
            Intervals = intervals.In(parsed),
            Draws = parsed.GetValue(draws) ?? defaults.Draws,
        };
    }

    public IReadOnlyList<Reportable> Results(StardlResult fit, MultiplierOptions what, ModelRun run)
    {
        (ParseResult parsed, CancellationToken cancellation) = (run.Parsed, run.Terminal.Cancellation);
        IReadOnlyList<string> Chosen(Option<string[]> flag, IReadOnlyList<string> all) =>
            parsed.GetResult(flag) is not { Implicit: false } ? []
            : parsed.GetValue(flag) is [_, ..] named ? named
            : all.Count > 0 ? all
            : throw new BadInputException($"{flag.Name} needs a regressor, and the formula has none.");

        List<Reportable> results = parsed.GetValue(unitTables) ? [fit, fit.UnitTables()] : [fit];
        if (parsed.GetValue(multipliers))
        {
            StardlMultipliers found = fit.DynamicMultipliers(what, run.Options, run.Progress, cancellation);
            results.AddRange(parsed.GetValue(unitTables) ? [found, found.UnitTables()] : [found]);
        }

        results.AddRange(Chosen(connectedness, fit.Regressors).Select(term => fit.Connectedness(term, what, run.Options, run.Progress, cancellation)));
        results.AddRange(Chosen(diffusion, [.. fit.Regressors, .. fit.ObservedFactors]).Select(term => parsed.GetValue(groups) is [_, ..] listed
            ? fit.DiffusionByGroup(term, Groups(listed, fit.Units), what, run.Options, run.Progress, cancellation)
            : fit.Diffusion(term, what, run.Options, run.Progress, cancellation)));
        return results;
    }

    private static Option<string[]> Terms(string name, string description) =>
        new(name) { Description = description, HelpName = "TERM", Arity = ArgumentArity.ZeroOrMore, AllowMultipleArgumentsPerToken = true };

    private static int[] Horizons(string text) => StardlCommand.Counts(text, ':') is [int from, int to] && from <= to && to - from <= LongestRange
        ? [.. Enumerable.Range(from, to - from + 1)]
        : StardlCommand.Counts(text, ',') ?? throw new BadInputException($"--horizons takes a list such as 0,1,5 or a range such as 0:10; not '{text}'.");

    private static Dictionary<string, string> Groups(string[] listed, IReadOnlyList<string> units)
    {
        Dictionary<string, string> groups = [];
        foreach (string text in listed)
        {
            string[] parts = text.Split('=', 2) is [{ Length: > 0 }, { Length: > 0 }] split ? split : throw new BadInputException($"--group takes a name and its units, such as west=CA,NV; not '{text}'.");
            foreach (string unit in units.Contains(parts[1]) ? [parts[1]] : parts[1].Split(',', StringSplitOptions.TrimEntries))
            {
                if (!groups.TryAdd(unit, parts[0]) && groups[unit] != parts[0])
                {
                    throw new BadInputException($"--group puts unit {unit} in both {groups[unit]} and {parts[0]}. Keep it in one.") { Unit = unit };
                }
            }
        }

        units.ToList().ForEach(unit => groups.TryAdd(unit, Ungrouped));
        return groups;
    }
}
