using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel;

public sealed partial class SpatialWeights
{
    /// <summary>Reads a GAL or Matrix Market file, unscaled.</summary>
    public static SpatialWeights Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Where(line => !line.StartsWith('%')).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        if (path.EndsWith(".mtx", StringComparison.Ordinal))
        {
            int size = int.Parse(lines[0][0], CultureInfo.InvariantCulture);
            return new SpatialWeights(IdList.Numbered(size), CsrMatrix.FromEntries(size, lines.Skip(1).Select(line =>
                (int.Parse(line[0], CultureInfo.InvariantCulture) - 1, int.Parse(line[1], CultureInfo.InvariantCulture) - 1, double.Parse(line[2], CultureInfo.InvariantCulture)))));
        }

        string[][][] units = [.. lines.Skip(1).Chunk(2)];
        var ids = new IdList([.. units.Select(unit => unit[0][0])]);
        return new SpatialWeights(ids, CsrMatrix.FromEntries(ids.Count, units.SelectMany((unit, i) => unit[1].Select(id => (i, ids.IndexOf(id), 1.0)))));
    }
}
