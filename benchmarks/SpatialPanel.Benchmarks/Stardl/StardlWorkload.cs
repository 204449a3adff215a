using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>A STARDL(1,1) fit with its default standard errors. Variants, in any order: a kind of W or ring, 0.3 or 0.9, the periods, and qml or cf.</summary>
internal sealed class StardlWorkload : IWorkload
{
    /// <summary>The spatial lags lie around the strength, and the time lags leave the system stable.</summary>
    public static SimulatedPanel Simulate(int units, string[] variant)
    {
        string kind = variant.FirstOrDefault(word => word == "ring" || BenchmarkWeights.Kinds.Contains(word)) ?? "lattice";
        bool strong = variant.Contains("0.9");
        return new StardlSimulator
        {
            Units = units,
            Weights = kind == "ring" ? null : BenchmarkWeights.Make(kind, units),
            Periods = variant.Where(word => word.All(char.IsAsciiDigit)).Select(word => int.Parse(word, CultureInfo.InvariantCulture)).FirstOrDefault(200),
            SpatialLag = strong ? (0.87, 0.93) : (0.2, 0.4),
            TimeLag = (0, strong ? 0.03 : 0.3),
            SpaceTimeLag = (0, strong ? 0.03 : 0.2),
        }.Simulate(1);
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        SimulatedPanel panel = Simulate(units, variant);
        var model = (StardlModel)panel.Model;
        model = model with { SpatialLag = BenchmarkWeights.Fresh(model.SpatialLag!), Estimator = variant.Contains("cf") ? StardlEstimator.ControlFunction : StardlEstimator.Qml };
        return () =>
        {
            try
            {
                StardlResult fit = model.Fit(panel.Data);
                return $"mean spatial_lag {fit.MeanGroup["spatial_lag"].Estimate:F3}, {fit.Convergence.Iterations} steps, {(fit.ProbeColours is int colours ? $"{colours} colours" : "exact")}";
            }
            catch (SpatialPanelException refusal)
            {
                return refusal.Message.Split(". ")[0];
            }
        };
    }
}
