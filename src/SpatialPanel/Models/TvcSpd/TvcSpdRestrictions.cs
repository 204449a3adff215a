using System.Globalization;

namespace SpatialPanel;

/// <summary>
/// Ties a coefficient's values in different periods together. Immutable: each method returns a longer list of rules, of which the
/// last that names a coefficient holds. A coefficient is named by its term, or as <c>spatial_lag</c> or <c>spatial_error</c>;
/// <c>slopes</c> stands for every regressor, and <c>all</c> or no name for every coefficient that the model lets vary.
/// </summary>
/// <example><c>TvcSpdRestrictions.None.Constant("slopes").ChangeAt(["1980"], "spatial_lag")</c></example>
public sealed class TvcSpdRestrictions
{
    private TvcSpdRestrictions(IReadOnlyList<Rule> rules) => Rules = rules;

    /// <summary>No ties: every coefficient has its own value in each period.</summary>
    public static TvcSpdRestrictions None { get; } = new([]);

    /// <summary>Full homogeneity: every coefficient is the same in all periods.</summary>
    public static TvcSpdRestrictions AllConstant { get; } = None.Constant();

    internal IReadOnlyList<Rule> Rules { get; }

    /// <summary>These coefficients are the same in all periods.</summary>
    public TvcSpdRestrictions Constant(params string[] coefficients) => With(coefficients, "constant", periods => new int[periods.Count]);

    /// <summary>These coefficients have their own value in each period: an exception to an earlier rule.</summary>
    public TvcSpdRestrictions Varying(params string[] coefficients) => With(coefficients, "by period", periods => [.. Enumerable.Range(0, periods.Count)]);

    /// <summary>These coefficients change only at the given periods.</summary>
    /// <param name="periods">The first period of each new regime, by its label.</param>
    /// <param name="coefficients">The coefficients that change.</param>
    public TvcSpdRestrictions ChangeAt(IEnumerable<string> periods, params string[] coefficients)
    {
        ArgumentNullException.ThrowIfNull(periods);
        string[] changes = [.. periods];
        return With(coefficients, $"changing at {string.Join(", ", changes)}", fitted => CountChanges(changes, [.. fitted]));
    }

    /// <inheritdoc cref="ChangeAt(IEnumerable{string}, string[])"/>
    public TvcSpdRestrictions ChangeAt(IEnumerable<int> periods, params string[] coefficients) => ChangeAt(AsText(periods), coefficients);

    /// <summary>These coefficients have one value in each regime. A regime need not be a run of periods.</summary>
    /// <param name="labels">The regime of each fitted period, in order of time, such as boom, slump, boom.</param>
    /// <param name="coefficients">The coefficients that follow the regimes.</param>
    public TvcSpdRestrictions ByRegime(IEnumerable<string> labels, params string[] coefficients)
    {
        ArgumentNullException.ThrowIfNull(labels);
        string[] regimes = [.. labels];
        return With(coefficients, $"by regime {string.Join(",", regimes)}", periods => regimes.Length == periods.Count
            ? [.. regimes.Select(label => Array.IndexOf(regimes, label))]
            : throw new BadInputException($"The regimes have {Phrase.Count(regimes.Length, "label")} for {Phrase.Count(periods.Count, "fitted period")} ({periods[0]} to {periods[^1]}). Give one label for each."));
    }

    /// <inheritdoc cref="ByRegime(IEnumerable{string}, string[])"/>
    public TvcSpdRestrictions ByRegime(IEnumerable<int> labels, params string[] coefficients) => ByRegime(AsText(labels), coefficients);

    /// <summary>The rules in words.</summary>
    public override string ToString() => Rules.Count == 0
        ? "none"
        : string.Join("; ", Rules.Select(rule => $"{(rule.Names is [] or ["all"] ? "all coefficients" : string.Join(", ", rule.Names))} {rule.Words}"));

    internal TvcSpdRestrictions Then(TvcSpdRestrictions later) => new([.. Rules, .. later.Rules]);

    private static IEnumerable<string> AsText(IEnumerable<int> numbers) => numbers.Select(number => number.ToString(CultureInfo.InvariantCulture));

    private static int[] CountChanges(string[] changes, string[] periods)
    {
        int[] positions = [.. changes.Select(change => Array.IndexOf(periods, change) is > 0 and int position
            ? position
            : throw new BadInputException($"A change point is the first period of a new regime, so it must be one of {periods[1]} to {periods[^1]}; '{change}' is not.") { Period = change })];
        return [.. periods.Select((_, t) => positions.Count(position => position <= t))];
    }

    private TvcSpdRestrictions With(string[] coefficients, string words, Func<IReadOnlyList<string>, int[]> labels)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        return new([.. Rules, new Rule([.. coefficients], words, labels)]);
    }

    /// <summary>Gives the named coefficients a regime label for each of the fitted periods.</summary>
    internal sealed record Rule(string[] Names, string Words, Func<IReadOnlyList<string>, int[]> Labels);
}
