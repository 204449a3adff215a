using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// The full model with one factor and standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a number
/// of periods, an estimator (robust, robust-full, qml), "auto" to choose the factors, and "two-w" for a rook W2 beside a queen W1.
/// </summary>
internal sealed class IfeDspdWorkload : IWorkload
{
    public static (IfeDspdModel Model, PanelData Data) Build(int units, string[] variant)
    {
        double[] numbers = [.. variant.Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        double strength = numbers.FirstOrDefault(number => number < 1, 0.3);
        SpatialWeights w = BenchmarkWeights.Make(variant.FirstOrDefault(BenchmarkWeights.Kinds.Contains, "lattice"), units);
        int side = (int)Math.Round(Math.Sqrt(units));
        SpatialWeights? second = variant.Contains("two-w") ? SpatialWeights.Lattice(side, side, Contiguity.Rook).RowStandardize() : null;

        // The space-time lag keeps the process stable at either strength.
        SimulatedPanel panel = new IfeDspdSimulator
        {
            Weights = w,
            SpaceTimeWeights = second,
            Periods = (int)numbers.FirstOrDefault(number => number > 1, 6),
            SpatialLag = strength,
            SpaceTimeLag = strength > 0.5 ? -0.25 : 0.1,
            SpatialError = strength,
        }.Simulate(1);
        SpatialWeights fresh = BenchmarkWeights.Fresh(w);
        return ((IfeDspdModel)panel.Model with
        {
            SpatialLag = fresh,
            SpaceTimeLag = second is null ? fresh : BenchmarkWeights.Fresh(second),
            SpatialError = fresh,
            Factors = variant.Contains("auto") ? null : 1,
            Estimator = variant.Contains("robust") ? IfeDspdEstimator.Robust : variant.Contains("robust-full") ? IfeDspdEstimator.RobustFull : variant.Contains("qml") ? IfeDspdEstimator.Qml : IfeDspdEstimator.M,
        }, panel.Data);
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        (IfeDspdModel model, PanelData data) = Build(units, variant);
        return () =>
        {
            IfeDspdResult fit = model.Fit(data);
            Coefficient lag = fit.Coefficients["spatial_lag"];
            return $"spatial lag {lag.Estimate:F4} ({lag.StdError:F4}), {(fit.ProbeColours is int colours ? $"{colours} colours" : "exact")}, {Phrase.Count(fit.Warnings.Count, "warning")}";
        };
    }
}
