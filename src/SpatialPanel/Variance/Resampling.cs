using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>The statistics of the draws that succeeded, in the order drawn, and the count of those that had no solution.</summary>
internal sealed record Resamples<T>(IReadOnlyList<T> Values, int Failed);

/// <summary>Seeded, parallel resampling for any model. Draw k has its own random stream, so threads change nothing.</summary>
internal static class Resampling
{
    private const int BatchesPerReport = 32;

    /// <summary>Evaluates statistic(draw number, its stream). A draw fails by returning null or throwing <see cref="NoSolutionException"/>.</summary>
    public static Resamples<T> Run<T>(int draws, long seed, string stage, Func<int, RandomStream, T?> statistic)
        where T : class => RunInBatches<T>(draws, 1, seed, stage, (draw, streams) => [statistic(draw, streams[0])]);

    /// <summary>
    /// The same draws, for a statistic that is quicker on several at once: statistics(first draw's number, a stream for
    /// each draw). A <see cref="NoSolutionException"/> fails the whole batch.
    /// </summary>
    public static Resamples<T> RunInBatches<T>(int draws, int batchSize, long seed, string stage, Func<int, RandomStream[], T?[]> statistics)
        where T : class
    {
        var values = new T?[draws];
        int batches = ((draws - 1) / batchSize) + 1;
        for (int done = 0; done < batches && draws > 0; done += BatchesPerReport)
        {
            int firstBatch = done;
            Work.Report(stage, firstBatch / (double)batches);
            Work.Each(Math.Min(BatchesPerReport, batches - firstBatch), offset =>
            {
                int first = (firstBatch + offset) * batchSize, count = Math.Min(batchSize, draws - first);
                try
                {
                    statistics(first, [.. Enumerable.Range(first, count).Select(draw => new RandomStream(seed, draw))]).CopyTo(values, first);
                }
                catch (NoSolutionException)
                {
                    Array.Clear(values, first, count);
                }
            });
        }

        Work.Report(stage, 1);
        T[] succeeded = [.. values.OfType<T>()];
        return new Resamples<T>(succeeded, draws - succeeded.Length);
    }

    /// <summary>The quantile of sorted values, interpolated linearly at position (count - 1) * probability.</summary>
    public static double Quantile(double[] sorted, double probability) =>
        MathNet.Numerics.Statistics.SortedArrayStatistics.QuantileCustom(sorted, probability, MathNet.Numerics.Statistics.QuantileDefinition.R7);
}
