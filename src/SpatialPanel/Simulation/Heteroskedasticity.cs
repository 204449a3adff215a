using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// How a simulated unit's error variance depends on g, one plus its number of neighbours: the size of its group. Groups are small
/// or large against the mean size of a group. The variances are scaled to average one.
/// </summary>
public enum Heteroskedasticity
{
    /// <summary>Equal variances.</summary>
    None,

    /// <summary>g in small groups and 1/g² in large ones: H-I of Li and Yang (2020), and R1 of Xu (2020).</summary>
    HighInSmallGroups,

    /// <summary>1/g² in small groups and g in large ones: H-II of Li and Yang (2020).</summary>
    HighInLargeGroups,

    /// <summary>g in every group.</summary>
    ProportionalToGroupSize,

    /// <summary>Uniform between 0.2 and 1.8, whatever g is.</summary>
    Random,
}

/// <summary>Each unit's error standard deviation under a <see cref="Heteroskedasticity"/>.</summary>
internal static class ErrorDeviations
{
    // The papers differ on the side to which a group of exactly the mean size belongs; rounding must not decide it.
    private const double Tie = 1e-9;

    public static double[] Draw(Heteroskedasticity kind, CsrMatrix links, bool meanSizeIsSmall, RandomStream random)
    {
        double[] sizes = [.. Enumerable.Range(0, links.Size).Select(i => 1.0 + links.ColumnsOf(i).Length)];

        // Each unit counts as its share of a group.
        double largestSmall = (meanSizeIsSmall ? 1 + Tie : 1 - Tie) / sizes.Average(size => 1 / size);
        double[] variances = Array.ConvertAll(sizes, size => kind switch
        {
            Heteroskedasticity.None => 1,
            Heteroskedasticity.ProportionalToGroupSize => size,
            Heteroskedasticity.Random => random.Uniform(0.2, 1.8),
            _ => (size <= largestSmall) == (kind == Heteroskedasticity.HighInSmallGroups) ? size : 1 / (size * size),
        });
        double mean = variances.Average();
        return Array.ConvertAll(variances, variance => Math.Sqrt(variance / mean));
    }
}
