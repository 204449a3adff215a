using SpatialPanel.Estimation;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>
/// The bounds of δ, and coordinates in which each parameter has a scale of about one. A ratio φ becomes log(1 + φ),
/// which tames its flat tail and still reaches zero exactly. Every other bound is an edge, where there is no estimate.
/// </summary>
internal sealed class SearchSpace(Process process)
{
    private const double Margin = 1e-4;
    private const double LargestRatio = 1e10;

    private readonly SpatialErrorSdpdModel model = process.Model;
    private readonly double errorRadius = process.Layout.W.BasisRadius, effectsRadius = process.Layout.OwnW?.BasisRadius ?? 1;

    // a_m or b_m diverges at a unit root.
    private bool NeedsStability => !model.IsFixed && (model.Initial.IsEstimated || model.Initial == InitialCondition.Stationary);

    /// <summary>Whether zero is a value that the parameter may take, as its lower bound.</summary>
    public bool IsRatio(int j) => j == Delta.PhiMu || (j == Delta.PhiZeta && !model.HasPlainStart);

    public (double Lower, double Upper) Bounds(int j) => j switch
    {
        Delta.TimeLag when NeedsStability => (Margin - 1, 1 - Margin),
        Delta.TimeLag when model.Initial == InitialCondition.Stationary => (Margin - 1, ((process.Periods + 1.0) / (process.Periods - 1)) - Margin),
        Delta.TimeLag when !model.IsFixed && model.Initial.IsFractional => (Margin, double.PositiveInfinity),
        Delta.PhiMu or Delta.PhiZeta => (IsRatio(j) ? 0 : 1 / LargestRatio, LargestRatio),
        Delta.Start => model.IsFixed ? (1 - ((1 - Margin) / process.Periods), LargestRatio) : (Margin - 1, 1 - Margin),
        _ => (double.NegativeInfinity, double.PositiveInfinity),
    };

    public double ToSearch(int j, double value) => Map(j) is (double origin, double unit, true) ? Math.Log((value - origin) / unit) : value / Map(j).Unit;

    public double FromSearch(int j, double coordinate) => Map(j) is (double origin, double unit, true) ? origin + (unit * Math.Exp(coordinate)) : coordinate * Map(j).Unit;

    /// <summary>The derivative of the parameter in its coordinate.</summary>
    public double Stretch(int j, double value) => Map(j) is (double origin, _, true) ? value - origin : Map(j).Unit;

    /// <summary>How far δ_j must move for the curvature to change.</summary>
    public double Scale(double[] delta, int j) => j switch
    {
        Delta.TimeLag => Math.Min(1, 5 * Math.Min(delta[j] - Bounds(j).Lower, Bounds(j).Upper - delta[j]) + Margin),
        Delta.SpatialError => LocalTable.Gap(process.Layout.W, delta[j]),
        Delta.EffectsSpatial => LocalTable.Gap(process.Layout.OwnW!, delta[j]),
        Delta.Start when !model.IsFixed => 1 - Math.Abs(delta[j]),
        _ => Stretch(j, delta[j]),
    };

    private (double Origin, double Unit, bool IsLogarithmic) Map(int j) => j switch
    {
        Delta.SpatialError => (0, 1 / errorRadius, false),
        Delta.EffectsSpatial => (0, 1 / effectsRadius, false),
        Delta.PhiMu or Delta.PhiZeta => (IsRatio(j) ? -1 : 0, 1, true),
        Delta.Start when model.IsFixed => (1 - (1.0 / process.Periods), 1, true),
        _ => (0, 1, false),
    };
}
