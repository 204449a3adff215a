using System.Globalization;
using System.Text;

namespace SpatialPanel;

/// <summary>The text of ids, periods and column names.</summary>
internal static class Labels
{
    /// <summary>Without the spaces and invisible characters that editors and exports leave around a value.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A');
        int from = 0, to = text.Length;
        while (from < to && IsPadding(text[from]))
        {
            from++;
        }

        // Zero bytes pad a value, but by themselves they are what a failed write leaves.
        while (to > from + 1 && (IsPadding(text[to - 1]) || text[to - 1] == '\0'))
        {
            to--;
        }

        return text[from..to];
    }

    /// <summary>With accents joined to their letters and ordinary spaces for unbreakable ones, so that text that looks the same is the same.</summary>
    public static string Composed(string text)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize().Replace('\u00A0', ' ').Replace('\u202F', ' ');
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    /// <summary>A value as an id or a period, the same in every culture; empty for a missing one.</summary>
    public static string Of(object? value) => value switch
    {
        null or DBNull or double.NaN or float.NaN => "",
        string text => text,
        double number when double.IsInteger(number) && Math.Abs(number) < 1e18 => Of((long)number),
        float number when float.IsInteger(number) => Of((double)number),
        decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset time => Of(time.DateTime),
        DateOnly date => Of(date.ToDateTime(default)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The position of a name, or else of the only name that differs from it in case alone; -1 if there is none.</summary>
    public static int Find(IReadOnlyList<string> names, string name)
    {
        name = Composed(name.Trim());
        int[] alike = [.. Enumerable.Range(0, names.Count).Where(at => names[at].Equals(name, StringComparison.OrdinalIgnoreCase))];
        return alike.FirstOrDefault(at => names[at] == name, alike.Length == 1 ? alike[0] : -1);
    }

    /// <summary>Short enough, and plain enough, to quote in a message.</summary>
    public static string Clip(ReadOnlySpan<char> text) =>
        string.Concat(text[..Math.Min(text.Length, 60)].ToString().Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > 60 ? "..." : "");
}
