namespace SpatialPanel.Data;

/// <summary>Bounds on input, far above real use, so that a damaged file is refused before it exhausts memory.</summary>
internal static class PanelLimits
{
    public const int Columns = 120_000;
    public const int FieldLength = 4_000_000;
    public const int LabelLength = 1_000;
    public const int Periods = 1_000_000;
    public const int Cells = 1_000_000_000;

    /// <summary>How far down a header is looked for.</summary>
    public const int TitleRows = 200;

    private const int SparsestFill = 20;
    private const long SmallGrid = 5_000_000;

    /// <summary>Checks the grid of units by periods that the rows are to be laid on.</summary>
    public static void RequireGrid(RowOrigin origin, int units, int periods, int columns, int rows)
    {
        long cells = (long)units * periods;
        string shape = $"{origin.Name} has {Phrase.Count(units, "unit")} and {Phrase.Count(periods, "period")}";
        if (cells > (long)SparsestFill * rows && cells * (columns + 1) > SmallGrid)
        {
            throw new BadInputException($"{shape} but only {Phrase.Count(rows, "row")}, under one in {SparsestFill} of the pairs. Check that the unit and time columns are the right ones.") { File = origin.File };
        }

        if (cells > Cells || !FitInMemory((double)cells * columns))
        {
            throw new BadInputException($"{shape} in {Phrase.Count(columns, "column")}, which is too large to hold. Leave out columns or periods.") { File = origin.File };
        }
    }

    public static bool FitInMemory(double numbers) => numbers < SmallGrid || numbers * sizeof(double) < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
