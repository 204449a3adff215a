using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Data;

/// <summary>Periods that are written as dates, with or without a time of day.</summary>
internal static partial class PeriodDates
{
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Date = "(?<year>[0-9]{4})[-/.年] ?(?<month>[0-9]{1,2})[-/.月] ?(?<day>[0-9]{1,2})日?"
        + $"|(?<first>[0-9]{{1,2}})[-/.] ?(?<second>[0-9]{{1,2}})[-/.] ?{Year}"
        + $@"|(?<day>[0-9]{{1,2}})(st|nd|rd|th)?[-/. ]{{0,2}}(?<name>\p{{L}}{{3,}})[-/., ]{{0,2}}{Year}"
        + $@"|(?<name>\p{{L}}{{3,}})[-/. ]{{1,2}}(?<day>[0-9]{{1,2}})(st|nd|rd|th)?[-/, ]{{1,2}}{Year}";

    private const string Time = @"[T ](?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(:(?<seconds>[0-5][0-9](\.[0-9]{1,9})?))?\s?(?<half>[AP]M)?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?)?";

    // Dates at least this many days apart, each in a month of its own, stand for their months.
    private const int ShortestMonth = 25;

    public static bool AreDates(IReadOnlyList<string> labels, DateOrder order) => Readings(labels, order).Length > 0;

    /// <summary>Null if the labels are not all dates.</summary>
    public static long[]? Positions(IReadOnlyList<string> labels, DateOrder order, Func<int, string, BadInputException>? refuse)
    {
        DateTime[][] readings = Readings(labels, order);
        long[][] positions = Array.ConvertAll(readings, Spaced);
        if (refuse is not null && positions is [var dayFirst, var monthFirst] && !Relative(dayFirst).SequenceEqual(Relative(monthFirst)))
        {
            int at = Enumerable.Range(0, labels.Count).First(at => readings[0][at] != readings[1][at]);
            string Spelled(int reading) => readings[reading][at].ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
            throw refuse(at, $"the date {labels[at]} may be {Spelled(0)} or {Spelled(1)}, and no other date settles which. Set DateOrder (--date-order day-first or --date-order month-first).");
        }

        return positions.FirstOrDefault();
    }

    [GeneratedRegex($@"^({Date})({Time})?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();

    private static DateTime[][] Readings(IReadOnlyList<string> labels, DateOrder order)
    {
        if (PeriodParser.MatchAll(Form(), labels) is not { } matches)
        {
            return [];
        }

        int[] years = PeriodParser.Years(matches);
        DateOrder[] orders = order == DateOrder.Auto ? [DateOrder.DayFirst, DateOrder.MonthFirst] : [order];
        return [.. orders.Select(tried => matches.Select((match, at) => Read(match, years[at], tried)).OfType<DateTime>().ToArray()).Where(dates => dates.Length == labels.Count)];
    }

    private static DateTime? Read(Match match, int year, DateOrder order)
    {
        int Number(string group) => PeriodParser.Number(match, group);
        (int day, int month) = !match.Groups["first"].Success ? (Number("day"), match.Groups["name"].Success ? MonthNames.Number(match.Groups["name"].Value) : Number("month"))
            : order == DateOrder.DayFirst ? (Number("first"), Number("second"))
            : (Number("second"), Number("first"));
        int hour = match.Groups["half"].Value is [char half, _] ? (Number("hour") % 12) + (half is 'p' or 'P' ? 12 : 0) : Number("hour");
        decimal seconds = match.Groups["seconds"].Success ? decimal.Parse(match.Groups["seconds"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24
            ? new DateTime(year, month, day, hour, Number("minute"), 0).AddTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : null;
    }

    // Months and years differ in length, so monthly, quarterly and yearly dates are counted in months.
    private static long[] Spaced(DateTime[] dates)
    {
        static long Month(DateTime date) => (12L * date.Year) + date.Month;
        DateTime[] sorted = [.. dates.Distinct().Order()];
        (DateTime Before, DateTime After)[] steps = [.. sorted.Zip(sorted.Skip(1))];
        bool evenInDays = steps.Length > 1 && steps.DistinctBy(step => step.After - step.Before).Count() == 1;
        bool byMonth = !evenInDays && steps.All(step => Month(step.After) > Month(step.Before) && (step.After - step.Before).TotalDays >= ShortestMonth);
        return Array.ConvertAll(dates, date => byMonth ? Month(date) : date.Ticks);
    }

    // Positions in units of the shortest step: two readings that agree in these give the same fit.
    private static IEnumerable<double> Relative(long[] positions)
    {
        long[] sorted = [.. positions.Distinct().Order()];
        double step = sorted.Zip(sorted.Skip(1), (before, after) => after - before).DefaultIfEmpty(1).Min();
        return positions.Select(position => (position - sorted[0]) / step);
    }
}
