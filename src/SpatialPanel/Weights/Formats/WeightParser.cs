using SpatialPanel.Data;

namespace SpatialPanel.Weights;

/// <summary>Reads the weights of one file, with a decimal point or a decimal comma, and refuses a file that leaves the choice open.</summary>
internal sealed class WeightParser(char separator)
{
    // The first number of each spelling.
    private readonly (string Text, int Line)?[] seen = new (string, int)?[(int)Spelling.Text];

    public static bool IsNumber(ReadOnlySpan<char> text) => NumberText.Parse(text, out double value) != Spelling.Text && double.IsFinite(value);

    public bool TryParse(ReadOnlySpan<char> text, int line, out double value)
    {
        Spelling spelling = NumberText.Parse(text, out value);
        if (spelling == Spelling.Text || !double.IsFinite(value))
        {
            return false;
        }

        seen[(int)spelling] ??= (text.ToString(), line);
        return true;
    }

    public void Finish(WeightsFile file)
    {
        const string WayOut = "Save the weights with one decimal mark and no thousands separators.";
        (string Text, int Line)? point = seen[(int)Spelling.Point], comma = seen[(int)Spelling.Comma];
        (string Text, int Line)? unsurePoint = seen[(int)Spelling.PointOrThousands], unsureComma = seen[(int)Spelling.CommaOrThousands];
        if ((comma ?? unsureComma) is var (text, line) && (point ?? unsurePoint) is var (other, otherLine))
        {
            throw file.Error($"'{text}' reads as having a decimal comma, but '{other}' in line {otherLine} a decimal point. {WayOut}", line);
        }

        // Semicolons go with a decimal comma and other separators with a point; the other mark needs a number that proves it.
        if ((point ?? comma) is null && (separator == ';' ? unsurePoint : unsureComma) is var (unclear, unclearLine))
        {
            throw file.Error($"the mark in '{unclear}' may separate decimals or thousands. {WayOut}", unclearLine);
        }
    }
}
