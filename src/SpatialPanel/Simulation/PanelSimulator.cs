using SpatialPanel.Kernel;

namespace SpatialPanel.Simulation;

/// <summary>The distribution of simulated errors, always standardised to mean 0 and variance 1.</summary>
public enum ErrorLaw
{
    /// <summary>Normal.</summary>
    Normal,

    /// <summary>Heavy-tailed: nine tenths N(0, 1) and one tenth with standard deviation 4.</summary>
    Mixture,

    /// <summary>Skewed: chi-square with 3 degrees of freedom.</summary>
    ChiSquare,
}

/// <summary>A data generating process. Each model has one, whose defaults are its paper's design.</summary>
public abstract record PanelSimulator
{
    private protected PanelSimulator()
    {
    }

    /// <summary>The distribution of the errors.</summary>
    public ErrorLaw Errors { get; init; } = ErrorLaw.Normal;

    /// <summary>Draws a panel. The same seed gives the same panel.</summary>
    /// <exception cref="BadInputException">The design is not a valid process.</exception>
    public SimulatedPanel Simulate(long seed)
    {
        using Work.Scope scope = Work.Begin(null, null, default);
        string? fault = Phrase.Undefined(Errors, "a law of the errors") ?? Fault();
        return fault is null ? Draw(new RandomStream(seed)) : throw new BadInputException(fault);
    }

    /// <summary>(I - λW)⁻¹, for about this many vectors in all.</summary>
    private protected static IBlockSolver Inverse(SpatialOperator w, double lambda, long columns) => w.Spectrum.Admits(lambda)
        ? w.Inverse(lambda, columns)
        : throw new BadInputException($"A spatial parameter of {Phrase.Number(lambda)} lies outside the range in which I - λW can be inverted. Choose a smaller one, or standardise the weights.");

    /// <summary>The response, unless it has overflowed.</summary>
    private protected static Block Finite(Block y) => Array.TrueForAll(y.Data, double.IsFinite)
        ? y
        : throw new BadInputException("The simulated process explodes. Use smaller lag coefficients or fewer periods.");

    /// <summary>The true parameters, without those of the terms that are left out.</summary>
    private protected static IEnumerable<(string Name, double Value)> Present(IEnumerable<(string Name, double? Value)> truth) =>
        truth.Where(entry => entry.Value is not null).Select(entry => (entry.Name, entry.Value!.Value));

    /// <summary>What makes the design invalid, and the way out; null if nothing does.</summary>
    private protected abstract string? Fault();

    private protected abstract SimulatedPanel Draw(RandomStream random);

    private protected double DrawError(RandomStream random) => Errors switch
    {
        ErrorLaw.Mixture => (random.Uniform() < 0.1 ? 4 : 1) * random.Normal() / Math.Sqrt(2.5),
        ErrorLaw.ChiSquare => (Math.Pow(random.Normal(), 2) + Math.Pow(random.Normal(), 2) + Math.Pow(random.Normal(), 2) - 3) / Math.Sqrt(6),
        _ => random.Normal(),
    };
}

/// <summary>A simulated panel with what is true of it.</summary>
public sealed class SimulatedPanel
{
    internal SimulatedPanel(PanelData data, PanelModel model, IEnumerable<(string Name, double Value)> truth)
    {
        (Data, Model) = (data, model);
        Truth = Keyed.Of(truth, "parameter");
    }

    /// <summary>The data.</summary>
    public PanelData Data { get; }

    /// <summary>The correctly specified model, with its default estimator and variance.</summary>
    public PanelModel Model { get; }

    /// <summary>The true parameters, under the names of the model's coefficients.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }
}
