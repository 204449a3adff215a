using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>Each unit's vector autoregression for its K regressors, with the factors, by least squares. Row i K + k is regressor k of unit i.</summary>
internal sealed class RegressorFit
{
    private RegressorFit(Variable[] variables, Column[] columns, UnitRegressions regressions, Block? factors)
    {
        StardlData data = regressions.Data;
        int count = variables.Length;
        (Variables, Columns) = (variables, columns);
        Column[] own = [.. variables.Select(x => data.ColumnOf(new UnitTerm(x.Name, x.Name, x, null, 0), x.Values))];
        Block slopes = new(data.Units * count, columns.Length + (factors?.Rows ?? 0)), residuals = new(slopes.Rows, regressions.Rows), noise = new(slopes.Rows, count);
        regressions.ForEach(factors, (i, basis) =>
        {
            for (int k = 0, row = i * count; k < count; k++, row++)
            {
                if (basis.Project(own[k].Of(i), residuals.Row(row), slopes.Row(row)) == 0)
                {
                    return $"{own[k].Term.Name} is fitted exactly by the past of the regressors, so the EM estimators have no noise to model. Make it an observed factor, or drop it.";
                }

                basis.ToCoefficients(slopes.Row(row));
                for (int other = 0; other <= k; other++)
                {
                    noise[row, other] = noise[(i * count) + other, k] = Spans.Dot(residuals.Row(row), residuals.Row((i * count) + other)) / data.Periods;
                }
            }

            return null;
        });
        (Coefficients, Loadings, Noise) = (slopes.Slice(0, columns.Length), slopes.Slice(columns.Length, slopes.Columns - columns.Length), noise);
        Errors = residuals.Slice(0, data.Periods);
        if (factors is not null && count > 0)
        {
            Errors.AddProduct(1, Loadings, factors.Slice(0, data.Periods));
        }
    }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The intercept, then the lags.</summary>
    public IReadOnlyList<Column> Columns { get; }

    public Block Coefficients { get; }

    public Block Loadings { get; }

    /// <summary>Each unit's K x K covariance of the noise.</summary>
    public Block Noise { get; }

    /// <summary>The noise plus the common component.</summary>
    public Block Errors { get; }

    /// <summary>The fit as a function of the factors, which have <paramref name="rows"/> entries each.</summary>
    public static Func<Block?, RegressorFit> Prepare(StardlData data, int rows)
    {
        Variable[] variables = [.. data.Exogenous.Where(x => !x.IsCommon)];
        IEnumerable<UnitTerm> lags = from lag in Enumerable.Range(1, data.Model.RegressorVarOrder) from x in variables select new UnitTerm($"L{lag}:{x.Name}", x.Name, x, null, lag);
        Column[] columns = [.. lags.Prepend(StardlData.Intercept(data.Design)).Select(term => data.ColumnOf(term, term.Variable.Values))];
        var regressions = new UnitRegressions(data, columns, rows, keep: true);
        return factors => new RegressorFit(variables, columns, regressions, factors);
    }
}
