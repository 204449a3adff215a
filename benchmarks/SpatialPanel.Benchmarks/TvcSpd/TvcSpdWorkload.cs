using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// Spatial lag and common spatial error, with standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a
/// number of periods, "test" to add the test of full homogeneity, "static" for the lag alone with every coefficient constant,
/// "two-way", "robust", "error-varies", and "two-w" for a rook M beside a queen W.
/// </summary>
internal sealed class TvcSpdWorkload : IWorkload
{
    public static (TvcSpdModel Model, PanelData Data) Build(int units, string[] variant)
    {
        double[] numbers = [.. variant.Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        double strength = numbers.FirstOrDefault(number => number < 1, 0.3);
        bool isStatic = variant.Contains("static");
        SpatialWeights w = BenchmarkWeights.Make(variant.FirstOrDefault(BenchmarkWeights.Kinds.Contains, "lattice"), units);
        int side = (int)Math.Round(Math.Sqrt(units));
        SpatialWeights? m = variant.Contains("two-w") ? SpatialWeights.Lattice(side, side, Contiguity.Rook).RowStandardize() : null;
        SimulatedPanel panel = new TvcSpdSimulator
        {
            Weights = w,
            ErrorWeights = m,
            Periods = (int)numbers.FirstOrDefault(number => number > 1, 6),
            RegressorScale = 1,
            FirstSlope = [1],
            SecondSlope = [1],
            SpatialLag = isStatic ? [strength] : [strength, strength - 0.05, strength - 0.1],
            SpatialError = isStatic ? [] : [strength],
            Effects = variant.Contains("two-way") ? Effects.TwoWay : Effects.Unit,
        }.Simulate(1);
        SpatialWeights fresh = BenchmarkWeights.Fresh(w);
        return ((TvcSpdModel)panel.Model with
        {
            SpatialLag = fresh,
            SpatialError = isStatic ? null : m is null ? fresh : BenchmarkWeights.Fresh(m),
            Restrictions = isStatic ? TvcSpdRestrictions.AllConstant : TvcSpdRestrictions.None,
            ErrorVaries = variant.Contains("error-varies"),
            Estimator = variant.Contains("robust") ? TvcSpdEstimator.Robust : TvcSpdEstimator.Aqs,
        }, panel.Data);
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        (TvcSpdModel model, PanelData data) = Build(units, variant);
        return () =>
        {
            TvcSpdResult fit = model.Fit(data);
            Coefficient lag = fit.ByPeriod("spatial_lag")["1"];
            string test = variant.Contains("test") ? $", robust test {model.TestHomogeneity(data).Robust.Statistic:F1}" : "";
            return $"spatial lag {lag.Estimate:F4} ({lag.StdError:F4}){test}, {(fit.ProbeColours is int colours ? $"{colours} colours" : "exact")}, {Phrase.Count(fit.Warnings.Count, "warning")}";
        };
    }
}
