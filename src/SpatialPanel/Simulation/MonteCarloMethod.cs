namespace SpatialPanel.Simulation;

/// <summary>One thing that a study does to every simulated panel, such as a fit or a test.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Measure">What it finds. If it throws one of this library's exceptions, the replication counts as failed.</param>
public sealed record MonteCarloMethod(string Name, Func<SimulatedPanel, FitOptions, IEnumerable<MonteCarloObservation>> Measure)
{
    /// <summary>Fits the simulated model, or a variation of it, and observes the fit.</summary>
    /// <param name="name">Its name in the results.</param>
    /// <param name="vary">Turns the correctly specified default model into the one to fit.</param>
    public static MonteCarloMethod Fit(string name, Func<PanelModel, PanelModel>? vary = null) =>
        new(name, (panel, options) => MonteCarloObservation.Of((vary?.Invoke(panel.Model) ?? panel.Model).Fit(panel.Data, options), panel.Truth));
}

/// <summary>An estimate or an event in one replication. Observations of one name, such as a coefficient of every unit, are pooled.</summary>
public sealed record MonteCarloObservation
{
    private MonteCarloObservation(string name) => Name = name;

    /// <summary>The row of the results that this belongs to.</summary>
    public string Name { get; init; }

    internal Coefficient? Coefficient { get; private init; }

    internal double Truth { get; private init; }

    internal bool Happened { get; private init; }

    /// <summary>An estimate of a known value.</summary>
    public static MonteCarloObservation Estimate(Coefficient coefficient, double truth) => new(coefficient.Name) { Coefficient = coefficient, Truth = truth };

    /// <summary>Something whose frequency is wanted, such as a rejection or the right choice of a model.</summary>
    public static MonteCarloObservation Event(string name, bool happened) => new(name) { Happened = happened };

    /// <summary>Every coefficient that has a true value, each test's rejection at one minus the confidence level, and whether the fit warned.</summary>
    public static IEnumerable<MonteCarloObservation> Of(FitResult fit, IReadOnlyDictionary<string, double> truth) =>
    [
        .. fit.Coefficients.Where(c => truth.ContainsKey(c.Name)).Select(c => Estimate(c, truth[c.Name])),
        .. fit.Tests.Select(test => test.PValue is double p ? Event($"{test.Name} rejects", p < 1 - fit.Options.ConfidenceLevel) : Event($"{test.Name} is invalid", true)),
        Event("warned", fit.Warnings.Count > 0),
    ];
}
