using SpatialPanel.Data;

namespace SpatialPanel.IO.Panels;

internal enum StataType
{
    Integer,
    Real,
    Text,
    LongText,
}

/// <summary>A variable, which takes <paramref name="Width"/> bytes of each row.</summary>
internal sealed record StataVariable(string Name, StataType Type, int Width, string Format, string LabelSet);

/// <summary>All of a .dta file but its rows, after Stata's "help dta". Formats from 117 on put each part between tags.</summary>
internal sealed class StataLayout
{
    private readonly StataInput input;

    public StataLayout(StataInput input)
    {
        this.input = input;
        (int variables, Rows) = input.Take("<stata_dta><header><release>") ? ReadTaggedHeader() : ReadPlainHeader();
        Variables = ReadVariables(variables);
        Part("characteristics", SkipCharacteristics);
        Part("data", () =>
        {
            DataStart = input.Position;
            input.Skip(Rows, Variables.Sum(variable => variable.Width));
        });
        Part("strls", ReadLongTexts);
        Part("value_labels", ReadLabelSets);
        Tag("</stata_dta>");
    }

    public int Format { get; private set; }

    public int Rows { get; }

    public long DataStart { get; private set; }

    public IReadOnlyList<StataVariable> Variables { get; }

    public Dictionary<(long Variable, long Row), string> LongTexts { get; } = [];

    public Dictionary<string, Dictionary<double, string>> LabelSets { get; } = [];

    private bool IsTagged => Format >= 117;

    private int NameWidth => Format >= 118 ? 129 : 33;

    private (int Variables, int Rows) ReadTaggedHeader()
    {
        Format = input.Text(3) switch { "117" => 117, "118" => 118, "119" => 119, var other => throw Unsupported(Labels.Clip(other)) };
        input.Expect("</release><byteorder>");
        input.IsBigEndian = input.Take("MSF");
        input.Expect(input.IsBigEndian ? "</byteorder>" : "LSF</byteorder>");
        long variables = 0, rows = 0;
        Part("K", () => variables = input.Unsigned(Format == 119 ? 4 : 2));
        Part("N", () => rows = input.Unsigned(Format == 117 ? 4 : 8));
        Part("label", () => input.Skip(input.Unsigned(Format == 117 ? 1 : 2)));
        Part("timestamp", () => input.Skip(input.Unsigned(1)));
        input.Expect("</header>");
        Part("map", () => input.Skip(14, sizeof(long)));
        return Checked(variables, rows);
    }

    private (int Variables, int Rows) ReadPlainHeader()
    {
        if (input.Remaining < 4 || input.Bytes(4) is not [>= 102 and <= 115 and byte format, <= 2 and byte order, 1, _])
        {
            throw input.Error("is not a Stata data file. If it is text, give it the extension .csv.");
        }

        (Format, input.IsBigEndian) = (format >= 110 ? format : throw Unsupported(Labels.Of(format)), order == 1);
        (int, int) size = Checked(input.Unsigned(2), input.Unsigned(4));
        input.Skip(81 + 18);
        return size;
    }

    private BadInputException Unsupported(string format) => input.Error($"has Stata format {format}, and formats 110 to 119 can be read. Save it with saveold, or export it as CSV.");

    private (int Variables, int Rows) Checked(long variables, long rows) => variables is >= 1 and <= PanelLimits.Columns && rows is >= 0 and <= PanelLimits.Cells
        ? ((int)variables, (int)rows)
        : throw input.Error($"declares {Phrase.Count(variables, "variable")} and {Phrase.Count(rows, "row")}. The limits are 1 to {Phrase.Integer(PanelLimits.Columns)} variables and {Phrase.Count(PanelLimits.Cells, "row")}; the file may be damaged.");

