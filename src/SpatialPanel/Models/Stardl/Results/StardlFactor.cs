using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;

namespace SpatialPanel;

/// <summary>An estimated common factor. Its sign makes its largest loading positive.</summary>
public sealed class StardlFactor
{
    internal StardlFactor(StardlFit fit, int index)
    {
        StardlData data = fit.Data;
        Values = new Keyed<double>(new IdList(data.FittedPeriods), fit.Projection.Factors!.Row(index)[..data.Periods].ToArray(), "period");
        Loadings = data.Sample.ByUnit(fit.Loadings.Column(index));
        RegressorLoadings = StardlRegressorEquation.ByRegressor(fit, regressor => StardlRegressorEquation.ByUnit(fit, fit.Regressors!.Loadings, regressor, index));
    }

    /// <summary>The factor, by period.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>The response's loading on it, by unit.</summary>
    public IReadOnlyDictionary<string, double> Loadings { get; }

    /// <summary>The loadings by regressor and then by unit; empty but for QML-EM.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> RegressorLoadings { get; }
}
