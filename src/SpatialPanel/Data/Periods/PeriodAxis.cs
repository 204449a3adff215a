namespace SpatialPanel.Data;

/// <summary>The periods of a panel in order of time.</summary>
/// <param name="labels">As written.</param>
/// <param name="positions">Increasing, and evenly spaced where there is no gap.</param>
internal sealed class PeriodAxis(IdList labels, long[] positions)
{
    public IdList Labels { get; } = labels;

    public static PeriodAxis Order(string[] labels) =>
        Arrange(labels, DateOrder.Auto, (at, fault) => new BadInputException($"In the periods, {fault}") { Period = labels[at] }).Axis;

    /// <summary>The axis, and each label's place on it. Two spellings of one period, such as 1990 and 1990.0, share a place.</summary>
    public static (PeriodAxis Axis, int[] Place) Arrange(IReadOnlyList<string> labels, DateOrder order, Func<int, string, BadInputException> refuse)
    {
        long[] positions = PeriodParser.Positions(labels, order, refuse), distinct = [.. positions.Distinct().Order()];
        int[] place = Array.ConvertAll(positions, position => Array.BinarySearch(distinct, position));
        string[] names = new string[distinct.Length];
        foreach (int at in Enumerable.Range(0, labels.Count).OrderBy(at => labels[at].Length).ThenBy(at => labels[at], StringComparer.Ordinal))
        {
            names[place[at]] ??= labels[at];
        }

        string[] whole = Array.ConvertAll(names, PeriodParser.WithoutZeroFraction);
        return (new PeriodAxis(new IdList(whole.All(name => long.TryParse(name, System.Globalization.CultureInfo.InvariantCulture, out _)) && whole.Distinct().Count() == whole.Length ? whole : names), distinct), place);
    }

    public int IndexOf(string label) => Span(label).First;

    /// <summary>The periods that a label stands for: itself, in any case, or all of a year's quarters, months or dates.</summary>
    public (int First, int Last) Span(string label)
    {
        if (SpatialPanel.Labels.Find(Labels, label) is >= 0 and int index)
        {
            return (index, index);
        }

        bool isYear = label.Length == 4 && label.All(char.IsAsciiDigit);
        int[] inYear = [.. Enumerable.Range(0, isYear ? Labels.Count : 0).Where(at => PeriodParser.YearOf(Labels[at]) == label)];
        return inYear.Length > 0
            ? (inYear[0], inYear[^1])
            : throw new BadInputException($"The panel has no period {label}. Its periods run from {Labels[0]} to {Labels[^1]}.") { Period = label };
    }

    public PeriodAxis Slice(int first, int count) => new(new IdList([.. Labels.Skip(first).Take(count)]), positions[first..(first + count)]);

    public PeriodAxis Consecutive() => new(Labels, [.. Enumerable.Range(0, Labels.Count).Select(at => (long)at)]);

    /// <summary>Refuses a period that is missing for every unit: a lag across it would span two periods.</summary>
    public void RequireNoGap()
    {
        long[] steps = [.. positions.Zip(positions.Skip(1), (before, after) => after - before)];
        long least = steps.DefaultIfEmpty().Min();
        int[] gaps = [.. Enumerable.Range(0, steps.Length).Where(at => steps[at] != least)];
        if (gaps is [int gap, ..])
        {
            int close = Array.IndexOf(steps, least);
            string others = gaps.Length > 1 ? $" ({Phrase.Count(gaps.Length, "gap")} in all)" : "";
            throw new BadInputException(
                $"There is a gap in time between periods {Labels[gap]} and {Labels[gap + 1]}, which are further apart than {Labels[close]} and {Labels[close + 1]}{others}. "
                + "Add the missing rows, select the periods on one side (--periods), or declare the periods consecutive with WithConsecutivePeriods (--consecutive).")
            { Period = Labels[gap] };
        }
    }
}