    private StataVariable[] ReadVariables(int count)
    {
        input.Require(count, 2 * NameWidth);
        T[] Each<T>(string part, Func<T> read)
        {
            T[] items = [];
            Part(part, () => items = [.. Enumerable.Range(0, count).Select(_ => read())]);
            return items;
        }

        (StataType Type, int Width)[] types = Each("variable_types", ReadType);
        string[] names = Each("varnames", () => input.Text(NameWidth));
        Part("sortlist", () => input.Skip(count + 1, Format == 119 ? 4 : 2));
        string[] formats = Each("formats", () => input.Text(Format >= 118 ? 57 : Format >= 114 ? 49 : 12));
        string[] labelSets = Each("value_label_names", () => input.Text(NameWidth));
        Part("variable_labels", () => input.Skip(count, Format >= 118 ? 321 : 81));
        return [.. Enumerable.Range(0, count).Select(at => new StataVariable(names[at], types[at].Type, types[at].Width, formats[at], labelSets[at]))];
    }

    private (StataType, int) ReadType() => (Format, (int)input.Unsigned(IsTagged ? 2 : 1)) switch
    {
        (110, 'b') or ( > 110 and < 117, 251) or (_, 65530) => (StataType.Integer, 1),
        (110, 'i') or ( > 110 and < 117, 252) or (_, 65529) => (StataType.Integer, 2),
        (110, 'l') or ( > 110 and < 117, 253) or (_, 65528) => (StataType.Integer, 4),
        (110, 'f') or ( > 110 and < 117, 254) or (_, 65527) => (StataType.Real, 4),
        (110, 'd') or ( > 110 and < 117, 255) or (_, 65526) => (StataType.Real, 8),
        (_, 32768) => (StataType.LongText, 8),
        (110, > 127 and int code) => (StataType.Text, code - 127),
        ( > 110, >= 1 and <= 2045 and int width) => (StataType.Text, width),
        (_, int code) => throw input.Damaged($"{code} is not a type of variable"),
    };

    private void SkipCharacteristics()
    {
        while (IsTagged ? input.Take("<ch>") : input.Unsigned(1) != 0)
        {
            input.Skip(input.Unsigned(4));
            Tag("</ch>");
        }

        input.Skip(IsTagged ? 0 : 4);
    }

    private void ReadLongTexts()
    {
        const int Binary = 129;
        while (IsTagged && input.Take("GSO"))
        {
            (long, long) key = (input.Unsigned(4), input.Unsigned(Format == 117 ? 4 : 8));
            (long kind, long length) = (input.Unsigned(1), input.Unsigned(4));
            long kept = kind == Binary ? 0 : Math.Min(length, PanelLimits.FieldLength);
            LongTexts[key] = input.Text(kept);
            input.Skip(length - kept);
        }
    }

    private void ReadLabelSets()
    {
        while (IsTagged ? input.Take("<lbl>") : input.Remaining > 0)
        {
            (long length, string name) = (input.Unsigned(4), input.Text(NameWidth));
            input.Skip(3);
            (long count, long textLength) = (input.Unsigned(4), input.Unsigned(4));
            if (length != 8 + (8 * count) + textLength)
            {
                throw input.Damaged("the sizes in a set of value labels disagree");
            }

            (byte[] offsets, byte[] codes, byte[] texts) = (input.Bytes(4 * count), input.Bytes(4 * count), input.Bytes(textLength));
            Dictionary<double, string> labels = LabelSets[name] = [];
            for (int at = 0; at < offsets.Length; at += 4)
            {
                long start = input.Unsigned(offsets.AsSpan(at, 4)) is var offset && offset < textLength ? offset : throw input.Damaged("a value label lies outside its set");
                labels[(int)input.Unsigned(codes.AsSpan(at, 4))] = input.Text(texts.AsSpan((int)start, (int)Math.Min(textLength - start, PanelLimits.LabelLength + 1)));
            }

            Tag("</lbl>");
        }
    }

    private void Part(string name, Action read)
    {
        Tag($"<{name}>");
        read();
        Tag($"</{name}>");
    }

    private void Tag(string tag) => input.Expect(IsTagged ? tag : "");
}
