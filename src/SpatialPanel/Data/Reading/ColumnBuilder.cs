using System.Globalization;

namespace SpatialPanel.Data;

/// <summary>Collects one column. Its decimal mark, and whether it holds numbers or categories, are decided once all is read.</summary>
internal sealed class ColumnBuilder(string name, MissingCodes missing)
{
    // A text is stored as its number in the pool.
    private readonly ChunkedList<double> values = new();
    private readonly ChunkedList<Spelling> spellings = new();
    private readonly int[] counts = new int[(int)Spelling.Text + 1];
    private readonly List<int> textCounts = [];
    private LabelPool? texts;
    private int blanks;

    public string Name => name;

    /// <summary>The mark that most of the column's own numbers prove; null if none does.</summary>
    public char? ProvenMark => Count(Spelling.Point) + Count(Spelling.Comma) == 0 ? null : Count(Spelling.Point) >= Count(Spelling.Comma) ? '.' : ',';

    /// <summary>Whether it has numbers such as 1.234, and none that show how to read them.</summary>
    public bool NeedsMark => ProvenMark is null && Count(Spelling.PointOrThousands) + Count(Spelling.CommaOrThousands) > 0;

    public bool IsNumeric => values.Count - blanks - Count(Spelling.Text) >= textCounts.Where((_, at) => !NumberText.IsMissing(texts!.Texts[at])).Sum();

    public void Add(double value) => Store(Spelling.Plain, missing.Holds(value) ? double.NaN : value);

    public void Add(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || missing.Holds(text))
        {
            Store(Spelling.Plain, double.NaN);
        }
        else if (NumberText.Parse(text, out double value) is var spelling && spelling != Spelling.Text)
        {
            Store(spelling, value);
        }
        else
        {
            int number = (texts ??= new LabelPool()).Add(text);
            if (number == textCounts.Count)
            {
                textCounts.Add(0);
            }

            textCounts[number]++;
            Store(Spelling.Text, number);
        }
    }

    /// <param name="cellOfRow">Where each row goes.</param>
    /// <param name="origin">The line of each cell.</param>
    /// <param name="mark">The decimal mark; null if nothing settles it.</param>
    /// <param name="commaDelimited">A lone point in a comma-separated file is taken as a decimal point.</param>
    public PanelColumn Build(int[] cellOfRow, RowOrigin origin, char? mark, bool commaDelimited)
    {
        mark ??= commaDelimited && Count(Spelling.CommaOrThousands) == 0 ? '.' : null;
        (double Number, string? Text)[] meanings = Meanings();
        double[] numbers = GC.AllocateUninitializedArray<double>(origin.Lines.Length);
        Array.Fill(numbers, double.NaN);
        string?[]? words = null;
        BadInputException? fault = null;
        for (int row = 0; row < cellOfRow.Length; row++)
        {
            (double value, Spelling spelling, int cell) = (values[row], spellings[row], cellOfRow[row]);
            (double number, string? text) = (spelling, mark) switch
            {
                (Spelling.Text, _) => meanings[(int)value],
                (Spelling.Point, ',') or (Spelling.Comma, '.') => (double.NaN, Written(value, spelling)),
                (Spelling.PointOrThousands, ',') or (Spelling.CommaOrThousands, '.') => (Math.Round(1000 * value), null),
                _ => (value, (string?)null),
            };
            numbers[cell] = missing.Holds(number) ? double.NaN : number;
            if (text is not null)
            {
                (words ??= new string?[numbers.Length])[cell] = text;
            }

            if (mark is null && fault is null && spelling is Spelling.PointOrThousands or Spelling.CommaOrThousands)
            {
                fault = origin.Error(origin.Lines[cell], $"\"{Written(value, spelling)}\" in column '{name}' may be a fraction or {Labels.Of(Math.Round(1000 * value))}, and the other numbers do not settle which. Set DecimalMark (--decimal point or --decimal comma).", name);
            }
        }

        return new PanelColumn(name, numbers, words) { Fault = fault };
    }

    private static string Written(double value, Spelling spelling) =>
        value.ToString(spelling is Spelling.Point or Spelling.Comma ? "0.0##############" : "F3", CultureInfo.InvariantCulture).Replace('.', spelling is Spelling.Point or Spelling.PointOrThousands ? '.' : ',');

    private static double? Truth(string text) => bool.TryParse(text, out bool truth) ? (truth ? 1 : 0) : null;

    private (double, string?)[] Meanings()
    {
        List<string> all = texts?.Texts ?? [];
        bool isNumeric = IsNumeric || all.All(text => Truth(text) is not null || NumberText.IsMissing(text));
        return [.. all.Select(text => !isNumeric ? (double.NaN, text) : Truth(text) is double truth ? (truth, null) : (double.NaN, NumberText.IsMissing(text) ? null : text))];
    }

    private int Count(Spelling spelling) => counts[(int)spelling];

    private void Store(Spelling spelling, double value)
    {
        values.Add(value);
        spellings.Add(spelling);
        counts[(int)spelling]++;
        blanks += double.IsNaN(value) ? 1 : 0;
    }
}

/// <summary>The caller's own spellings of a missing value. A number matches however it is written: -999 is -999.0 too.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> codes)
{
    private readonly string[] texts = [.. codes.Select(code => code.Trim())];
    private readonly double[] numbers = [.. codes.Select(code => NumberText.Parse(code.Trim(), out double value) is Spelling.Plain or Spelling.Point or Spelling.Comma ? value : double.NaN).Where(value => !double.IsNaN(value))];

    public bool Holds(double value) => numbers.Length > 0 && numbers.Contains(value);

    public bool Holds(ReadOnlySpan<char> text)
    {
        foreach (string code in texts)
        {
            if (text.SequenceEqual(code))
            {
                return true;
            }
        }

        return false;
    }
}
