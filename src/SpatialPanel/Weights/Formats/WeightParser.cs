using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialPanel.Weights;

/// <summary>Reads the weights of one file, with a decimal point or a decimal comma, and refuses a file that leaves the choice open.</summary>
internal sealed partial class WeightParser(char separator)
{
    private (string Text, int Line)? point, comma, doubtful;

    public static bool IsNumber(ReadOnlySpan<char> text) => new WeightParser(';').TryParse(text, 0, out _);

    public bool TryParse(ReadOnlySpan<char> text, int line, out double value)
    {
        if (text is [>= '0' and <= '9'])
        {
            value = text[0] - '0';
            return true;
        }

        if (Invariant(text, out value))
        {
            point ??= text.Contains('.') ? (text.ToString(), line) : null;
            return true;
        }

        string spelt = text.ToString().Replace('\u2212', '-');
        if (!spelt.Contains(',', StringComparison.Ordinal))
        {
            return !text.SequenceEqual(spelt) && TryParse(spelt, line, out value);
        }

        if (separator != ';' && MayBeThousands().IsMatch(spelt))
        {
            doubtful ??= (spelt, line);
        }
        else
        {
            comma ??= (spelt, line);
        }

        return Invariant(spelt.Replace(',', '.'), out value);
    }

    public void Finish(WeightsFile file)
    {
        const string WayOut = "Save the weights with one decimal mark and no thousands separators.";
        if ((comma ?? doubtful) is var (text, line) && point is var (other, otherLine))
        {
            throw file.Error($"'{text}' has a comma, but '{other}' in line {otherLine} has a point. {WayOut}", line);
        }

        if (comma is null && doubtful is var (unclear, unclearLine))
        {
            throw file.Error($"the comma in '{unclear}' may mark decimals or thousands. {WayOut}", unclearLine);
        }
    }

    private static bool Invariant(ReadOnlySpan<char> text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex MayBeThousands();
}
