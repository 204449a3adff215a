namespace SpatialPanel.Kernel;

/// <summary>Small normal equations inside a search, where a singular trial is routine and must not cost an exception.</summary>
internal static class PositiveDefinite
{
    /// <summary>Overwrites b with A⁻¹b, and the symmetric A with its Cholesky factor. False if A is not positive definite.</summary>
    public static bool TrySolve(Span<double> a, Span<double> b)
    {
        int n = b.Length;
        for (int i = 0; i < n; i++)
        {
            Span<double> row = a.Slice(i * n, n);
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Spans.Dot(row[..j], a.Slice(j * n, j))) / a[(j * n) + j];
            }

            row[i] = Math.Sqrt(row[i] - Spans.Dot(row[..i], row[..i]));
            if (!(row[i] > 0))
            {
                return false;
            }

            b[i] = (b[i] - Spans.Dot(row[..i], b[..i])) / row[i];
        }

        for (int i = n - 1; i >= 0; i--)
        {
            b[i] /= a[(i * n) + i];
            Spans.AddScaled(-b[i], a.Slice(i * n, i), b[..i]);
        }

        return true;
    }
}
