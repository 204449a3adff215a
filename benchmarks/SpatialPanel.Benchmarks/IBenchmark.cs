namespace SpatialPanel.Benchmarks;

/// <summary>A named benchmark that prints Markdown tables. Every implementation in this assembly is found by itself.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    void Run(string[] arguments);
}

/// <summary>Work that is timed in a process of its own, so that peak memory is its own too.</summary>
internal interface IWorkload
{
    /// <summary>
    /// Builds fresh inputs of about this many units and returns the work to time, which returns a note for the table.
    /// W must be a new instance, so that none of its tables exist yet.
    /// </summary>
    Func<string> Prepare(int units, string[] variant);
}
