using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that tie time-varying coefficients: once for the model, and once more for a null hypothesis.</summary>
internal sealed class RestrictionFlags(string prefix, string lead)
{
    private readonly Option<string[]> constant = Flag(prefix + "constant", "NAMES", $"{lead} these coefficients are constant.");
    private readonly Option<string[]> changeAt = Flag(prefix + "change-at", "[NAMES=]PERIODS", $"{lead} they change only at these periods, each the first of a new regime: spatial_lag=1975,1980.");
    private readonly Option<string[]> regimes = Flag(prefix + "regimes", "[NAMES=]LABELS", $"{lead} they have one value for each label, given a label for each period: slopes=a,a,b,a.");

    public IEnumerable<Option> Options => [constant, changeAt, regimes];

    /// <summary>Splits a list at the commas outside brackets and quoted column names, so that lag(x, 2) stays whole.</summary>
    public static string[] Names(string list)
    {
        List<string> names = [];
        bool quoted = false;
        int start = 0;
        for (int at = 0, depth = 0; at < list.Length; at++)
        {
            quoted ^= list[at] == '`';
            depth += quoted ? 0 : list[at] is '(' or '[' ? 1 : list[at] is ')' or ']' ? -1 : 0;
            if (list[at] == ',' && depth == 0 && !quoted)
            {
                names.Add(list[start..at].Trim());
                start = at + 1;
            }
        }

        return [.. names, list[start..].Trim()];
    }

    /// <summary>Null if none of the flags is given. A rule for one coefficient overrides one for slopes, and that one for all.</summary>
    public TvcSpdRestrictions? Read(ParseResult parsed)
    {
        Rule[] rules =
        [
            .. (parsed.GetValue(constant) ?? []).Select(text => new Rule(Names(text), (earlier, names) => earlier.Constant(names))),
            .. (parsed.GetValue(changeAt) ?? []).Select(Split).Select(rule => new Rule(rule.Names, (earlier, names) => earlier.ChangeAt(rule.Values, names))),
            .. (parsed.GetValue(regimes) ?? []).Select(Split).Select(rule => new Rule(rule.Names, (earlier, names) => earlier.ByRegime(rule.Values, names))),
        ];
        if (rules.SelectMany(rule => rule.Names).CountBy(name => name).FirstOrDefault(entry => entry.Value > 1).Key is { } repeated)
        {
            throw new BadInputException($"'{repeated}' has more than one rule in {constant.Name}, {changeAt.Name} and {regimes.Name}. Give it one; several change points go in one list, such as 1975,1980.");
        }

        return rules.Length == 0 ? null : rules
            .SelectMany(rule => rule.Names.GroupBy(name => name is "all" ? 0 : name is "slopes" ? 1 : 2), (rule, names) => (Rank: names.Key, Rule: rule with { Names = [.. names] }))
            .OrderBy(ranked => ranked.Rank)
            .Aggregate(TvcSpdRestrictions.None, (earlier, ranked) => ranked.Rule.Add(earlier, ranked.Rule.Names));
    }

    private static Option<string[]> Flag(string name, string help, string description) =>
        new(name) { Description = description + " May be repeated.", HelpName = help, Arity = ArgumentArity.OneOrMore };

    private static (string[] Names, string[] Values) Split(string text) => text.LastIndexOf('=') is int at and >= 0
        ? (Names(text[..at]), text[(at + 1)..].Split(',', StringSplitOptions.TrimEntries))
        : (["all"], text.Split(',', StringSplitOptions.TrimEntries));

    private sealed record Rule(string[] Names, Func<TvcSpdRestrictions, string[], TvcSpdRestrictions> Add);
}
