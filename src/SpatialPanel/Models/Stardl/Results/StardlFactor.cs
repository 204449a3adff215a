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

/// <summary>One regressor's equation in the vector autoregressions of QML-EM.</summary>
public sealed class StardlRegressorEquation
{
    internal StardlRegressorEquation(StardlFit fit, int regressor)
    {
        RegressorFit equations = fit.Regressors!;
        Coefficients = new Keyed<IReadOnlyDictionary<string, double>>(
            new IdList([.. equations.Columns.Select(column => column.Term.Name)]), [.. equations.Columns.Select((_, column) => ByUnit(fit, equations.Coefficients, regressor, column))], "term");
        NoiseCovariances = ByRegressor(fit, other => ByUnit(fit, equations.Noise, regressor, other));
    }

    /// <summary>By term, such as <c>L1:x</c> or <c>intercept</c>, and then by unit.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Coefficients { get; }

    /// <summary>The covariance of this equation's noise with each regressor's, by regressor and then by unit.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> NoiseCovariances { get; }

    internal static IReadOnlyDictionary<string, T> ByRegressor<T>(StardlFit fit, Func<int, T> value)
    {
        IReadOnlyList<Variable> variables = fit.Regressors?.Variables ?? [];
        return new Keyed<T>(new IdList([.. variables.Select(x => x.Name)]), [.. variables.Select((_, regressor) => value(regressor))], "regressor with an equation");
    }

    internal static IReadOnlyDictionary<string, double> ByUnit(StardlFit fit, Block rows, int regressor, int column) =>
        fit.Data.Sample.ByUnit<double>([.. Enumerable.Range(0, fit.Data.Units).Select(unit => rows[(unit * fit.Regressors!.Variables.Count) + regressor, column])]);
}
