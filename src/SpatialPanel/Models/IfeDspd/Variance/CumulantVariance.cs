using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Var S for identically distributed errors, with ã = 𝐌 a, Φ = 𝐌 C and δ = diag Φ:
/// ã_j'ã_k/σ² + tr(Φ_j Φ_k) + [κ3 (δ_j'ã_k + ã_j'δ_k) + κ4 δ_j'δ_k]/σ⁴. It takes the columns of 𝐌 a few at a time.
/// </summary>
internal sealed class CumulantVariance(Terms terms, Point point, Responses responses, FilteredProjection projection, bool errorsAsPrinted)
{
    private const int Width = 32;

    private readonly Block diagonals = new(terms.Units * terms.Periods, point.Count);
    private readonly Matrix<double> products = Matrix<double>.Build.Dense(point.Count, point.Count);
    private double cubes;
    private double fourthPowers;

    private int FirstTerm => point.Slopes.Count - terms.Count;

    public Matrix<double> Compute(Block[] residuals, Block[] directions)
    {
        for (int s = 0; s < terms.Periods; s++)
        {
            for (int first = 0; first < terms.Units; first += Width)
            {
                Work.Report("Standard errors", (s + (first / (double)terms.Units)) / terms.Periods);
                AddColumns(s, first, Math.Min(Width, terms.Units - first));
            }
        }

        // The column of σ² holds diag 𝐌 / (2σ²).
        double sigma2 = point.Sigma2, diagonalSquares = diagonals.Column(point.Slopes.Count).Sum(value => Math.Pow(2 * sigma2 * value, 2));
        var kappa = Cumulants.OfProjected(Block.Join(residuals).Data, sigma2, diagonalSquares, cubes, fourthPowers);
        Block a = Stack(projection.Apply(directions), point.Count);
        Matrix<double> skew = 2 * kappa.Third * Dense.Symmetrized(diagonals.Cross(a));
        return (a.Cross(a) / sigma2) + Dense.Symmetrized(products) + ((skew + (kappa.Fourth * diagonals.Cross(diagonals))) / (sigma2 * sigma2));
    }

    private void AddColumns(int period, int first, int width)
    {
        Block?[] unit = responses.Impulse(period, Block.Create(terms.Units, width, (i, j) => i == first + j ? 1 : 0));
        Block loadings = projection.Loadings(unit);
        Block[] series = projection.Remove(unit, loadings);
        Block m = Stack(series, width), ofVariance = m.Copy().Scale(0.5 / point.Sigma2);
        foreach (double entry in m.Data)
        {
            (cubes, fourthPowers) = (cubes + (entry * entry * entry), fourthPowers + (entry * entry * entry * entry));
        }

        void Record(int parameter, double[] values)
        {
            for (int c = 0; c < width; c++)
            {
                diagonals[(period * terms.Units) + first + c, parameter] = values[c];
            }
        }

        Block[] forward = [.. responses.Apply(unit).Select(image => image.All(block => block is null) ? new Block(m.Rows, width) : Stack(projection.Apply(image), width)), ofVariance];
        Block[] backward = [.. Enumerable.Range(0, terms.Count).Select(j => Stack(responses.ApplyTransposed(j, series), width)), ofVariance];
        for (int j = 0; j <= terms.Count; j++)
        {
            // The score of an error term has C = W3 B3⁻¹ 𝐌, which changes its diagonal but no trace.
            bool projectedTwice = !errorsAsPrinted && j >= terms.Lags.Count && j < terms.Count;
            Record(FirstTerm + j, projectedTwice ? backward[j].ColumnDots(m) : [.. Enumerable.Range(0, width).Select(c => forward[j][(period * terms.Units) + first + c, c])]);
            for (int k = 0; k <= terms.Count; k++)
            {
                products[FirstTerm + j, FirstTerm + k] += backward[j].Dot(forward[k]);
            }
        }

        // A factor's C = B3 (Ḟ ⊗ I)(F†'F†)⁻¹F†' has C 𝐌 = 0, so it enters through its diagonal alone.
        for (int c = 0; c < point.Factors.ColumnCount; c++)
        {
            for (int t = 0; t < terms.Periods; t++)
            {
                Record(point.FactorsAt + (c * terms.Periods) + t, series[t].ColumnDots(responses.Errors.Filter(t, loadings.Slice(c * width, width))));
            }
        }
    }

    private Block Stack(Block?[] series, int width)
    {
        var stacked = new Block(terms.Units * series.Length, width);
        for (int t = 0; t < series.Length; t++)
        {
            series[t]?.Data.CopyTo(stacked.Data, t * terms.Units * width);
        }

        return stacked;
    }
}
