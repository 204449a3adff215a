using System.Runtime.InteropServices;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>The entries of a file, with the line of each. An entry that is given twice is refused, not added up.</summary>
internal sealed class EntryList(WeightsFile file)
{
    private readonly List<(int Row, int Column, double Value)> entries = [];

    // Where each line's entries begin.
    private readonly List<(int First, int Line)> lines = [];

    public Span<(int Row, int Column, double Value)> All => CollectionsMarshal.AsSpan(entries);

    /// <summary><paramref name="line"/> is 0 in a binary file.</summary>
    public void Add(int row, int column, double value, int line)
    {
        if (entries.Count == entries.Capacity)
        {
            WeightsLimits.Require(1, entries.Count + 1.0, $"Use sparser weights than those of {file.Path}.");
        }

        if (lines.Count == 0 || lines[^1].Line != line)
        {
            lines.Add((entries.Count, line));
        }

        entries.Add((row, column, value));
    }

    public long? LineOf(int entry) => lines.FindLast(line => line.First <= entry).Line is > 0 and int number ? number : null;

    /// <summary>The position of the first entry that fits, or -1.</summary>
    public int Find(Predicate<(int Row, int Column, double Value)> fits) => entries.FindIndex(fits);

    public CsrMatrix ToMatrix(IReadOnlyList<string> ids)
    {
        CsrMatrix matrix = SparseAlgebra.Assemble(ids.Count, All);
        if (matrix.Count < entries.Count)
        {
            var seen = new bool[matrix.Count];
            int again = Find(entry => Interlocked.Exchange(ref seen[matrix.Find(entry.Row, entry.Column)], true));
            (int row, int column, _) = entries[again];
            throw file.Error($"the link from {ids[row]} to {ids[column]} is given a second time. Give each link once, with its whole weight.", LineOf(again), ids[row]);
        }

        return matrix.Values.Contains(0) ? CsrMatrix.FromEntries(ids.Count, entries.Where(entry => entry.Value != 0)) : matrix;
    }
}
