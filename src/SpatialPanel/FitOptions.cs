using SpatialPanel.Kernel;

namespace SpatialPanel;

/// <summary>How a fit is computed and reported. What is estimated belongs to the model.</summary>
public sealed record FitOptions
{
    /// <summary>Exact or probed traces; by default whichever is quick.</summary>
    public Accuracy Accuracy { get; init; } = Accuracy.Auto;

    /// <summary>The coverage of intervals; 0.95 by default.</summary>
    public double ConfidenceLevel { get; init; } = 0.95;

    /// <summary>The seed of any resampling or simulation.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default every processor. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The bytes that a fit may use; by default what the process can have. A fit that would need more is refused at the start.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Checks the options and starts a computation under them.</summary>
    internal Work.Scope Begin(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        string? fault =
            ConfidenceLevel is not (> 0 and < 1) ? $"The confidence level must lie between 0 and 1, such as 0.95; it is {Phrase.Number(ConfidenceLevel)}."
            : Threads < 1 ? $"The number of threads must be at least 1; it is {Threads}."
            : !Enum.IsDefined(Accuracy) ? $"{Accuracy} is not an accuracy; use Auto, Exact or Probed."
            : null;
        cancellation.ThrowIfCancellationRequested();
        return fault is null ? Work.Begin(Threads, progress, cancellation) : throw new BadInputException(fault);
    }

    /// <summary>Refuses a job before it allocates, given an estimate of how many doubles it holds at its peak.</summary>
    internal void RequireMemory(double doubles, string advice)
    {
        const double Gibibyte = 1 << 30;
        double needed = doubles * sizeof(double), limit = MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > limit)
        {
            throw new BadInputException($"This fit needs about {Phrase.Number(needed / Gibibyte, 3)} GiB of memory, and {Phrase.Number(limit / Gibibyte, 3)} GiB are available. {advice}");
        }
    }
}
