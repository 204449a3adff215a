using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>The default fit with two regressors. Variant: kind of W, strength, periods, and random or fixed.</summary>
internal sealed class SpatialErrorSdpdWorkload : IWorkload
{
    public static (SpatialErrorSdpdModel Model, PanelData Data) Draw(int units, string[] variant)
    {
        SpatialWeights w = BenchmarkWeights.Make(variant.ElementAtOrDefault(0) ?? "lattice", units);
        int periods = int.Parse(variant.ElementAtOrDefault(2) ?? "6", CultureInfo.InvariantCulture);
        SimulatedPanel panel = new SpatialErrorSdpdSimulator
        {
            Weights = w,
            SpatialError = double.Parse(variant.ElementAtOrDefault(1) ?? "0.3", CultureInfo.InvariantCulture),
            Periods = periods - 1,
            Regressors = 2,
            Effects = variant.ElementAtOrDefault(3) == "fixed" ? Effects.Unit : Effects.Random,
        }.Simulate(1);
        return ((SpatialErrorSdpdModel)panel.Model with { SpatialError = BenchmarkWeights.Fresh(w), Initial = InitialCondition.Stationary }, panel.Data);
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        (SpatialErrorSdpdModel model, PanelData data) = Draw(units, variant);
        return () =>
        {
            SpatialErrorSdpdResult fit = model.Fit(data);
            return $"time lag {fit.Coefficients["time_lag"].Estimate:F4}, spatial error {fit.Coefficients["spatial_error"].Estimate:F4}, "
                + $"{(fit.ProbeColours is int colours ? $"{colours} colours" : "exact")}, {Phrase.Count(fit.Warnings.Count, "warning")}";
        };
    }
}
