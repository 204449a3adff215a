using System.Globalization;
using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// The full model with two regressors and standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a number
/// of periods, an estimator or a variance by its name in the API, "no-error" to leave the spatial error out, "two-way", and
/// "two-w" for a rook W2 and W3 beside a queen W1. The spatial error is at most 0.5 unless the variant is "ridge": with one W and
/// both parameters at 0.9 the two are barely identified, and some samples have no stable root.
/// </summary>
internal sealed class FeSdpdWorkload : IWorkload
{
    public static (FeSdpdModel Model, PanelData Data) Build(int units, string[] variant)
    {
        double[] numbers = [.. variant.Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        double strength = numbers.FirstOrDefault(number => number < 1, 0.3);
        SpatialWeights w = BenchmarkWeights.Make(variant.FirstOrDefault(BenchmarkWeights.Kinds.Contains, "lattice"), units);
        int side = (int)Math.Round(Math.Sqrt(units));
        SpatialWeights? other = variant.Contains("two-w") ? SpatialWeights.Lattice(side, side, Contiguity.Rook).RowStandardize() : null;

        // The space-time lag keeps the process stable at either strength.
        SimulatedPanel panel = new FeSdpdSimulator
        {
            Weights = w,
            SpaceTimeWeights = other,
            ErrorWeights = other,
            Periods = (int)numbers.FirstOrDefault(number => number > 1, 6) - 1,
            Regressors = 2,
            RegressorNoise = 1,
            SpatialLag = strength,
            SpaceTimeLag = strength > 0.5 ? -0.25 : 0.1,
            SpatialError = variant.Contains("no-error") ? null : variant.Contains("ridge") ? strength : Math.Min(strength, 0.5),
            Heteroskedasticity = FeSdpdHeteroskedasticity.Random,
            Effects = variant.Contains("two-way") ? Effects.TwoWay : Effects.Unit,
        }.Simulate(1);
        SpatialWeights first = BenchmarkWeights.Fresh(w), second = other is null ? first : BenchmarkWeights.Fresh(other);
        return ((FeSdpdModel)panel.Model with
        {
            SpatialLag = first,
            SpaceTimeLag = second,
            SpatialError = variant.Contains("no-error") ? null : second,
            Estimator = Named<FeSdpdEstimator>(variant),
            Variance = Named<FeSdpdVariance>(variant),
        }, panel.Data);
    }

    public Func<string> Prepare(int units, string[] variant)
    {
        (FeSdpdModel model, PanelData data) = Build(units, variant);
        return () => Describe(model.Fit(data));
    }

    private static string Describe(FeSdpdResult fit) =>
        $"time lag {fit.Coefficients["time_lag"].Estimate:F4} ({fit.Coefficients["time_lag"].StdError:F4}), {(fit.ProbeColours is int colours ? $"{colours} colours" : "exact")}, {Phrase.Count(fit.Warnings.Count, "warning")}";

    private static T Named<T>(string[] variant)
        where T : struct, Enum =>
        Enum.GetValues<T>().FirstOrDefault(value => variant.Any(word => word.Replace("-", "").Equals(value.ToString(), StringComparison.OrdinalIgnoreCase)));
}
