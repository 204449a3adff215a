using System.Text.RegularExpressions;

namespace SpatialPanel.Weights;

/// <summary>Finds the ids of a dense matrix in its header and first column, either of which a program may have made up or mangled.</summary>
internal static partial class DenseLabels
{
    /// <summary>The ids of the rows, or null if there are none; and the row of each column's unit, or null if that is its position.</summary>
    public static (string[]? Ids, int[]? UnitOfColumn) Match(WeightsFile file, string[]? header, string[]? rows, int headerLine)
    {
        RequireDistinct(file, header, "column", headerLine);
        RequireDistinct(file, rows, "row", null);
        if (header is null || rows is null)
        {
            return (header is null ? rows : FromHeader(header), null);
        }

        if ((Positions(header, rows, id => id) ?? Positions(header, rows, Unmangled)) is { } positions)
        {
            return (rows, positions);
        }

        if (UnitNames.AreRecordNumbers(rows) && AreCounted(rows))
        {
            return (FromHeader(header), null);
        }

        // Numbered columns follow the rows, unless the rows carry the same numbers in another order.
        if (AreCounted(header) && (IsDefaultName().IsMatch(header[0]) || !UnitNames.AreRecordNumbers(rows)))
        {
            return (rows, null);
        }

        string[] strays = [.. header.Except(rows)];
        throw file.Error($"the columns {Phrase.List(strays)} have no row, and the rows {Phrase.List(rows.Except(header))} no column. Give rows and columns the same ids.", headerLine, strays[0]);
    }

    private static string[]? FromHeader(string[] header) =>
        AreCounted(header) && IsDefaultName().IsMatch(header[0]) ? null : header.All(name => WithoutX(name) != name) ? Array.ConvertAll(header, WithoutX) : header;

    // R puts an X before a name that starts with a digit, and points in place of spaces.
    private static string WithoutX(string name) => name.StartsWith('X') && UnitNames.IsDigits(name.AsSpan(1)) ? name[1..] : name;

    private static string Unmangled(string name) => UnitNames.Simplified(WithoutX(name));

    private static int[]? Positions(string[] header, string[] rows, Func<string, string> key)
    {
        var known = new IdList([.. rows.Select(key)]);
        int[] positions = [.. header.Select(name => known.IndexOf(key(name)))];
        return !positions.Contains(-1) && positions.Distinct().Count() == rows.Length ? positions : null;
    }

    // One prefix and a count from 0 or 1: V1, V2, ...
    private static bool AreCounted(string[] names) =>
        names[0][^1] is '0' or '1' && names.Index().All(name => name.Item == names[0][..^1] + UnitNames.Text(name.Index + names[0][^1] - '0'));

    private static void RequireDistinct(WeightsFile file, string[]? ids, string kind, int? line)
    {
        if (ids is not null && Array.IndexOf(ids, "") is >= 0 and int empty)
        {
            throw file.Error($"{kind} {empty + 1} of the matrix has no id. Give every {kind} one.", line);
        }

        if (ids is not null && new IdList(ids).FirstRepeat() is { } repeat)
        {
            throw file.Error($"two {kind}s have the id {repeat}. Give every unit its own.", line, repeat);
        }
    }

    [GeneratedRegex("^(v|x|var|col|column)[_ ]?[01]$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IsDefaultName();
}
