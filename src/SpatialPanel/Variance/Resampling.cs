using SpatialPanel.Kernel;

namespace SpatialPanel.Variance;

/// <summary>The statistics of the draws that succeeded, in the order drawn, and the count of those that had no solution.</summary>
internal sealed record Resamples<T>(IReadOnlyList<T> Values, int Failed);

/// <summary>Seeded, parallel resampling for any model. Draw k has its own random stream, so threads change nothing.</summary>
internal static class Resampling
{
    private const int DrawsPerReport = 32;

    /// <summary>Evaluates statistic(draw number, its stream). A draw fails by returning null or throwing <see cref="NoSolutionException"/>.</summary>
    public static Resamples<T> Run<T>(int draws, long seed, string stage, Func<int, RandomStream, T?> statistic)
        where T : class
    {
        var values = new T?[draws];
        for (int done = 0; done < draws; done += DrawsPerReport)
        {
            int first = done;
            Work.Report(stage, first / (double)draws);
            Work.Each(Math.Min(DrawsPerReport, draws - first), offset =>
            {
                try
                {
                    values[first + offset] = statistic(first + offset, new RandomStream(seed, first + offset));
                }
                catch (NoSolutionException)
                {
                    values[first + offset] = null;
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
