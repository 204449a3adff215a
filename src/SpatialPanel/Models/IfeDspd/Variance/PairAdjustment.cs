using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Υ_jk = Σ_{i≠i'} h_i h_i' tr(Φ_j[i,i'] Φ_k[i',i]), equation (3.25): the covariance between different units' terms. With
/// Φ_j = Σ_slot (M P_slot) ⊗ C_j,slot it splits into traces over time and sums over pairs of units.
/// </summary>
/// <param name="terms">The terms.</param>
/// <param name="moments">Their operators at the estimate.</param>
/// <param name="probes">The probes.</param>
/// <param name="variances">h; null if all are one.</param>
/// <param name="lessTranspose">Whether a lag term has C_j - C_j' in place of C_j, as in (4.16).</param>
internal sealed class PairAdjustment(Terms terms, ResponseMoments moments, Probes probes, double[]? variances, bool lessTranspose)
{
    private const int EntriesAtOnce = 256;

    private readonly TimeSlots slots = terms.Slots;
    private readonly double[]? deviations = variances?.Select(Math.Sqrt).ToArray();

    public Matrix<double> Compute(Matrix<double> m)
    {
        Block same = slots.PairWeights(m, secondTransposed: false);
        if (variances is null && moments.Spectral?.OffDiagonalProducts() is { } products)
        {
            return Matrix<double>.Build.Dense(terms.Count, terms.Count, (j, k) => Enumerable.Range(0, slots.Count)
                .Sum(slot => Spans.Dot(same.Row(slot), products.Row((j * slots.Count) + slot).Slice(k * slots.Count, slots.Count))));
        }

        Block? opposite = lessTranspose ? slots.PairWeights(m, secondTransposed: true) : null;
        Matrix<double> total = Matrix<double>.Build.Dense(terms.Count, terms.Count);
        foreach (ProbeBatch batch in probes.Batches(Responses.BatchWidth(terms)))
        {
            Work.Report("Standard errors", batch.First / (double)probes.Count);
            total += Share(batch, same, opposite);
        }

        return Dense.Symmetrized(total);
    }

    private Matrix<double> Share(ProbeBatch batch, Block same, Block? opposite)
    {
        Block z = deviations is null ? batch.Vectors : batch.Vectors.Copy().ScaleRows(deviations);
        Responses responses = moments.OnProbes;
        Block?[][] forward = [.. terms.All.Select(_ => new Block?[slots.Count])], backward = [.. terms.All.Select(_ => new Block?[slots.Count])];
        foreach (int s in slots.Sources)
        {
            Block?[][] images = responses.Apply(responses.Impulse(s, z));
            for (int j = 0; j < terms.Count; j++)
            {
                for (int t = s; t < terms.Periods; t++)
                {
                    forward[j][slots.Of(t, s)] = OffDiagonal(images[j][t], batch);
                }
            }
        }

        foreach (int t in slots.Sinks)
        {
            for (int j = 0; j < terms.Count; j++)
            {
                Block?[] images = responses.ApplyTransposed(j, responses.Impulse(t, z));
                for (int s = 0; s <= t; s++)
                {
                    backward[j][slots.Of(t, s)] = OffDiagonal(images[s], batch);
                }
            }
        }

        // tr(A B) = Σ (A'z)·(B z). Transposing a factor swaps its forward and backward images.
        Matrix<double> share = Pairs(backward, forward, same, z.Data.Length);
        if (opposite is null)
        {
            return share;
        }

        int lags = terms.Lags.Count;
        Matrix<double> columns = Pairs(forward, forward, opposite, z.Data.Length), rows = Pairs(backward, backward, opposite, z.Data.Length);
        return share.MapIndexed((j, k, value) => value - (j < lags ? columns[j, k] : 0) - (k < lags ? rows[j, k] : 0) + (j < lags && k < lags ? share[k, j] : 0), Zeros.Include);
    }

    // Weights the rows by √h and drops each unit's own entry.
    private Block? OffDiagonal(Block? image, ProbeBatch batch)
    {
        for (int i = 0; i < image?.Rows; i++)
        {
            if (batch.ColumnOf(i) is >= 0 and int column)
            {
                image[i, column] = 0;
            }
        }

        return deviations is null ? image : image?.ScaleRows(deviations);
    }

    // Σ_pq weights_pq left_jp · right_kq, a few entries at a time so that the images stay in cache.
    private Matrix<double> Pairs(Block?[][] left, Block?[][] right, Block weights, int entries)
    {
        int count = terms.Count;
        double[] sums = Work.Sum((entries + EntriesAtOnce - 1) / EntriesAtOnce, (long)EntriesAtOnce * count * weights.Data.Length, count * count, (from, to, sum) =>
        {
            var mixed = new Block(slots.Count, EntriesAtOnce);
            for (int first = from * EntriesAtOnce; first < to * EntriesAtOnce; first += EntriesAtOnce)
            {
                int length = Math.Min(EntriesAtOnce, entries - first);
                for (int k = 0; k < count; k++)
                {
                    Array.Clear(mixed.Data);
                    for (int q = 0; q < slots.Count; q++)
                    {
                        for (int p = 0; p < slots.Count && right[k][q] is { } image; p++)
                        {
                            Spans.AddScaled(weights[p, q], image.Data.AsSpan(first, length), mixed.Row(p));
                        }
                    }

                    for (int b = 0; b < count * slots.Count; b++)
                    {
                        (int j, int p) = Math.DivRem(b, slots.Count);
                        sum[(k * count) + j] += left[j][p] is { } image ? Spans.Dot(image.Data.AsSpan(first, length), mixed.Row(p)) : 0;
                    }
                }
            }
        });
        return Matrix<double>.Build.Dense(count, count, sums);
    }
}
