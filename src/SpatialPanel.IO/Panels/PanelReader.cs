using Microsoft.Data.Analysis;
using SpatialPanel.Data;
using SpatialPanel.IO.Panels;

namespace SpatialPanel.IO;

/// <summary>Panels from Excel workbooks, Stata files and data frames.</summary>
public static class PanelReader
{
    /// <summary>Reads a file by its extension: .xlsx, .xlsm, .xlsb and .xls as Excel, .dta as Stata, and any other as delimited text.</summary>
    /// <param name="path">The file.</param>
    /// <param name="unit">The column of unit ids.</param>
    /// <param name="time">The column of periods; in a wide layout, the name to give it.</param>
    /// <param name="options">Settles what the file leaves open.</param>
    /// <exception cref="BadInputException">The file cannot be read as a panel.</exception>
    public static PanelData Read(string path, string unit, string time, PanelReadOptions? options = null) => Path.GetExtension(path)?.ToUpperInvariant() switch
    {
        ".XLSX" or ".XLSM" or ".XLSB" or ".XLS" => ReadExcel(path, unit, time, options),
        ".DTA" => ReadStata(path, unit, time, options),
        _ => PanelData.ReadCsv(path, unit, time, options),
    };

    /// <summary>Reads a sheet of an Excel workbook. A formula gives the value that was last saved with it.</summary>
    /// <inheritdoc cref="Read"/>
    public static PanelData ReadExcel(string path, string unit, string time, PanelReadOptions? options = null)
    {
        var request = new PanelRequest(unit, time, options);
        return TextFile.ReadBytes(path, stream => ExcelPanel.Read(stream, path, request));
    }

    /// <summary>Reads a Stata data file of format 110 to 119, as Stata 7 and later, R and pandas write them.</summary>
    /// <inheritdoc cref="Read"/>
    public static PanelData ReadStata(string path, string unit, string time, PanelReadOptions? options = null)
    {
        var request = new PanelRequest(unit, time, options);
        return TextFile.ReadBytes(path, stream => StataRows.Read(stream, path, request));
    }

    /// <summary>A panel with a copy of a data frame's values. A null is a missing value.</summary>
    /// <param name="frame">The rows.</param>
    /// <param name="unit">The column of unit ids.</param>
    /// <param name="time">The column of periods; in a wide layout, the name to give it.</param>
    /// <param name="options">Settles what the values leave open.</param>
    /// <exception cref="BadInputException">The rows do not make a panel.</exception>
    public static PanelData FromDataFrame(DataFrame frame, string unit, string time, PanelReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(frame);
        return PanelData.FromRows(frame.Columns.Select(column => column.Name), frame.Rows.Select(row => row.ToArray<object?>()), new PanelRequest(unit, time, options));
    }
}
