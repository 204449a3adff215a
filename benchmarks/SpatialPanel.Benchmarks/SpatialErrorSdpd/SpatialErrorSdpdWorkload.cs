using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>The default fit with two regressors. Random effects, unless the variant says "fixed".</summary>
internal sealed class SpatialErrorSdpdWorkload : ModelWorkload
{
    public override string Model => "error-sdpd";

    public override (PanelModel Model, PanelData Data) Build(int units, Variant variant)
    {
        SpatialWeights w = BenchmarkWeights.Make(variant.Kind, units);
        int periods = variant.Periods();
        SimulatedPanel panel = new SpatialErrorSdpdSimulator
        {
            Weights = w,
            SpatialError = variant.Strength,
            Periods = periods - 1,
            Regressors = 2,
            Effects = variant.Has("fixed") ? Effects.Unit : Effects.Random,
        }.Simulate(1);
        return ((SpatialErrorSdpdModel)panel.Model with { SpatialError = BenchmarkWeights.Fresh(w), Initial = InitialCondition.Stationary }, panel.Data);
    }
}
