using SpatialPanel.Data;
using Sylvan.Data.Csv;

namespace SpatialPanel;

public sealed partial class PanelData
{
    /// <summary>Reads a file with a header and one row for each unit and period.</summary>
    /// <param name="path">The file.</param>
    /// <param name="unit">The column of unit ids.</param>
    /// <param name="time">The column of periods.</param>
    /// <exception cref="BadInputException">The file cannot be read as a panel.</exception>
    public static PanelData ReadCsv(string path, string unit, string time)
    {
        try
        {
            using CsvDataReader reader = CsvDataReader.Create(path);
            string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
            int Find(string name) => Array.IndexOf(names, name) is >= 0 and int at
                ? at
                : throw new BadInputException($"{path} has no column '{name}'. Its columns are {Phrase.List(names, 20)}.") { File = path, Column = name };
            int unitAt = Find(unit), timeAt = Find(time);
            var builder = new PanelBuilder(path, names);
            while (reader.Read())
            {
                builder.StartRow(reader.GetString(unitAt), reader.GetString(timeAt), reader.RowNumber + 1);
                for (int column = 0; column < names.Length; column++)
                {
                    builder.Add(column, reader.GetString(column));
                }
            }

            return builder.Build();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CsvFormatException)
        {
            throw new BadInputException($"{path} cannot be read: {error.Message}", error) { File = path };
        }
    }
}
