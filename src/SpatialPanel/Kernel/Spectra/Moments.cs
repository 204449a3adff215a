namespace SpatialPanel.Kernel;

/// <summary>Traces and diagonals of the basis polynomials of W, by probes. Moment j is the same whatever the degree asked for.</summary>
internal static class Moments
{
    /// <summary>tr p_j(W) for j = 0..degree; also adds diag p_j(W) to the columns of <paramref name="diagonals"/> if given.</summary>
    public static double[] Compute(SpatialOperator w, Probes probes, int degree, Block? diagonals)
    {
        var traces = new double[degree + 1];
        double scale = 1 / w.BasisRadius;
        CsrMatrix? symmetric = w.Spectrum.Symmetrized;
        double[][]? byDegree = diagonals is null ? null : [.. traces.Select(_ => Memory.Zeroed<double>(w.Size))];
        foreach (ProbeBatch batch in probes.Batches())
        {
            Work.Report("Tabulating W", batch.First / (double)probes.Count);
            if (symmetric is null)
            {
                AddPowers(w.Matrix, scale, batch, traces, byDegree);
            }
            else
            {
                AddChebyshev(symmetric, scale, batch, traces, byDegree);
            }
        }

        // With T_0 = I and T_1 known, T_2j = 2 T_j T_j - T_0 and T_2j+1 = 2 T_j T_j+1 - T_1.
        traces[0] = w.Size;
        for (int j = 2; symmetric is not null && j <= degree; j++)
        {
            traces[j] = (2 * traces[j]) - traces[j % 2];
        }

        if (diagonals is not null)
        {
            Array.Fill(byDegree![0], 1);
            Work.For(w.Size, 4 * degree, (from, to) =>
            {
                for (int i = from; i < to; i++)
                {
                    Span<double> row = diagonals.Row(i);
                    for (int j = 0; j <= degree; j++)
                    {
                        row[j] = symmetric is null || j < 2 ? byDegree[j][i] : (2 * byDegree[j][i]) - row[j % 2];
                    }
                }
            });
        }

        return traces;
    }

    private static void AddPowers(CsrMatrix w, double scale, ProbeBatch batch, double[] traces, double[][]? diagonals)
    {
        using ScratchLease first = Block.Rent(w.Size, batch.Width, out Block odd), second = Block.Rent(w.Size, batch.Width, out Block even);
        Block power = batch.Vectors;
        for (int j = 1; j < traces.Length; j++)
        {
            power = w.Multiply(power, j % 2 == 1 ? odd : even, scale);
            traces[j] += batch.Trace(power);
            if (diagonals is not null)
            {
                batch.ReadDiagonal(power, diagonals[j]);
            }
        }
    }

    // For symmetric matrices diag(A B) is the row-wise inner product of A Z and B Z, which halves the products.
    private static void AddChebyshev(CsrMatrix s, double scale, ProbeBatch batch, double[] traces, double[][]? diagonals)
    {
        using ScratchLease first = Block.Rent(s.Size, batch.Width, out Block odd), second = Block.Rent(s.Size, batch.Width, out Block even);
        Block current = batch.Vectors;
        Block? previous = null;
        for (int j = 1; 2 * j <= traces.Length - 1; j++)
        {
            Block low = current, high = s.Multiply(current, j % 2 == 1 ? odd : even, (j == 1 ? 1 : 2) * scale, -1, previous);
            double[]? mixed = diagonals?[(2 * j) - 1], squared = diagonals?[2 * j];
            double[] sums = Work.Sum(s.Size, batch.Width + 4, 2, (from, to, sum) =>
            {
                for (int i = from; i < to; i++)
                {
                    double across = Spans.Dot(low.Row(i), high.Row(i)), own = Spans.Dot(high.Row(i), high.Row(i));
                    sum[0] += across;
                    sum[1] += own;
                    mixed?[i] += across;
                    squared?[i] += own;
                }
            });
            traces[(2 * j) - 1] += sums[0];
            traces[2 * j] += sums[1];
            (previous, current) = (low, high);
        }
    }
}
