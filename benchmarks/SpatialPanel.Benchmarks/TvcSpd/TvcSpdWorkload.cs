using SpatialPanel.Simulation;

namespace SpatialPanel.Benchmarks;

/// <summary>
/// Spatial lag and common spatial error, with standard errors. Variants, in any order: a kind of W, a strength (0.3 or 0.9), a
/// number of periods, "test" to add the test of full homogeneity, "static" for the lag alone with every coefficient constant,
/// "two-way", "robust", "error-varies", and "two-w" for a rook M beside a queen W.
/// </summary>
internal sealed class TvcSpdWorkload : ModelWorkload
{
    public override string Model => "tvc-spd";

    public override (PanelModel Model, PanelData Data) Build(int units, Variant variant)
    {
        double strength = variant.Strength;
        bool isStatic = variant.Has("static");
        SpatialWeights w = BenchmarkWeights.Make(variant.Kind, units);
        SpatialWeights? m = variant.SecondWeights(units);
        SimulatedPanel panel = new TvcSpdSimulator
        {
            Weights = w,
            ErrorWeights = m,
            Periods = variant.Periods(),
            RegressorNoise = 1,
            FirstSlope = [1],
            SecondSlope = [1],
            SpatialLag = isStatic ? [strength] : [strength, strength - 0.05, strength - 0.1],
            SpatialError = isStatic ? [] : [strength],
            Effects = variant.Has("two-way") ? Effects.TwoWay : Effects.Unit,
        }.Simulate(1);
        SpatialWeights fresh = BenchmarkWeights.Fresh(w);
        return ((TvcSpdModel)panel.Model with
        {
            SpatialLag = fresh,
            SpatialError = isStatic ? null : m is null ? fresh : BenchmarkWeights.Fresh(m),
            Restrictions = isStatic ? TvcSpdRestrictions.AllConstant : TvcSpdRestrictions.None,
            ErrorVaries = variant.Has("error-varies"),
            Estimator = variant.Has("robust") ? TvcSpdEstimator.Robust : TvcSpdEstimator.Aqs,
        }, panel.Data);
    }

    protected override FitResult Run(PanelModel model, PanelData data, Variant variant)
    {
        if (variant.Has("test"))
        {
            ((TvcSpdModel)model).TestHomogeneity(data);
        }

        return model.Fit(data);
    }
}
