using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// The full model with two regressors and standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a number
/// of periods, an estimator or a variance by its name in the API, "no-error" to leave the spatial error out, "two-way", and
/// "two-w" for a rook W2 and W3 beside a queen W1. The spatial error is at most 0.5 unless the variant is "ridge": with one W and
/// both parameters at 0.9 the two are barely identified, and some samples have no stable root.
/// </summary>
internal sealed class FeSdpdWorkload : ModelWorkload
{
    public override string Model => "fe-sdpd";

    public override (PanelModel Model, PanelData Data) Build(int units, Variant variant)
    {
        double strength = variant.Strength;
        SpatialWeights w = BenchmarkWeights.Make(variant.Kind, units);
        SpatialWeights? other = variant.SecondWeights(units);

        // The space-time lag keeps the process stable at either strength.
        SimulatedPanel panel = new FeSdpdSimulator
        {
            Weights = w,
            SpaceTimeWeights = other,
            ErrorWeights = other,
            Periods = variant.Periods() - 1,
            Regressors = 2,
            RegressorNoise = 1,
            SpatialLag = strength,
            SpaceTimeLag = strength > 0.5 ? -0.25 : 0.1,
            SpatialError = variant.Has("no-error") ? null : variant.Has("ridge") ? strength : Math.Min(strength, 0.5),
            Heteroskedasticity = Heteroskedasticity.Random,
            Effects = variant.Has("two-way") ? Effects.TwoWay : Effects.Unit,
        }.Simulate(1);
        SpatialWeights first = BenchmarkWeights.Fresh(w), second = other is null ? first : BenchmarkWeights.Fresh(other);
        return ((FeSdpdModel)panel.Model with
        {
            SpatialLag = first,
            SpaceTimeLag = second,
            SpatialError = variant.Has("no-error") ? null : second,
            Estimator = variant.Named<FeSdpdEstimator>(),
            Variance = variant.Named<FeSdpdVariance>(),
        }, panel.Data);
    }
}
