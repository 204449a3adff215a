using System.Text.RegularExpressions;

namespace SpatialPanel.Data;

/// <summary>Turns each row of a wide table into a row for each period. Columns that belong to no period are repeated.</summary>
internal sealed partial class WideRows : TableRows
{
    private readonly TableRows rows;
    private readonly List<(string Label, int[] Fields)> periods = [];
    private int period = -1;

    public WideRows(TableRows rows, IReadOnlyList<string> names, PanelRequest request)
        : base(rows.Origin)
    {
        this.rows = rows;
        string[] variables = [.. request.Options.Wide.Select(name => Labels.Composed(name.Trim())).Distinct()];
        int unit = Origin.Find(names, request.Unit);
        (int Variable, string Period)?[] matches = Match(names, variables, unit);
        int[] constant = [.. Enumerable.Range(0, names.Count).Where(at => matches[at] is null)];
        Names = [request.Time, .. variables, .. constant.Select(at => names[at])];
        Count = Names.Count;
        IGrouping<string, int>[] byPeriod = [.. Enumerable.Range(0, names.Count).Except(constant).GroupBy(at => matches[at]!.Value.Period)];
        if ((long)byPeriod.Length * Count > 100L * PanelLimits.Columns)
        {
            throw new BadInputException($"{Origin.Name} has {Phrase.Count(constant.Length, "column")} to repeat in each of {Phrase.Count(byPeriod.Length, "period")}. Remove those that are not needed.") { File = Origin.File };
        }

        foreach (IGrouping<string, int> columns in byPeriod)
        {
            int FieldOf(int variable) => columns.Where(at => matches[at]!.Value.Variable == variable).ToArray() switch
            {
                [] => -1,
                [int only] => only,
                var several => throw new BadInputException($"{Origin.Name}: the columns {Phrase.List(several.Select(at => names[at]))} all hold {variables[variable]} in period {columns.Key}. Keep one.") { File = Origin.File, Column = variables[variable] },
            };
            periods.Add((columns.Key, [-1, .. Enumerable.Range(0, variables.Length).Select(FieldOf), .. constant]));
        }
    }

    /// <summary>The time column, the wide variables, then the rest.</summary>
    public IReadOnlyList<string> Names { get; }

    public override bool Read()
    {
        period = (period + 1) % periods.Count;
        bool found = period > 0 || rows.Read();
        Line = rows.Line;
        return found;
    }

    public override ReadOnlySpan<char> Text(int field) => field == 0 ? periods[period].Label : periods[period].Fields[field] is >= 0 and int at ? rows.Text(at) : [];

    public override bool TryNumber(int field, out double value)
    {
        value = 0;
        return periods[period].Fields[field] is >= 0 and int at && rows.TryNumber(at, out value);
    }

    // R puts an X before a name that starts with a digit, and the World Bank writes "1990 [YR1990]".
    [GeneratedRegex(@"^X(?=[0-9]{4})| \[YR[0-9]{4}\]$")]
    private static partial Regex Decoration();

    private (int Variable, string Period)?[] Match(IReadOnlyList<string> names, string[] variables, int unit)
    {
        var matches = new (int Variable, string Period)?[names.Count];
        bool Claim(int variable, Func<string, string> periodOf)
        {
            int[] found = [.. Enumerable.Range(0, names.Count).Where(at => at != unit && matches[at] is null && PeriodParser.IsPeriod(periodOf(names[at])))];
            Array.ForEach(found, at => matches[at] = (variable, periodOf(names[at])));
            return found.Length > 0;
        }

        // The longest name first, so that pop does not claim the columns of pop16.
        foreach ((int variable, string stem) in variables.Index().OrderByDescending(entry => entry.Item.Length))
        {
            string AfterStem(string name, StringComparison comparison) => name.StartsWith(stem, comparison) ? name[stem.Length..].TrimStart('_', '.', ' ', '-') : "";
            if (!Claim(variable, name => AfterStem(name, StringComparison.Ordinal))
                && !Claim(variable, name => AfterStem(name, StringComparison.OrdinalIgnoreCase))
                && !(variables.Length == 1 && Claim(variable, name => Decoration().Replace(name, ""))))
            {
                throw new BadInputException($"{Origin.Name} has no columns named {stem} and a period, such as {stem}1990 or {stem}_1990. Its columns are {Phrase.List(names.Select(name => Labels.Clip(name)), 20)}.") { File = Origin.File, Column = stem };
            }
        }

        return matches;
    }
}
