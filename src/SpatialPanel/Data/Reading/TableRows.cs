namespace SpatialPanel.Data;

/// <summary>The rows of a table, read once from the top. Every source of panels is one of these.</summary>
/// <param name="origin">Names the source in messages.</param>
internal abstract class TableRows(RowOrigin origin)
{
    public RowOrigin Origin { get; } = origin;

    /// <summary>The current row's line or number, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of fields in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>Once all is read: whether the text stopped in the middle of a line.</summary>
    public virtual bool EndsAbruptly => false;

    public abstract bool Read();

    /// <summary>A field as trimmed text; empty if it is missing.</summary>
    public abstract ReadOnlySpan<char> Text(int field);

    /// <summary>The field's value if the source itself stores it as a number.</summary>
    public virtual bool TryNumber(int field, out double value)
    {
        value = 0;
        return false;
    }

    /// <summary>A copy of the current row.</summary>
    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(field => Labels.Composed(Text(field).ToString()))];

    public BadInputException Error(string fault) => Origin.Error(Line, fault);
}

/// <summary>Rows of .NET values: numbers, text, dates, and null for a missing value.</summary>
internal sealed class ObjectRows(RowOrigin origin, IEnumerator<object?[]> rows) : TableRows(origin)
{
    private object?[] row = [];

    public override bool Read()
    {
        if (!rows.MoveNext())
        {
            return false;
        }

        (row, Count, Line) = (rows.Current, rows.Current.Length, Line + 1);
        return true;
    }

    public override ReadOnlySpan<char> Text(int field) => Labels.Trim(Labels.Of(row[field]));

    public override bool TryNumber(int field, out double value)
    {
        bool isNumber = row[field] is double or float or decimal or int or long or short or sbyte or byte or uint or ulong or ushort or bool;
        value = isNumber ? Convert.ToDouble(row[field], System.Globalization.CultureInfo.InvariantCulture) : 0;
        return isNumber;
    }
}
