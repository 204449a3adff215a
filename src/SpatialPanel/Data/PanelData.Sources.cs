using System.Data;
using SpatialPanel.Data;

namespace SpatialPanel;

public sealed partial class PanelData
{
    /// <summary>Reads delimited text with a header. The encoding, the delimiter and the decimal mark are detected.</summary>
    /// <param name="path">The file.</param>
    /// <param name="unit">The column of unit ids.</param>
    /// <param name="time">The column of periods; in a wide layout, the name to give it.</param>
    /// <param name="options">Settles what the file leaves open.</param>
    /// <exception cref="BadInputException">The file cannot be read as a panel.</exception>
    public static PanelData ReadCsv(string path, string unit, string time, PanelReadOptions? options = null)
    {
        var request = new PanelRequest(unit, time, options);
        return TextFile.ReadBytes(path, stream => CsvPanel.Read(stream, path, request));
    }

    /// <summary>A panel from parallel arrays with one entry for each row.</summary>
    /// <param name="units">The unit ids: text, or values that are turned into text.</param>
    /// <param name="periods">The periods: numbers, dates, or text such as "1990Q1".</param>
    /// <param name="columns">The numeric columns by name. A missing value is NaN.</param>
    /// <param name="categories">Columns of text by name, for <c>C(x)</c>. A missing value is null or empty.</param>
    /// <param name="options">Its date order and missing values apply.</param>
    /// <exception cref="BadInputException">The lengths differ, a period cannot be placed in time, or a unit and period occur twice.</exception>
    public static PanelData FromArrays<TUnit, TPeriod>(
        IReadOnlyList<TUnit> units, IReadOnlyList<TPeriod> periods, IReadOnlyDictionary<string, double[]> columns, IReadOnlyDictionary<string, string[]>? categories = null, PanelReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(units);
        ArgumentNullException.ThrowIfNull(periods);
        ArgumentNullException.ThrowIfNull(columns);
        (string Name, Array Values)[] all = [.. columns.Select(column => (column.Key, (Array)column.Value)), .. categories?.Select(column => (column.Key, (Array)column.Value)) ?? []];
        foreach ((string name, int length) in all.Select(column => (column.Name, column.Values?.Length ?? 0)).Prepend(("periods", periods.Count)))
        {
            if (length != units.Count)
            {
                throw new BadInputException($"'{name}' has {Phrase.Count(length, "value")}, but there are {Phrase.Count(units.Count, "row")} of units. Give one value for each row.") { Column = name };
            }
        }

        var builder = new PanelBuilder(new RowOrigin(null, []), all.Select(column => column.Name), PanelReadOptions.Checked(options));
        for (int row = 0; row < units.Count; row++)
        {
            builder.StartRow(Labels.Trim(Labels.Of(units[row])), Labels.Trim(Labels.Of(periods[row])), row + 1);
            for (int column = 0; column < all.Length; column++)
            {
                if (all[column].Values is double[] numbers)
                {
                    builder[column].Add(numbers[row]);
                }
                else
                {
                    builder[column].Add(Labels.Trim(((string[])all[column].Values)[row]));
                }
            }
        }

        return builder.Build(new PanelHeading([.. all.Select(column => column.Name).Distinct()]));
    }

    /// <summary>A panel with a row for each record and a column for each public property or field. Null and F#'s None are missing values.</summary>
    /// <param name="records">The rows.</param>
    /// <param name="unit">The member that holds the unit id.</param>
    /// <param name="time">The member that holds the period.</param>
    /// <param name="options">Settles what the values leave open.</param>
    /// <exception cref="BadInputException">The records do not make a panel.</exception>
    public static PanelData FromRecords<TRecord>(IEnumerable<TRecord> records, string unit, string time, PanelReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(records);
        RecordMember[] members = RecordMember.Of(typeof(TRecord));
        return FromRows(members.Select(member => member.Name), records.Select(record => Array.ConvertAll(members, member => record is null ? null : member.Read(record))), new PanelRequest(unit, time, options));
    }

    /// <summary>A panel from the remaining rows of a query or a <see cref="DataTable"/>'s reader, which is left open.</summary>
    /// <param name="reader">The rows.</param>
    /// <param name="unit">The column of unit ids.</param>
    /// <param name="time">The column of periods.</param>
    /// <param name="options">Settles what the values leave open.</param>
    /// <exception cref="BadInputException">The rows do not make a panel.</exception>
    public static PanelData FromDataReader(IDataReader reader, string unit, string time, PanelReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(reader);
        IEnumerable<object?[]> Rows()
        {
            for (object[] row = new object[reader.FieldCount]; reader.Read();)
            {
                reader.GetValues(row);
                yield return row;
            }
        }

        return reader.IsClosed
            ? throw new BadInputException("The data reader is closed. Pass it before it is read or disposed.")
            : FromRows(Enumerable.Range(0, reader.FieldCount).Select(reader.GetName), Rows(), new PanelRequest(unit, time, options));
    }

    internal static PanelData FromRows(IEnumerable<string> names, IEnumerable<object?[]> rows, PanelRequest request)
    {
        using IEnumerator<object?[]> each = rows.GetEnumerator();
        return request.Read(new ObjectRows(new RowOrigin(null, []), each), [.. names]);
    }
}
