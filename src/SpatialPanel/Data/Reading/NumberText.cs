using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Data;

/// <summary>What the way a field is written says about the decimal mark.</summary>
internal enum Spelling : byte
{
    /// <summary>The same number under either mark.</summary>
    Plain,

    /// <summary>A number only if the mark is a point: 1.5 or 1,234,567.</summary>
    Point,

    /// <summary>A number only if the mark is a comma: 1,5 or 1.234.567.</summary>
    Comma,

    /// <summary>1.234: a fraction, or a thousand times as much.</summary>
    PointOrThousands,

    /// <summary>1,234: a fraction, or a thousand times as much.</summary>
    CommaOrThousands,

    /// <summary>Not a number.</summary>
    Text,
}

/// <summary>Reads a number before the decimal mark of its column is known.</summary>
internal static partial class NumberText
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int ExactDigits = 15;
    private const int Longest = 400;

    private static readonly HashSet<string> MissingSpellings = new(StringComparer.OrdinalIgnoreCase)
    {
        "NA", "<NA>", "N/A", "N.A.", "NaN", "-NaN", "NULL", "None", "\\N", ".", "..", "...", ":", "-", "--", "–", "—",
        "#N/A", "#NA", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!",
    };

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>How R, Stata (. and .a to .z), Excel, pandas, databases and statistical offices write a missing number.</summary>
    public static bool IsMissing(string text) => MissingSpellings.Contains(text) || text is ['.', >= 'a' and <= 'z'];

    /// <summary>A lone point or comma is taken as the decimal mark in <paramref name="value"/>.</summary>
    public static Spelling Parse(ReadOnlySpan<char> text, out double value)
    {
        int start = text is ['-' or '+', ..] ? 1 : 0, mark = -1, at = start;
        long digits = 0;
        for (; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                digits = unchecked((10 * digits) + (text[at] - '0'));
            }
            else if (text[at] is '.' or ',' && mark < 0)
            {
                mark = at;
            }
            else
            {
                break;
            }
        }

        int count = at - start - (mark < 0 ? 0 : 1), decimals = mark < 0 ? 0 : at - mark - 1;
        if (count == 0 || text.Length > Longest || (at < text.Length && text[at] is not ('e' or 'E')))
        {
            return ParseUnusual(text, out value);
        }

        if (at == text.Length && count <= ExactDigits)
        {
            // Both operands are exact, so the quotient is correctly rounded.
            value = (text[0] == '-' ? -1.0 : 1.0) * digits / PowersOfTen[decimals];
        }
        else if (!TryParseLong(text, out value))
        {
            return Spelling.Text;
        }

        bool mayGroup = at == text.Length && decimals == 3 && mark - start is >= 1 and <= 3 && text[start] != '0';
        return mark < 0 ? Spelling.Plain
            : text[mark] == '.' ? (mayGroup ? Spelling.PointOrThousands : Spelling.Point)
            : mayGroup ? Spelling.CommaOrThousands : Spelling.Comma;
    }

    private static bool TryParseLong(ReadOnlySpan<char> text, out double value)
    {
        Span<char> pointed = stackalloc char[text.Length];
        text.Replace(pointed, ',', '.');
        return double.TryParse(pointed, Style, CultureInfo.InvariantCulture, out value) && text[^1] != '\0';
    }

    private static Spelling ParseUnusual(ReadOnlySpan<char> text, out double value)
    {
        value = double.NaN;
        ReadOnlySpan<char> unsigned = text is ['-' or '+', ..] ? text[1..] : text;
        if (unsigned.Equals("inf", StringComparison.OrdinalIgnoreCase) || unsigned.Equals("infinity", StringComparison.OrdinalIgnoreCase))
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return Spelling.Plain;
        }

        if (unsigned.IsEmpty || char.IsLetter(unsigned[0]) || text.Length > Longest)
        {
            return Spelling.Text;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int at = 0; at < text.Length; at++)
        {
            plain[at] = Narrow(text[at]);
        }

        if (!plain.SequenceEqual(text))
        {
            return Parse(plain, out value);
        }

        Spelling spelling = SpaceGroups().IsMatch(text) ? (text.Contains('.') ? Spelling.Point : text.Contains(',') ? Spelling.Comma : Spelling.Plain)
            : CommaGroups().IsMatch(text) ? Spelling.Point
            : PointGroups().IsMatch(text) ? Spelling.Comma
            : Spelling.Text;
        int kept = 0;
        foreach (char c in text)
        {
            plain[kept] = c;
            kept += c == ' ' || c == (spelling == Spelling.Comma ? '.' : ',') ? 0 : 1;
        }

        return spelling != Spelling.Text && TryParseLong(plain[..kept], out value) ? spelling : Spelling.Text;
    }

    // Full-width forms, the typographer's minus, and the spaces and apostrophes that separate thousands.
    private static char Narrow(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '\u2212' => '-',
        '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019' => ' ',
        _ => c,
    };

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}( [0-9]{3})+([.,][0-9]*)?\z")]
    private static partial Regex SpaceGroups();

    // The second form is the Indian 12,34,567.
    [GeneratedRegex(@"^[+-]?([1-9][0-9]{0,2}(,[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+),[0-9]{3}(\.[0-9]*)?\z")]
    private static partial Regex CommaGroups();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?\z")]
    private static partial Regex PointGroups();
}
