using System.Diagnostics;
using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>
/// A simulator and the methods to try on it. A replication depends on the seed and its own number alone, so ranges can be
/// run on different machines and merged into exactly the result of one run.
/// </summary>
/// <param name="Name">The title of the results.</param>
/// <param name="Simulator">The data generating process.</param>
public sealed record MonteCarloStudy(string Name, PanelSimulator Simulator)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(20);

    /// <summary>By default, the fit of the correctly specified model.</summary>
    public IReadOnlyList<MonteCarloMethod> Methods { get; init; } = [MonteCarloMethod.Fit("default")];

    /// <summary>The options of every fit. Its seed is the study's, and its threads are shared between replications.</summary>
    public FitOptions Options { get; init; } = new();

    /// <summary>Runs the replications numbered from <paramref name="first"/> up to, but not including, <paramref name="end"/>.</summary>
    /// <param name="first">The first number, from 0.</param>
    /// <param name="end">One more than the last.</param>
    /// <param name="checkpoint">A file in which results are saved as they come. Replications that it already holds are not run again.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the run, after saving what is finished.</param>
    /// <exception cref="BadInputException">The range or the methods are unusable, or the checkpoint belongs to another study.</exception>
    public MonteCarloResult Run(int first, int end, string? checkpoint = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        RequireRunnable(first, end);
        using Work.Scope scope = Options.Begin(progress, cancellation);
        StudyIdentity identity = Identify();
        Dictionary<int, Replication> done = Resume(identity, checkpoint);
        int[] wanted = [.. Enumerable.Range(first, end - first)];
        var sinceSave = Stopwatch.StartNew();
        try
        {
            foreach (int[] batch in wanted.Where(number => !done.ContainsKey(number)).Chunk(8 * Work.Threads))
            {
                Work.Report(Name, (batch[0] - first) / (double)wanted.Length);
                Work.Each(batch.Length, index =>
                {
                    Replication replication = Replicate(batch[index]);
                    lock (done)
                    {
                        done[replication.Number] = replication;
                    }
                });
                if (checkpoint is not null && sinceSave.Elapsed > SaveInterval)
                {
                    MonteCarloFile.Write(checkpoint, identity, done.Values);
                    sinceSave.Restart();
                }
            }
        }
        finally
        {
            if (checkpoint is not null && done.Count > 0)
            {
                MonteCarloFile.Write(checkpoint, identity, done.Values);
            }
        }

        return new MonteCarloResult(identity, wanted.Select(number => done[number]));
    }

    private static Dictionary<int, Replication> Resume(StudyIdentity identity, string? checkpoint)
    {
        if (!File.Exists(checkpoint))
        {
            return [];
        }

        (StudyIdentity saved, IReadOnlyList<Replication> replications) = MonteCarloFile.Read(checkpoint);
        return saved.DifferenceFrom(identity) is { } difference
            ? throw new BadInputException($"{checkpoint} holds another study: the two differ in their {difference}. Give this one a file of its own.") { File = checkpoint }
            : replications.ToDictionary(replication => replication.Number);
    }

    private void RequireRunnable(int first, int end)
    {
        if (first < 0 || end <= first)
        {
            throw new BadInputException($"The replications {first}:{end} are not a range. They are numbered from 0 and the end is not included, as in 0:500.");
        }

        if (Methods.Count == 0 || Methods.DistinctBy(method => method.Name).Count() < Methods.Count)
        {
            throw new BadInputException("A study needs at least one method, each with a name of its own.");
        }
    }

    private Replication Replicate(int number)
    {
        var random = new RandomStream(Options.Seed, number);
        SimulatedPanel panel = Simulator.Simulate((long)random.Bits());
        FitOptions options = Options with { Seed = (long)random.Bits() };
        return new Replication(number, [.. Methods.Select(method =>
        {
            try
            {
                return MethodOutcome.Pool([.. method.Measure(panel, options)]);
            }
            catch (SpatialPanelException failure)
            {
                return new MethodOutcome(failure.Message, [], []);
            }
        })]);
    }

    // The size of one drawn panel's columns tells designs apart; six digits leave room for another machine's rounding.
    private StudyIdentity Identify()
    {
        SimulatedPanel panel = Simulator.Simulate(0);
        IEnumerable<double> sizes = panel.Data.Columns.Select(column => panel.Data[column].Cells.Where(double.IsFinite).Sum(Math.Abs)).Append(panel.Truth.Values.Sum(Math.Abs));
        string fingerprint = $"{panel.Model.GetType().Name} {string.Join(' ', sizes.Select(size => size.ToString("G6", CultureInfo.InvariantCulture)))}";
        return new StudyIdentity(Name, Options.Seed, Options.ConfidenceLevel, Options.Accuracy.ToString(), [.. Methods.Select(method => method.Name)], fingerprint);
    }
}
