using SpatialPanel.Data;

namespace SpatialPanel.IO.Panels;

/// <summary>The observations of a .dta file. The time variable is read as Stata shows it, such as 1990q1 for 120.</summary>
internal sealed class StataRows : TableRows
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    private readonly StataInput input;
    private readonly StataLayout layout;
    private readonly int[] starts;
    private readonly byte[] row;
    private readonly int time;
    private readonly Dictionary<double, string>?[] labels;

    private StataRows(StataInput input, StataLayout layout, PanelRequest request)
        : base(new RowOrigin(input.Path, []) { RowWord = "observation" })
    {
        (this.input, this.layout, Count) = (input, layout, layout.Variables.Count);
        starts = new int[Count + 1];
        for (int at = 0; at < Count; at++)
        {
            starts[at + 1] = starts[at] + layout.Variables[at].Width;
        }

        row = new byte[layout.Rows > 0 ? starts[^1] : 0];
        time = Labels.Find([.. layout.Variables.Select(variable => variable.Name)], request.Time);

        // "encode" numbers periods in alphabetical order, so where the labels are periods they say more than the codes.
        labels = [.. layout.Variables.Select((variable, at) => layout.LabelSets.GetValueOrDefault(variable.LabelSet) is { } set
            && variable.Type is StataType.Integer or StataType.Real
            && (request.Options.ValueLabels || (at == time && set.Values.All(label => PeriodParser.IsPeriod(label.Trim())))) ? set : null)];
        input.Position = layout.DataStart;
    }

    public static PanelData Read(Stream stream, string path, PanelRequest request)
    {
        var input = new StataInput(stream, path, request.Options.Encoding is { } name ? TextFile.Named(name) : null);
        var layout = new StataLayout(input);
        var rows = new StataRows(input, layout, request);
        string[] names = [.. layout.Variables.Select(variable => variable.Name)];
        if (!request.Options.ValueLabels && Labels.Find(names, request.Unit) is >= 0 and int unit && layout.LabelSets.ContainsKey(layout.Variables[unit].LabelSet))
        {
            request.Notes.Add($"{path}: the ids are the codes of '{names[unit]}'. For its labels, set ValueLabels (--value-labels).");
        }

        return request.Read(rows, names);
    }

    public override bool Read()
    {
        if (Line == layout.Rows)
        {
            return false;
        }

        input.Fill(row);
        Line++;
        return true;
    }

    public override bool TryNumber(int field, out double value)
    {
        bool isNumeric = layout.Variables[field].Type is StataType.Integer or StataType.Real;
        value = isNumeric ? Number(field) : 0;
        return isNumeric && labels[field]?.ContainsKey(value) != true;
    }

    public override ReadOnlySpan<char> Text(int field)
    {
        StataVariable variable = layout.Variables[field];
        return Labels.Trim(variable.Type switch
        {
            StataType.Text => input.Text(Bytes(field)),
            StataType.LongText => LongText(Bytes(field)),
            _ when labels[field]?.GetValueOrDefault(Number(field)) is { } label => label,
            _ when field == time && Period(Number(field), variable.Format) is { } period => period,
            StataType.Real when variable.Width == sizeof(float) => Labels.Of((float)Number(field)),
            _ => Labels.Of(Number(field)),
        });
    }

    // Stata counts days, weeks, months and so on from the start of 1960.
    private static string? Period(double value, string format)
    {
        string? Within(int perYear, char letter) => double.IsInteger(value) && 1960 + Math.Floor(value / perYear) is >= 1000 and <= 9999 and double year
            ? $"{Labels.Of(year)}{letter}{Labels.Of(value - ((year - 1960) * perYear) + 1)}"
            : null;
        return format.TrimStart('%', '-') switch
        {
            ['t', 'd', ..] or ['d', ..] when Math.Abs(value) < 350_000 => Labels.Of(Epoch.AddDays(Math.Floor(value))),
            ['t', 'c', ..] when Math.Abs(value) < 3e13 => Labels.Of(Epoch.AddTicks((long)value * TimeSpan.TicksPerMillisecond)),
            ['t', 'w', ..] => Within(52, 'w'),
            ['t', 'm', ..] => Within(12, 'm'),
            ['t', 'q', ..] => Within(4, 'q'),
            ['t', 'h', ..] => Within(2, 'h'),
            _ => null,
        };
    }

    private ReadOnlySpan<byte> Bytes(int field) => row.AsSpan(starts[field]..starts[field + 1]);

    // The largest values of each type stand for missing ones: 27 of them from format 113 on, and one before.
    private double Number(int field)
    {
        long bits = input.Unsigned(Bytes(field));
        int reserved = layout.Format >= 113 ? 27 : 1;
        (double value, double firstMissing) = layout.Variables[field] switch
        {
            { Type: StataType.Real, Width: 4 } => (BitConverter.Int32BitsToSingle((int)bits), Math.ScaleB(1, 127)),
            { Type: StataType.Real } => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
            { Width: 1 } => ((sbyte)bits, sbyte.MaxValue + 1.0 - reserved),
            { Width: 2 } => ((short)bits, short.MaxValue + 1.0 - reserved),
            _ => ((int)bits, int.MaxValue + 1.0 - reserved),
        };
        return value < firstMissing ? value : double.NaN;
    }

    private string LongText(ReadOnlySpan<byte> reference)
    {
        int split = layout.Format switch { 117 => 4, 118 => 2, _ => 3 };
        (long, long) key = (input.Unsigned(reference[..split]), input.Unsigned(reference[split..]));
        return key == (0, 0) ? "" : layout.LongTexts.GetValueOrDefault(key) ?? throw input.Damaged($"observation {Line} refers to a long string that is not there");
    }
}
