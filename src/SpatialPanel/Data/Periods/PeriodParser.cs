using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Data;

/// <summary>Places period labels in time. All labels must have one form, which is how most ambiguities are settled.</summary>
internal static partial class PeriodParser
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Gap = "[-_/.: ']{0,2}";

    private static readonly Form[] Forms = [Compact, SerialDates, WholeNumbers, YearRanges, PartsOfYears, NamedMonths, YearFractions, NumberedMonths];

    /// <summary>The labels' positions, or null if one of them does not have this form.</summary>
    private delegate long[]? Form(IReadOnlyList<string> labels);

    /// <param name="labels">Distinct labels.</param>
    /// <param name="order">The caller's order of day and month.</param>
    /// <param name="refuse">Makes the exception for a fault in the label at a position.</param>
    public static long[] Positions(IReadOnlyList<string> labels, DateOrder order, Func<int, string, BadInputException> refuse)
    {
        if (CrossesNewYear(labels))
        {
            throw refuse(0, "the periods are months without a year, and seem to run past December. Add the year, as in Dec 1990.");
        }

        if ((Known(labels) ?? PeriodDates.Positions(labels, order, refuse) ?? Numbered(labels)) is { } positions)
        {
            return positions;
        }

        // The odd one out is the first label that does not go with those before it, unless that is the very first.
        bool Agree(IEnumerable<string> some) => some.ToArray() is var part && (Known(part) is not null || PeriodDates.AreDates(part, order) || Numbered(part) is not null);
        int good = 0;
        for (int bad = labels.Count; bad - good > 1;)
        {
            int middle = (good + bad) / 2;
            (good, bad) = Agree(labels.Take(middle)) ? (middle, bad) : (good, middle);
        }

        int odd = good == 1 && labels.Count > 2 && Agree(labels.Skip(1)) ? 0 : good;
        string fault = Agree([labels[odd]]) ? $"is not written like the other periods, such as '{Labels.Clip(labels[odd == 0 ? 1 : 0])}'" : "cannot be placed in time";
        throw refuse(odd, $"the period '{Labels.Clip(labels[odd])}' {fault}. Write all periods in one form, such as 1990, 1990Q1, 1990-01, Jan 1990 or 1990-01-31.");
    }

    /// <summary>Whether a text by itself is a number or a time.</summary>
    public static bool IsPeriod(string text) => text.Length is > 0 and < 40 && (Known([text]) is not null || PeriodDates.AreDates([text], DateOrder.Auto));

    public static string WithoutZeroFraction(string label) => ZeroFraction().Replace(label, "");

    /// <summary>The four-digit year in a label; empty if there is none.</summary>
    public static string YearOf(string label) => FullYear().Match(label).Value;

    public static Match[]? MatchAll(Regex form, IEnumerable<string> labels)
    {
        List<Match> matches = [];
        foreach (Match match in labels.Select(label => form.Match(label)))
        {
            if (!match.Success)
            {
                return null;
            }

            matches.Add(match);
        }

        return [.. matches];
    }

    public static int Number(Match match, string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>Two-digit years are put in the shortest span of time that holds them all: 98, 99, 00 are 1998 to 2000.</summary>
    public static int[] Years(Match[] matches)
    {
        int[] used = [.. matches.Where(match => match.Groups["year"].Length == 2).Select(match => Number(match, "year")).Distinct().Order()];
        int earliest = used.Length == 0 ? 0 : used[Enumerable.Range(0, used.Length).MaxBy(at => used[at] - (at == 0 ? used[^1] - 100 : used[at - 1]))];
        int century = earliest < 50 ? 2000 : 1900;
        return Array.ConvertAll(matches, match => Number(match, "year") is var year && match.Groups["year"].Length == 2 ? year + century + (year < earliest ? 100 : 0) : year);
    }

    private static long[]? Known(IReadOnlyList<string> labels) => Forms.Select(form => form(labels)).FirstOrDefault(positions => positions is not null);

    // Some months that include December and January, or all twelve listed from another month than January.
    private static bool CrossesNewYear(IReadOnlyList<string> labels)
    {
        int[] months = [.. MatchAll(MonthAlone(), labels)?.Select(match => MonthNames.Number(match.Groups["month"].Value)).Distinct() ?? []];
        return months.Contains(1) && months.Contains(12) && (months.Length < 12 || (months[0] != 1 && months.Skip(1).SequenceEqual(months[..^1].Select(month => (month % 12) + 1))));
    }

    // Year * perYear + part, if every part lies in 1..perYear.
    private static long[]? Within(Match[]? matches, int perYear, Func<Match, int>? part = null)
    {
        int[] parts = matches is null ? [0] : [.. matches.Select(part ?? (match => Number(match, "part")))];
        return parts.All(value => value >= 1 && value <= perYear) ? [.. Years(matches!).Zip(parts, (year, value) => ((long)year * perYear) + value)] : null;
    }

    // 199001, 19901 and 19900131, which would otherwise be whole numbers with a gap at each new year.
    private static long[]? Compact(IReadOnlyList<string> labels)
    {
        string[] digits = [.. labels.Select(WithoutZeroFraction)];
        Match[]? matches = MatchAll(CompactForm(), digits);
        return matches is null || digits.Any(label => label.Length != digits[0].Length) ? null : digits[0].Length switch
        {
            5 => matches.Any(match => Number(match, "part") == 4) ? Within(matches, 4) : null,
            6 => Within(matches, 12),
            _ => PeriodDates.Positions([.. digits.Select(label => $"{label[..4]}-{label[4..6]}-{label[6..]}")], DateOrder.DayFirst, null),
        };
    }

    // A spreadsheet's day counts, such as 43831 for 1 January 2020, if all fall on one day of the month or on its last.
    private static long[]? SerialDates(IReadOnlyList<string> labels)
    {
        string[] digits = [.. labels.Select(WithoutZeroFraction)];
        if (!digits.All(label => label.Length == 5 && label.All(char.IsAsciiDigit)))
        {
            return null;
        }

        DateTime[] dates = [.. digits.Select(label => DateTime.FromOADate(int.Parse(label, CultureInfo.InvariantCulture)))];
        return dates.All(date => date.Day == dates[0].Day) || dates.All(date => date.AddDays(1).Day == 1) ? Array.ConvertAll(dates, date => (12L * date.Year) + date.Month) : null;
    }

    private static long[]? WholeNumbers(IReadOnlyList<string> labels)
    {
        if (labels.Any(label => label.StartsWith('0')) && MatchAll(TwoDigits(), labels) is { } years)
        {
            return [.. Years(years).Select(year => (long)year)];
        }

        return MatchAll(WholeNumber(), labels.Select(WithoutZeroFraction))?.Select(match => long.Parse(match.ValueSpan, CultureInfo.InvariantCulture)).ToArray();
    }

    // 1990-1994, or 1990/91. "2001-02" alone is a month too, so the short form needs every span to be equally long.
    private static long[]? YearRanges(IReadOnlyList<string> labels)
    {
        Match[]? matches = MatchAll(YearRange(), labels);
        int[] spans = [.. (matches ?? []).Select(match => (Number(match, "end") + 10_000 - Number(match, "year")) % 100).Distinct()];
        bool distinctStarts = matches?.DistinctBy(match => Number(match, "year")).Count() == labels.Count;
        return distinctStarts && (spans is [>= 1 and <= 10] || matches!.All(match => match.Groups["end"].Length == 4)) ? [.. matches!.Select(match => (long)Number(match, "year"))] : null;
    }

    private static long[]? PartsOfYears(IReadOnlyList<string> labels)
    {
        Match[]? matches = MatchAll(PartOfYear(), labels);
        return matches?.Select(match => char.ToUpperInvariant(match.Groups["kind"].Value[0])).Distinct().ToArray() switch
        {
            ['Q' or 'T'] => Within(matches, 4),
            ['H' or 'S'] => Within(matches, 2),
            ['M'] => Within(matches, 12),

            // Stata's 1990w52 is always the last week; the ISO calendar's W52 need not be.
            ['W'] => (matches.All(match => match.Groups["kind"].Value == "w") ? Within(matches, 52) : null) ?? IsoWeeks(matches),
            _ => null,
        };
    }

    private static long[]? IsoWeeks(Match[] matches)
    {
        (int Year, int Week)[] weeks = [.. Years(matches).Zip(matches.Select(match => Number(match, "part")))];
        return weeks.All(week => week.Year is >= 1 and < 9999 && week.Week >= 1 && week.Week <= ISOWeek.GetWeeksInYear(week.Year))
            ? [.. weeks.Select(week => ISOWeek.ToDateTime(week.Year, week.Week, DayOfWeek.Monday).Ticks)]
            : null;
    }

    private static long[]? NamedMonths(IReadOnlyList<string> labels) =>
        Within(MatchAll(NamedMonth(), labels) ?? MatchAll(MonthAlone(), labels), 12, match => MonthNames.Number(match.Groups["month"].Value));

    // R writes the quarters of 1990 as 1990, 1990.25, 1990.5 and 1990.75, and its months likewise.
    private static long[]? YearFractions(IReadOnlyList<string> labels)
    {
        double[]? months = MatchAll(YearFraction(), labels)?.Select(match => 12 * double.Parse(match.Value.Replace(',', '.'), CultureInfo.InvariantCulture)).ToArray();
        return months?.All(month => Math.Abs(month - Math.Round(month)) < 0.01) == true ? Array.ConvertAll(months, month => (long)Math.Round(month)) : null;
    }

    // 1990-01 and 01/1990 are months. 1990.1 to 1990.4 and 1990:1 to 1990:4 are quarters, as econometric programs write them.
    private static long[]? NumberedMonths(IReadOnlyList<string> labels)
    {
        bool areQuarters = labels.All(label => label is [_, _, _, _, '.' or ':', >= '1' and <= '4']) && labels.Any(label => label[^1] == '4');

        // Beside 1990.09, 1990.1 is October: stored as a number, it lost its zero.
        bool arePadded = labels.Any(label => label is [_, _, _, _, '.', '0', _]);
        return Within(MatchAll(NumberedMonth(), labels.Select(label => arePadded && label is [_, _, _, _, '.', '1'] ? label + "0" : label)), areQuarters ? 4 : 12);
    }

    // "wave 1", "t2", "FY1990": one number inside the same words.
    private static long[]? Numbered(IReadOnlyList<string> labels) =>
        MatchAll(NumberInWords(), labels) is { } matches && matches.DistinctBy(match => $"{match.Groups["before"]} {match.Groups["after"]}".ToUpperInvariant()).Count() == 1
            ? WholeNumbers([.. matches.Select(match => match.Groups["number"].Value)])
            : null;

    [GeneratedRegex(@"(?<=^[+-]?[0-9]+)[.,]0+\z")]
    private static partial Regex ZeroFraction();

    [GeneratedRegex("(?<![0-9])[0-9]{4}")]
    private static partial Regex FullYear();

    [GeneratedRegex(@"^[+-]?[0-9]{1,18}\z")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"^(?<year>[0-9]{2})\z")]
    private static partial Regex TwoDigits();

    [GeneratedRegex(@"^(?<year>(1[6-9]|2[01])[0-9]{2})(?<part>[0-9]{1,2}|[0-9]{4})\z", Options)]
    private static partial Regex CompactForm();

    [GeneratedRegex(@"^(?<year>[0-9]{4}) ?[-/–] ?(?<end>[0-9]{4}|[0-9]{2})\z", Options)]
    private static partial Regex YearRange();

    [GeneratedRegex($@"^({Year}{Gap}(?<kind>[QTHSMW])(?<part>[0-9]{{1,2}})|(?<kind>[QTHS])(?<part>[1-4]){Gap}{Year}|(?<part>[1-4])(?<kind>[QTHS]){Gap}{Year}|(?<kind>[MW])(?<part>[0-9]{{1,2}})[-_/. ]{Year})\z", Options)]
    private static partial Regex PartOfYear();

    [GeneratedRegex($@"^((?<month>\p{{L}}{{3,}}),?{Gap}{Year}|{Year}{Gap}(?<month>\p{{L}}{{3,}})\.?)\z", Options)]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"^(?<month>\p{L}{3,})\.?\z", Options)]
    private static partial Regex MonthAlone();

    [GeneratedRegex(@"^[0-9]{4}([.,][0-9]{1,15})?\z", Options)]
    private static partial Regex YearFraction();

    [GeneratedRegex(@"^((?<year>[0-9]{4})[-_/.: 年](?<part>[0-9]{1,2})月?|(?<part>[0-9]{1,2})[-/.](?<year>[0-9]{4}))\z", Options)]
    private static partial Regex NumberedMonth();

    // A minus may be a sign or a hyphen, so a number after one is not taken.
    [GeneratedRegex(@"^(?<before>[^0-9]*[^-0-9]|[^0-9]{2,}-|)(?<number>[0-9]{1,18})(?<after>[^0-9]*)\z", Options)]
    private static partial Regex NumberInWords();
}
