using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Signs of a lost end, for where a format's own counts cannot show it: a regular W that is irregular only in its last row.</summary>
internal static class Truncation
{
    // Fewer entries or rows than this may be regular by chance.
    private const int Evidence = 10;

    /// <summary>Whether the last row lacks links that the rest of the matrix implies. One that ends on the diagonal is whole.</summary>
    public static bool LastRowIsShort(CsrMatrix w)
    {
        int last = w.Size - 1, usual = w.ColumnsOf(0).Length;
        if (w.Find(last, last) == w.Count - 1)
        {
            return false;
        }

        if (last >= Evidence && w.ColumnsOf(last).Length < usual && Enumerable.Range(0, last).All(i => w.ColumnsOf(i).Length == usual) && OneWay(w).Any())
        {
            return true;
        }

        return w.Count >= 2 * Evidence && OneWay(w).Any() && OneWay(w).All(link => link.Column == last);
    }

    /// <summary>Refuses a file without a final line break whose last id or number seems to have lost characters.</summary>
    public static void CheckLastField(FieldReader fields, CsrMatrix w, EntryList entries)
    {
        if (!fields.EndedAbruptly || w.Count < Evidence)
        {
            return;
        }

        (int row, int column, double value) = entries.All[^1];
        bool Involved(int i, int j) => (i == row && j == column) || (j == row && w[j, i] == 0) || (i == column && j == row);
        bool MirroredElsewhere(int i) => w.ColumnsOf(i).ToArray().All(j => w[i, j] == w[j, i] || Involved(i, j));
        bool breaksSymmetry = value != w[column, row] && Enumerable.Range(0, w.Size).All(MirroredElsewhere);
        if (breaksSymmetry || BreaksRowSums(w, row))
        {
            throw fields.File.Truncated($"the last line has no line break, and alone keeps W from {(breaksSymmetry ? "being symmetric" : "having rows that sum to one")} (if it is right, add the line break)");
        }
    }

    private static bool BreaksRowSums(CsrMatrix w, int row)
    {
        double[] sums = w.RowSums();
        double noise = sums.Where((sum, i) => i != row && sum != 0).Select(sum => Math.Abs(sum - 1)).DefaultIfEmpty(1).Max();
        return noise < 1e-3 && w.Values.Any(value => value != 1) && 1 - sums[row] > Math.Max(1e-3, 10 * noise);
    }

    private static IEnumerable<(int Row, int Column)> OneWay(CsrMatrix w)
    {
        for (int i = 0; i < w.Size; i++)
        {
            for (int k = w.Starts[i]; k < w.Starts[i + 1]; k++)
            {
                if (w.Find(w.Columns[k], i) < 0)
                {
                    yield return (i, w.Columns[k]);
                }
            }
        }
    }
}
