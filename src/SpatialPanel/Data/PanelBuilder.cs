using System.Globalization;

namespace SpatialPanel.Data;

/// <summary>Collects rows in any order and lays them out by unit and period.</summary>
internal sealed class PanelBuilder(string? file, IReadOnlyList<string> names)
{
    private readonly Dictionary<string, int> units = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> periods = new(StringComparer.Ordinal);
    private readonly List<(int Unit, int Period, int Line)> rows = [];
    private readonly List<double>[] numbers = [.. names.Select(_ => new List<double>())];
    private readonly Dictionary<int, string>[] texts = [.. names.Select(_ => new Dictionary<int, string>())];

    public void StartRow(string unit, string period, int line)
    {
        units.TryAdd(unit, units.Count);
        periods.TryAdd(period, periods.Count);
        rows.Add((units[unit], periods[period], line));
    }

    public void Add(int column, double value) => numbers[column].Add(value);

    public void Add(int column, string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        numbers[column].Add(isNumber ? value : double.NaN);
        if (!isNumber && text.Length > 0)
        {
            texts[column][rows.Count - 1] = text;
        }
    }

    public PanelData Build()
    {
        var ids = new IdList([.. units.Keys]);
        PeriodAxis axis = PeriodAxis.Order([.. periods.Keys]);
        int[] place = [.. periods.Keys.Select(axis.IndexOf)];
        var rowOfCell = new int[checked(ids.Count * place.Length)];
        Array.Fill(rowOfCell, -1);
        var origin = new RowOrigin(file, [.. rows.Select(row => row.Line)]);
        for (int row = 0; row < rows.Count; row++)
        {
            (int unit, int period, int line) = rows[row];
            ref int taken = ref rowOfCell[(unit * place.Length) + place[period]];
            if (taken >= 0)
            {
                string label = axis.Labels[place[period]];
                throw new BadInputException($"{origin.Describe(line)}: unit {ids[unit]} already has a row for period {label} (at {rows[taken].Line}). Keep one of them.") { File = file, Line = line, Unit = ids[unit], Period = label };
            }

            taken = row;
        }

        PanelColumn Collect(string name, int column) =>
            new(name, [.. numbers[column]], texts[column].Count == 0 ? null : [.. Enumerable.Range(0, rows.Count).Select(texts[column].GetValueOrDefault)]);
        return new PanelData(ids, axis, [.. names.Select((name, column) => Collect(name, column).Select(rowOfCell))], origin.Select(rowOfCell));
    }
}
