using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// The full model with one factor and standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a number
/// of periods, an estimator (robust, robust-full, qml), "auto" to choose the factors, and "two-w" for a rook W2 beside a queen W1.
/// </summary>
internal sealed class IfeDspdWorkload : ModelWorkload
{
    public override string Model => "ife-dspd";

    public override (PanelModel Model, PanelData Data) Build(int units, Variant variant)
    {
        double strength = variant.Strength;
        SpatialWeights w = BenchmarkWeights.Make(variant.Kind, units);
        SpatialWeights? second = variant.SecondWeights(units);

        // The space-time lag keeps the process stable at either strength.
        SimulatedPanel panel = new IfeDspdSimulator
        {
            Weights = w,
            SpaceTimeWeights = second,
            Periods = variant.Periods(),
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
            Factors = variant.Has("auto") ? null : 1,
            Estimator = variant.Named<IfeDspdEstimator>(),
        }, panel.Data);
    }
}
