using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;

namespace SpatialPanel;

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
