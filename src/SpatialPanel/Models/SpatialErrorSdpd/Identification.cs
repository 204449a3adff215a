using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>Refuses data on which the likelihood has no unique, finite maximum, naming the column at fault.</summary>
internal static class Identification
{
    public static void Require(Variables data)
    {
        RequireOrdinarySizes([data.Response, .. data.Varying, .. data.Invariant]);
        int periods = data.Periods, slopes = data.Varying.Count + 1;
        if ((long)data.Units * (periods - 1) <= slopes + 2 || data.Units < 3)
        {
            throw new BadInputException($"Too few observations: {Phrase.Count(data.Units, "unit")} over {Phrase.Count(periods + 1, "period")} cannot identify {Phrase.Count(slopes, "slope")} and the variances. Use more data or fewer regressors.");
        }

        Variable lag = data.Response with { Name = $"lag({data.Response.Name})" };
        Variable[] varying = [.. data.Varying, lag, data.Response];
        Block Window(int column, int t, int count) => varying[column].Values.Slice(t + (column == slopes - 1 ? 0 : 1), count);
        Block means = Block.Join([.. varying.Select((_, k) => Window(k, 0, periods).RowMeans())]);
        Matrix<double> within = Enumerable.Range(0, periods)
            .Select(t => Block.Join([.. varying.Select((_, k) => Window(k, t, 1))]).Add(-1, means))
            .Select(deviations => deviations.Cross(deviations))
            .Aggregate((sum, part) => sum + part);
        RequireNoise(data.Response, within, [.. varying.Select(variable => variable.RawSquares)]);
        if (data.Model.IsFixed)
        {
            RankCheck.Require(within.SubMatrix(0, slopes, 0, slopes), [.. varying.Select(v => v.Name)], [.. varying.Select(v => v.RawSquares)], "the fixed effects");
            return;
        }

        Block between = Block.Join([.. data.Invariant.Select(z => z.Values), means.Slice(0, slopes)]);
        Matrix<double> total = periods * between.Cross(between);
        int first = data.Invariant.Count;
        total.SetSubMatrix(first, first, total.SubMatrix(first, slopes, first, slopes) + within.SubMatrix(0, slopes, 0, slopes));
        if (data.HasIntercept)
        {
            Vector<double> sums = Vector<double>.Build.Dense(between.ColumnSums());
            total -= (double)periods / data.Units * sums.OuterProduct(sums);
        }

        Variable[] all = [.. data.Invariant, .. data.Varying, lag];
        RankCheck.Require(total, [.. all.Select(v => v.Name)], [.. all.Select(v => v.RawSquares)], data.HasIntercept ? "the intercept" : null);
    }

    // Fourth powers of the data occur in the variance of sigma2.
    private static void RequireOrdinarySizes(Variable[] variables)
    {
        foreach (Variable variable in variables)
        {
            if (variable.Values.Data.Max(Math.Abs) + Math.Abs(variable.Mean) is not (0 or (> 1e-45 and < 1e45)))
            {
                throw Objections.ExtremeValues(variable.Name);
            }
        }
    }

    // The response is the last column. Other columns without variation of their own are for the rank checks to judge.
    private static void RequireNoise(Variable response, Matrix<double> within, double[] squares)
    {
        List<int> kept = [.. Enumerable.Range(0, squares.Length)];
        while (Dense.FirstDependentColumn(Dense.Select(within, kept, kept), [.. kept.Select(k => squares[k])]) is (int column, int[] dependsOn))
        {
            if (column == kept.Count - 1)
            {
                string fault = dependsOn.Length == 0 ? "does not vary over time after the first period" : "is fitted perfectly by its lag, the regressors and the unit effects";
                throw new BadInputException($"The response {response.Name} {fault}, so there is no error variance to estimate. Check the formula and the data.") { Column = response.Name };
            }

            kept.RemoveAt(column);
        }
    }
}
