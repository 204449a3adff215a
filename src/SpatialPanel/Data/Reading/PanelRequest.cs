namespace SpatialPanel.Data;

/// <summary>One reading of a panel: what the caller asked for, and the notes that it gathers.</summary>
internal sealed class PanelRequest
{
    public PanelRequest(string unit, string time, PanelReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(unit);
        ArgumentNullException.ThrowIfNull(time);
        (Unit, Time, Options) = (unit, time, PanelReadOptions.Checked(options));
    }

    public string Unit { get; }

    public string Time { get; }

    public PanelReadOptions Options { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The columns that the table must have.</summary>
    public string[] Keys => Options.Wide.Count > 0 ? [Unit] : [Unit, Time];

    /// <summary>Reads rows that hold their header, and perhaps titles and remarks.</summary>
    public PanelData Read(TableRows rows, TableHeader header, bool commaDelimited = false) => Read(new TableBody(rows, header, this), header.Names, commaDelimited);

    /// <summary>Reads rows that hold data alone.</summary>
    public PanelData Read(TableRows rows, IReadOnlyList<string> names, bool commaDelimited = false)
    {
        names = [.. names.Select(name => Labels.Composed(name.Trim()))];
        if (Options.Wide.Count > 0)
        {
            var wide = new WideRows(rows, names, this);
            (rows, names) = (wide, wide.Names);
        }

        return PanelBuilder.Read(rows, names, this, commaDelimited);
    }
}
