using System.Runtime.ExceptionServices;

namespace SpatialPanel.Kernel;

/// <summary>
/// Threads, cancellation and progress of the running computation. Loops are cut into chunks that depend on their
/// size alone and sums add the chunks in order, so no result depends on the number of threads.
/// </summary>
internal static class Work
{
    private const long MinimumChunkCost = 150_000;
    private const int MaximumChunks = 64;

    private static readonly AsyncLocal<Settings?> Ambient = new();

    public static int Threads => Ambient.Value?.Threads ?? Environment.ProcessorCount;

    /// <summary>The scratch arrays of the running computation; null outside <see cref="Begin"/>.</summary>
    public static ScratchPool? Scratch => Ambient.Value?.Scratch;

    /// <summary>Starts a computation. One begun inside another keeps the outer limits, so a fit inside a parallel loop stays on its thread.</summary>
    public static Scope Begin(int? threads, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        Settings? outer = Ambient.Value;
        Ambient.Value = new Settings(
            Math.Min(threads ?? Threads, outer?.Threads ?? int.MaxValue),
            progress,
            new ScratchPool(),
            cancellation.CanBeCanceled ? cancellation : outer?.Cancellation ?? default);
        return new Scope(outer);
    }

    public static void ThrowIfCancelled() => Ambient.Value?.Cancellation.ThrowIfCancellationRequested();

    public static void Report(string stage, double fraction)
    {
        ThrowIfCancelled();
        Ambient.Value?.Progress?.Report(new FitProgress(stage, fraction));
    }

    /// <summary>Runs body(from, to) over 0..count; <paramref name="costPerItem"/> is a rough count of multiply-adds.</summary>
    public static void For(int count, long costPerItem, Action<int, int> body)
    {
        int chunks = ChunkCount(count, costPerItem);
        if (chunks == 1)
        {
            body(0, count);
            return;
        }

        Run(chunks, chunk => body(Boundary(count, chunks, chunk), Boundary(count, chunks, chunk + 1)));
    }

    /// <summary>Adds up <paramref name="length"/> sums over 0..count; body(from, to, sums) adds its items to zeroed sums.</summary>
    public static double[] Sum(int count, long costPerItem, int length, Action<int, int, double[]> body)
    {
        int chunks = Math.Min(ChunkCount(count, costPerItem), Math.Max(2, 4_000_000 / Math.Max(1, length)));
        var parts = new double[chunks][];
        Run(chunks, chunk =>
        {
            parts[chunk] = new double[length];
            body(Boundary(count, chunks, chunk), Boundary(count, chunks, chunk + 1), parts[chunk]);
        });
        for (int chunk = 1; chunk < chunks; chunk++)
        {
            System.Numerics.Tensors.TensorPrimitives.Add<double>(parts[0], parts[chunk], parts[0]);
        }

        return parts[0];
    }

    /// <summary>Runs independent jobs side by side, each on one thread and without progress of its own.</summary>
    public static void Each(int count, Action<int> job)
    {
        Settings? outer = Ambient.Value;
        var inner = new Settings(count == 1 ? Threads : 1, null, outer?.Scratch, outer?.Cancellation ?? default);
        Run(count, index =>
        {
            using var scope = new Scope(Ambient.Value);
            Ambient.Value = inner;
            job(index);
        });
    }

    private static int ChunkCount(int count, long costPerItem) =>
        (int)Math.Clamp(count * Math.Max(1, costPerItem) / MinimumChunkCost, 1, Math.Clamp(count, 1, MaximumChunks));

    private static int Boundary(int count, int chunks, int chunk) => (int)((long)count * chunk / chunks);

    private static void Run(int count, Action<int> job)
    {
        int threads = Math.Min(count, Threads);
        if (threads <= 1)
        {
            for (int index = 0; index < count; index++)
            {
                ThrowIfCancelled();
                job(index);
            }

            return;
        }

        // Jobs are taken in order and the lowest failure is rethrown: the one that a single thread would meet.
        int next = -1;
        var failures = new SortedDictionary<int, ExceptionDispatchInfo>();
        Parallel.For(0, threads, _ =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    ThrowIfCancelled();
                    job(index);
                }
                catch (Exception error)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                    {
                        failures[index] = ExceptionDispatchInfo.Capture(error);
                    }
                }
            }
        });
        failures.Values.FirstOrDefault()?.Throw();
    }

    internal readonly struct Scope(Settings? outer) : IDisposable
    {
        public void Dispose() => Ambient.Value = outer;
    }

    internal sealed record Settings(int Threads, IProgress<FitProgress>? Progress, ScratchPool? Scratch, CancellationToken Cancellation);
}
