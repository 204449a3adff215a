using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>A STARDL(1,1) fit by QML, or with the word "cf" by the control function.</summary>
internal sealed class StardlWorkload : ModelWorkload
{
    public override string Model => "stardl";

    public override int Periods => 200;

    // The spatial lags lie around the strength, and the time lags leave the system stable.
    public override (PanelModel Model, PanelData Data) Build(int units, Variant variant)
    {
        bool strong = variant.Strength > 0.5;
        SpatialWeights w = BenchmarkWeights.Make(variant.Kind, units);
        SimulatedPanel panel = new StardlSimulator
        {
            Weights = w,
            Periods = variant.Periods(Periods),
            SpatialLag = (variant.Strength - (strong ? 0.03 : 0.1), variant.Strength + (strong ? 0.03 : 0.1)),
            TimeLag = (0, strong ? 0.03 : 0.3),
            SpaceTimeLag = (0, strong ? 0.03 : 0.2),
        }.Simulate(1);
        return ((StardlModel)panel.Model with { SpatialLag = BenchmarkWeights.Fresh(w), Estimator = variant.Has("cf") ? StardlEstimator.ControlFunction : StardlEstimator.Qml }, panel.Data);
    }
}
