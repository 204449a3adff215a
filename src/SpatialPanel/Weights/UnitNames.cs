using System.Globalization;
using SpatialPanel.Data;

namespace SpatialPanel.Weights;

/// <summary>Checks and comparisons of unit ids.</summary>
internal static class UnitNames
{
    /// <summary>A caller's ids: none blank, none repeated, and <paramref name="count"/> of them if that is given.</summary>
    public static IdList Checked(IEnumerable<string> ids, int? count = null)
    {
        string[] all = [.. ids?.Select(id => Canonical(id ?? "")) ?? throw new BadInputException("The list of unit ids is null.")];
        if (all.Length == 0 || all.Length != (count ?? all.Length))
        {
            throw new BadInputException(count > 0 ? $"There are {Phrase.Count(count.Value, "unit")} but {Phrase.Count(all.Length, "id")}. Give one id for each, in order." : "W needs at least one unit.");
        }

        if (Array.FindIndex(all, string.IsNullOrWhiteSpace) is >= 0 and int blank)
        {
            throw new BadInputException($"The id of unit number {blank + 1} is empty. Give every unit an id.");
        }

        var list = new IdList(all);
        return list.FirstRepeat() is { } repeat ? throw new BadInputException($"The id {repeat} occurs twice. Give every unit its own id.") { Unit = repeat } : list;
    }

    /// <summary>An id as a panel keeps it: trimmed, with accents joined to their letters.</summary>
    public static string Canonical(string id) => Labels.Composed(Labels.Trim(id) is var kept && kept.Length == id.Length ? id : kept.ToString());

    /// <summary>A whole number without leading zeros, a trailing ".0" or an exponent (R writes 1e+05); any other id as it is.</summary>
    public static string Unpadded(string id)
    {
        ReadOnlySpan<char> digits = id.AsSpan().Trim();
        if (digits.Contains('+') && ulong.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out ulong whole))
        {
            return whole.ToString(CultureInfo.InvariantCulture);
        }

        if (digits.IndexOf('.') is > 0 and int point && !digits[(point + 1)..].ContainsAnyExcept('0'))
        {
            digits = digits[..point];
        }

        return !IsDigits(digits) ? id : digits.TrimStart('0') is { IsEmpty: false } rest ? rest.ToString() : "0";
    }

    /// <summary>Only the letters and digits, in upper case and ordinary width.</summary>
    public static string Simplified(string id) => string.Concat(Unpadded(id).Where(char.IsLetterOrDigit).Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)).ToUpperInvariant();

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The value of a whole number that is written without sign or padding; otherwise -1.</summary>
    public static int PlainNumber(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 9 || (text[0] == '0' && text.Length > 1))
        {
            return -1;
        }

        int value = 0;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            value = (10 * value) + digit - '0';
        }

        return value;
    }

    /// <summary>Whether distinct ids are 1 to n or 0 to n - 1, in any order.</summary>
    public static bool AreRecordNumbers(IReadOnlyList<string> ids) =>
        ids.All(id => PlainNumber(id) >= 0) && ids.Min(id => PlainNumber(id)) is <= 1 and int first && ids.Max(id => PlainNumber(id)) == first + ids.Count - 1;

    public static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
