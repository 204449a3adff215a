using System.Globalization;

namespace SpatialPanel;

/// <summary>Pieces of messages, the same in every culture.</summary>
internal static class Phrase
{
    /// <summary>The first few items and the count of the rest: "AL, AZ, AR and 5 more".</summary>
    public static string List(IEnumerable<string> items, int shown = 5)
    {
        string[] all = [.. items];
        return all.Length <= shown
            ? string.Join(", ", all)
            : $"{string.Join(", ", all.Take(shown))} and {Integer(all.Length - shown)} more";
    }

    /// <summary>"1 unit", "3 units".</summary>
    public static string Count(long count, string noun) => $"{Integer(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"9 is not a variance. Use one of Auto, Hessian." for a value that has no name; null for any other.</summary>
    public static string? Undefined<T>(T value, string kind)
        where T : struct, Enum => Enum.IsDefined(value) ? null : $"{value} is not {kind}. Use one of {string.Join(", ", Enum.GetNames<T>())}.";

    public static string Integer(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Number(double value, int digits = 4) => value.ToString($"G{digits}", CultureInfo.InvariantCulture);
}
