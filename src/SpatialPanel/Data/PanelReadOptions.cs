namespace SpatialPanel;

/// <summary>How to read a date such as 01/02/2020.</summary>
public enum DateOrder
{
    /// <summary>Whichever order fits every date. If both do and the choice matters, the dates are refused.</summary>
    Auto,

    /// <summary>The first of February.</summary>
    DayFirst,

    /// <summary>The second of January.</summary>
    MonthFirst,
}

/// <summary>Settles what a table leaves open. The defaults detect what can be detected, and refuse to guess the rest.</summary>
public sealed record PanelReadOptions
{
    /// <summary>What separates the fields of a text file; a space stands for any run of spaces. By default it is found from the header.</summary>
    public char? Delimiter { get; init; }

    /// <summary>'.' or ','; the other may separate thousands. By default it is found from the numbers.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of text that is not Unicode, such as "windows-1250". The default is windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The header's line or sheet row, from 1. By default it is the one that names the unit and time columns.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The last line or sheet row of the data, for a table with totals below it.</summary>
    public int? LastLine { get; init; }

    /// <summary>Whether the day or the month comes first in dates.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>More spellings of a missing value, such as "-999", for every column but the unit and time columns.</summary>
    public IReadOnlyList<string> MissingValues { get; init; } = [];

    /// <summary>
    /// For a table with one row a unit: the variables that have a column for each period, such as "gsp" for gsp1970 and
    /// gsp1971. If the columns are named by periods alone, the name to give their values.
    /// </summary>
    public IReadOnlyList<string> Wide { get; init; } = [];

    /// <summary>The sheet of a workbook. By default it is the only one that has the unit and time columns.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the labelled variables of a Stata file are read as their labels instead of their codes.</summary>
    public bool ValueLabels { get; init; }

    internal static PanelReadOptions Checked(PanelReadOptions? options)
    {
        options ??= new PanelReadOptions();
        string? fault = options switch
        {
            { Delimiter: not (null or '\t' or (>= ' ' and <= '~' and not '"')) } => "The delimiter must be a tab or a printable ASCII character other than a quote.",
            { DecimalMark: not (null or '.' or ',') } => "The decimal mark must be '.' or ','.",
            { HeaderLine: < 1 } or { LastLine: < 1 } => "Lines are counted from 1.",
            _ when !Enum.IsDefined(options.DateOrder) => $"{options.DateOrder} is not a date order.",
            _ when options.MissingValues?.Contains(null) != false => "MissingValues must not be or hold null.",
            _ when options.Wide?.Any(string.IsNullOrWhiteSpace) != false => "Each variable of the wide layout needs a name.",
            _ => null,
        };
        return fault is null ? options : throw new BadInputException(fault);
    }
}
