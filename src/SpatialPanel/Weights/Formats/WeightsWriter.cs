using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Writes GAL, GWT and Matrix Market files. Numbers take the shortest form that reads back exactly.</summary>
internal static class WeightsWriter
{
    public static void Write(SpatialWeights w, string path, WeightsFormat format)
    {
        Action<SpatialWeights, TextWriter> write = format switch
        {
            WeightsFormat.Gal => WriteGal,
            WeightsFormat.Gwt or WeightsFormat.Kwt => WriteGwt,
            WeightsFormat.MatrixMarket => WriteMatrixMarket,
            _ => throw new BadInputException($"Cannot write {path}: weights are written as GAL, GWT, KWT or Matrix Market. End the name in .gal, .gwt, .kwt or .mtx.") { File = path },
        };
        if (format == WeightsFormat.Gal && (w.Matrix.Values.AsSpan().ContainsAnyExcept(1) || w.Origin.LooksLikeDistances))
        {
            throw new BadInputException($"Cannot write {path}: GAL holds no values, and these weights are not all one. Write .gwt or .mtx, or use Binarize() or --distances binary first.") { File = path };
        }

        if (w.Units.FirstOrDefault(id => id.Length > WeightsLimits.FieldLength || id.Any(char.IsControl)) is { } odd)
        {
            throw new BadInputException($"Cannot write {path}: the id '{Labels.Clip(odd)}' would not read back, as it is too long or has a control character. Rename it with WithIds(ids).") { File = path, Unit = odd };
        }

        AtomicFile.WriteText(path, text => write(w, text));
    }

    private static void WriteGal(SpatialWeights w, TextWriter text)
    {
        string[] ids = [.. w.Units.Select(Quoted)];
        text.WriteLine($"0 {UnitNames.Text(ids.Length)} {LinkFormats.WeightsLayer} id");
        for (int i = 0; i < ids.Length; i++)
        {
            text.WriteLine($"{ids[i]} {UnitNames.Text(w.Matrix.ColumnsOf(i).Length)}");
            text.WriteLine(string.Join(' ', Array.ConvertAll(w.Matrix.ColumnsOf(i).ToArray(), j => ids[j])));
        }
    }

    private static void WriteGwt(SpatialWeights w, TextWriter text)
    {
        string[] ids = [.. w.Units.Select(Quoted)];
        CsrMatrix listed = WithMarks(w.WithZeroDistances());
        text.WriteLine($"0 {UnitNames.Text(ids.Length)} {(w.Origin.LooksLikeDistances ? LinkFormats.DistancesLayer : LinkFormats.WeightsLayer)} id");
        for (int i = 0; i < ids.Length; i++)
        {
            for (int k = listed.Starts[i]; k < listed.Starts[i + 1]; k++)
            {
                text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{ids[i]} {ids[listed.Columns[k]]} {listed.Values[k]}"));
            }
        }
    }

    // A zero on the diagonal names an island, or shows that a short last row is whole.
    private static CsrMatrix WithMarks(CsrMatrix w)
    {
        CsrMatrix Mark(CsrMatrix a, IEnumerable<int> units) => SparseAlgebra.Add(1, a, 1, CsrMatrix.FromEntries(a.Size, units.Select(unit => (unit, unit, 0.0))));
        CsrMatrix named = Mark(w, Enumerable.Range(0, w.Size).Where(unit => w.ColumnsOf(unit).IsEmpty));
        return Truncation.LastRowIsShort(named) ? Mark(named, [w.Size - 1]) : named;
    }

    private static void WriteMatrixMarket(SpatialWeights w, TextWriter text)
    {
        CsrMatrix listed = w.WithZeroDistances();
        text.WriteLine($"{MatrixMarketFormat.Banner} matrix coordinate real general");
        foreach (string id in w.HasIds ? w.Units : [])
        {
            text.WriteLine(MatrixMarketFormat.IdComment + id);
        }

        if (w.Origin.LooksLikeDistances)
        {
            text.WriteLine(MatrixMarketFormat.DistancesComment);
        }

        text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{listed.Size} {listed.Size} {listed.Count}"));
        foreach ((int row, int column, double value) in new SpatialWeights(w.UnitIds, listed).Entries())
        {
            text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{row + 1} {column + 1} {value}"));
        }
    }

    private static string Quoted(string id) => id[0] == '"' || id.Any(char.IsWhiteSpace) ? $"\"{id.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : id;
}
