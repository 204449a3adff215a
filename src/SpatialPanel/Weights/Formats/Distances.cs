using SpatialPanel.Kernel;

namespace SpatialPanel.Weights;

/// <summary>Tells the distances that GeoDa writes into GWT files from weights.</summary>
internal static class Distances
{
    private const double Rounding = 1e-3;
    private const int TrianglesTried = 100_000;

    /// <summary>
    /// True for positive values that vary, off the diagonal, in rows that do not sum to one, if some exceed one or if
    /// they obey the rules of a distance: the same both ways, and no side of a triangle longer than the other two.
    /// </summary>
    public static bool Resemble(SpatialWeights w)
    {
        double[] values = w.Matrix.Values;
        return values.Length > 0 && values.Min() > 0 && values.Min() < values.Max() && w.OwnNeighbours.Length == 0
            && !Array.TrueForAll(w.Matrix.RowSums(), sum => sum == 0 || Math.Abs(sum - 1) < 10 * Rounding)
            && (values.Max() > 1 || IsMetric(w.Matrix, w.Entries()));
    }

    /// <summary>Marks the values as undecided distances, and keeps the pairs that the file lists at zero.</summary>
    public static SpatialWeights Mark(SpatialWeights w, EntryList listed) => w.With(w.Origin with
    {
        LooksLikeDistances = true,
        ZeroDistances = listed.All.Length == w.Matrix.Count ? [] : [.. listed.All.ToArray().Where(link => link.Value == 0 && link.Row != link.Column).Select(link => (link.Row, link.Column))],
    });

    private static bool IsMetric(CsrMatrix d, IEnumerable<(int Row, int Column, double Value)> links)
    {
        int tried = 0, triangles = 0;
        foreach ((int i, int j, double side) in links.TakeWhile(_ => tried < TrianglesTried))
        {
            if (d[j, i] > 0 && Math.Abs(d[j, i] - side) > Rounding * side)
            {
                return false;
            }

            foreach (int k in d.ColumnsOf(j))
            {
                tried++;
                triangles += d[i, k] > 0 ? 1 : 0;
                if (d[i, k] > (side + d[j, k]) * (1 + Rounding))
                {
                    return false;
                }
            }
        }

        return triangles > 0;
    }
}
