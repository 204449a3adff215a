using System.CommandLine;
using SpatialPanel.IO;

namespace SpatialPanel.Cli;

/// <summary>The flags that find, read and narrow the panel.</summary>
internal sealed class PanelFlags
{
    private readonly Option<string> data = new("--data") { Description = "The panel: delimited text, Excel (.xlsx, .xls) or Stata (.dta).", HelpName = "FILE", Required = true };
    private readonly Option<string> unit = new("--unit") { Description = "The column of unit ids.", HelpName = "COLUMN", Required = true };
    private readonly Option<string> time = new("--time") { Description = "The column of periods; with --wide, the name to give it.", HelpName = "COLUMN", Required = true };
    private readonly Option<string> periods = new("--periods") { Description = "Use only these periods, both ends included. Either end may be left out.", HelpName = "FROM:TO" };
    private readonly Option<bool> consecutive = new("--consecutive") { Description = "Each period follows the one before it, however they are spaced." };
    private readonly Option<string[]> keep = List("--keep-units", "IDS", "Use only these units, and subset W to match.");
    private readonly Option<string[]> drop = List("--drop-units", "IDS", "Leave these units out, of W too.");
    private readonly Option<bool> balance = new("--balance") { Description = "Drop the units that lack a row or a value of the formula, from W too, and say which." };
    private readonly Option<string[]> wide = List("--wide", "NAMES", "The table has a row for each unit, and these variables have a column for each period, as in gsp1970.");
    private readonly Option<string[]> missing = List("--missing", "VALUES", "More spellings of a missing value, such as -999.");
    private readonly Option<string> delimiter = new("--delimiter") { Description = "comma, semicolon, tab, space or a character. Default: detected.", HelpName = "NAME" };
    private readonly Choice<char?> decimalMark = new("--decimal", "The decimal mark.", ("auto", null), ("point", '.'), ("comma", ','));
    private readonly Choice<DateOrder> dateOrder = new("--date-order", "How to read 01/02/2020.", ("auto", DateOrder.Auto), ("day-first", DateOrder.DayFirst), ("month-first", DateOrder.MonthFirst));
    private readonly Option<string> encoding = new("--encoding") { Description = "The panel's code page if it is not Unicode. Default: windows-1252.", HelpName = "NAME" };
    private readonly Option<int?> headerLine = new("--header-line") { Description = "The line of the header. Default: detected.", HelpName = "N" };
    private readonly Option<int?> lastLine = new("--last-line") { Description = "The last line of the data, if totals follow it.", HelpName = "N" };
    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet of a workbook. Default: the one with the unit and time columns.", HelpName = "NAME" };
    private readonly Option<bool> valueLabels = new("--value-labels") { Description = "Read the labelled variables of a Stata file as their labels." };

    public IEnumerable<Option> Options =>
        [data, unit, time, periods, consecutive, keep, drop, balance, wide, missing, delimiter, decimalMark, dateOrder, encoding, headerLine, lastLine, sheet, valueLabels];

    /// <summary>The panel as the flags narrow it. What reading passed over and what balancing dropped go to <paramref name="notes"/>.</summary>
    public PanelData Read(ParseResult parsed, string formula, TextWriter notes)
    {
        PanelData panel = PanelReader.Read(parsed.GetRequiredValue(data), parsed.GetRequiredValue(unit), parsed.GetRequiredValue(time), ReadOptions(parsed));
        foreach (string note in panel.Notes)
        {
            notes.WriteLine($"Note: {note}");
        }

        panel = parsed.GetValue(periods) is { } range ? Window(panel, range) : panel;
        panel = parsed.GetValue(consecutive) ? panel.WithConsecutivePeriods() : panel;
        panel = Items(parsed, keep, panel.Units) is [_, ..] kept ? panel.SelectUnits(kept) : panel;
        panel = Items(parsed, drop, panel.Units) is [_, ..] dropped ? panel.DropUnits(dropped) : panel;
        if (!parsed.GetValue(balance))
        {
            return panel;
        }

        BalancedPanel balanced = panel.BalanceFor(formula);
        notes.WriteLine($"Note: {balanced}");
        return balanced.Panel;
    }

    /// <summary>Further periods, in a file laid out like the panel's, without the units that the flags dropped from the panel.</summary>
    public PanelData ReadFuture(ParseResult parsed, string path, PanelData fitted, TextWriter notes)
    {
        PanelReadOptions options = path == parsed.GetValue(data) ? ReadOptions(parsed) : ReadOptions(parsed) with { HeaderLine = null, LastLine = null, Sheet = null };
        PanelData future = PanelReader.Read(path, parsed.GetRequiredValue(unit), parsed.GetRequiredValue(time), options);
        foreach (string note in future.Notes.Except(fitted.Notes))
        {
            notes.WriteLine($"Note: {note}");
        }

        future = parsed.GetValue(consecutive) ? future.WithConsecutivePeriods() : future;
        return fitted.SourceUnits.Except(fitted.Units).Intersect(future.Units).ToArray() is [_, ..] dropped ? future.DropUnits(dropped) : future;
    }

    private static Option<string[]> List(string name, string helpName, string description) => new(name) { Description = $"{description} Separate several by commas.", HelpName = helpName };

    // An id may hold a comma itself, as in "Doña Ana, NM".
    private static string[] Items(ParseResult parsed, Option<string[]> flag, IReadOnlyList<string>? known = null) =>
        [.. (parsed.GetValue(flag) ?? []).SelectMany(value => known?.Contains(value) == true ? [value] : value.Split(',', StringSplitOptions.TrimEntries))];

    // So may a period hold a colon, as in 1990:1.
    private static PanelData Window(PanelData panel, string range)
    {
        (string From, string To)[] splits = [.. Enumerable.Range(0, range.Length).Where(at => range[at] == ':').Select(at => (range[..at].Trim(), range[(at + 1)..].Trim()))];
        bool IsEnd(string label) => label.Length == 0 || panel.Periods.Contains(label);
        (string from, string to) = splits is [var only] ? only
            : splits.Where(split => IsEnd(split.From) && IsEnd(split.To)).ToArray() is [var fitting] ? fitting
            : throw new BadInputException($"--periods takes FROM:TO, such as {panel.Periods[0]}:{panel.Periods[^1]}.");
        return panel.SelectPeriods(from.Length > 0 ? from : panel.Periods[0], to.Length > 0 ? to : panel.Periods[^1]);
    }

    private PanelReadOptions ReadOptions(ParseResult parsed) => new()
    {
        Delimiter = parsed.GetValue(delimiter) switch
        {
            null => null,
            "comma" => ',',
            "semicolon" => ';',
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [char only] => only,
            var other => throw new BadInputException($"--delimiter takes comma, semicolon, tab, space or one character; not '{other}'."),
        },
        DecimalMark = decimalMark.In(parsed),
        DateOrder = dateOrder.In(parsed),
        Encoding = parsed.GetValue(encoding),
        HeaderLine = parsed.GetValue(headerLine),
        LastLine = parsed.GetValue(lastLine),
        MissingValues = Items(parsed, missing),
        Wide = Items(parsed, wide),
        Sheet = parsed.GetValue(sheet),
        ValueLabels = parsed.GetValue(valueLabels),
    };
}
