using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>A fit of <see cref="FeSdpdModel"/>. Residuals have mean zero for each unit, and time effects over the periods.</summary>
public sealed partial class FeSdpdResult : FitResult
{
    internal FeSdpdResult(FitParts parts, double[] relativeVariances)
        : base(parts) => RelativeVariances = parts.Design.Sample.ByUnit(relativeVariances);

    /// <summary>The model that was fitted.</summary>
    public new FeSdpdModel Model => (FeSdpdModel)base.Model;

    /// <summary>
    /// h_i by unit id: the unit's error variance over <c>sigma2</c>, from its squared differenced residuals. Each rests on one
    /// unit's periods alone, so it is noisy in a short panel, and they need not average exactly one.
    /// </summary>
    public IReadOnlyDictionary<string, double> RelativeVariances { get; }
}
