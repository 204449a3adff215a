using System.Text;

namespace SpatialPanel.IO.Tests.Panels;

/// <summary>
/// Writes two rows in any format: id (text), t (an int from <paramref name="firstPeriod"/>), one variable of each numeric
/// type that is missing in the second row, and kind (a labelled byte). From format 117 on, id is a long string.
/// </summary>
internal sealed class DtaFile(int format, bool bigEndian = false, string timeFormat = "%9.0g", int firstPeriod = 1990)
{
    private static readonly string[] Names = ["id", "t", "b", "i", "l", "f", "d", "kind"];

    private readonly List<byte> bytes = [];

    public string[] Labels { get; init; } = ["farm", "city"];

    private bool Tagged => format >= 117;

    private int NameWidth => format >= 118 ? 129 : 33;

    public byte[] Write()
    {
        Header();
        int[] types = Tagged ? [32768, 65529, 65530, 65529, 65528, 65527, 65526, 65530] : format == 110 ? [127 + 8, .. "ibilfdb"] : [8, 252, 251, 252, 253, 254, 255, 251];
        Part("variable_types", () => Array.ForEach(types, type => Number(type, Tagged ? 2 : 1)));
        Part("varnames", () => Array.ForEach(Names, name => Text(name, NameWidth)));
        Part("sortlist", () => Text("", (Names.Length + 1) * (format == 119 ? 4 : 2)));
        Part("formats", () => Array.ForEach(Names, name => Text(name == "t" ? timeFormat : "%9.0g", format >= 118 ? 57 : format >= 114 ? 49 : 12)));
        Part("value_label_names", () => Array.ForEach(Names, name => Text(name == "kind" ? "kinds" : "", NameWidth)));
        Part("variable_labels", () => Text("", Names.Length * (format >= 118 ? 321 : 81)));
        Part("characteristics", Characteristic);
        Part("data", Rows);
        Part("strls", LongString);
        Part("value_labels", () => Part("lbl", LabelSet));
        Tag("</stata_dta>");
        return [.. bytes];
    }

    private void Header()
    {
        Tag($"<stata_dta><header><release>{format}</release><byteorder>{(bigEndian ? "MSF" : "LSF")}</byteorder>");
        bytes.AddRange(Tagged ? [] : new byte[] { (byte)format, (byte)(bigEndian ? 1 : 2), 1, 0 });
        Part("K", () => Number(Names.Length, format == 119 ? 4 : 2));
        Part("N", () => Number(2, format >= 118 ? 8 : 4));
        Part("label", () => Text("", !Tagged ? 81 : format == 117 ? 1 : 2));
        Part("timestamp", () => Text("", Tagged ? 1 : 18));
        Tag($"</header><map>{new string('\0', 112)}</map>");
    }

    private void Characteristic()
    {
        Text(Tagged ? "<ch>" : "\u0001", Tagged ? 4 : 1);
        Number(70, 4);
        Text("_dta", 70);
        Text(Tagged ? "</ch>" : "", 5);
    }

    private void Rows()
    {
        int top = format >= 113 ? 26 : 0;
        long[][] rows =
        [
            [firstPeriod, 126 - top, -300, 70_000, BitConverter.SingleToInt32Bits(1.5f), BitConverter.DoubleToInt64Bits(-0.1), 1],
            [firstPeriod + 1, 127 - top, 32_767 - top, int.MaxValue - top, 0x7F000000, 0x7FE0000000000000, 2],
        ];
        foreach (long[] row in rows)
        {
            int split = format switch { 117 => 4, 118 => 2, _ => 3 };
            Text("Zürich", Tagged ? 0 : 8);
            Number(1, Tagged ? split : 0);
            Number(1, Tagged ? 8 - split : 0);
            row.Zip([2, 1, 2, 4, 4, 8, 1]).ToList().ForEach(cell => Number(cell.First, cell.Second));
        }
    }

    private void LongString()
    {
        if (Tagged)
        {
            Tag("GSO");
            Number(1, 4);
            Number(1, format == 117 ? 4 : 8);
            Number(130, 1);
            Number(8, 4);
            Text("Zürich", 8);
        }
    }

    private void LabelSet()
    {
        Number(8 + 16 + 20, 4);
        Text("kinds", NameWidth + 3);
        Array.ForEach([2, 20, 0, 10, 1, 2], value => Number(value, 4));
        Array.ForEach(Labels, label => Text(label, 10));
    }

    private void Part(string name, Action write)
    {
        Tag($"<{name}>");
        write();
        Tag($"</{name}>");
    }

    private void Tag(string text) => Text(text, Tagged ? text.Length : 0);

    private void Text(string text, int width) => bytes.AddRange((format >= 118 ? Encoding.UTF8 : Encoding.Latin1).GetBytes(text).Concat(new byte[width]).Take(width));

    private void Number(long value, int width) => bytes.AddRange(Enumerable.Range(0, width).Select(at => (byte)(value >> (8 * (bigEndian ? width - 1 - at : at)))));
}
