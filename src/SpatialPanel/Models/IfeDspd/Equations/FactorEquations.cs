using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// S_j = &lt;E, a_j&gt;/σ² - centre_j, where E = B3 Z M. The estimators differ in the centre alone: tr C_j for the conditional
/// likelihood (3.6), tr(𝐌 C_j) for the M-estimator (3.10), and a quadratic form in the residuals for the robust ones.
/// </summary>
internal sealed class FactorEquations(Problem problem, IfeDspdEstimator estimator, Probes probes) : Equations(problem, estimator, probes)
{
    public double[] Centres(Point point) => Terms.Count == 0 ? [] : Estimator switch
    {
        IfeDspdEstimator.Qml => MomentsAt(point).PlainTraces,
        IfeDspdEstimator.M => MomentsAt(point).Traces(point.M),
        _ => UnitCentres(point, Residuals(point)).ColumnSums(),
    };

    /// <summary>Σ_i g_i g_i' + Υ, equations (3.21) and (3.25).</summary>
    public override Matrix<double> Variance(Point point)
    {
        Block g = UnitTerms(point);
        return g.Cross(g) + Adjustment(point);
    }

    public override Block Residuals(Point point) => Problem.Rows.At(point).Residuals;

    public override Block Loadings(Point point) => point.LoadingsOf(Problem.Model.FilterFactors ? FilteredRemainder(point) : Problem.Regression.Remainder(point));

    /// <summary>g_i, each unit's share of S, by rows.</summary>
    public Block UnitTerms(Point point)
    {
        PanelRows.Arrays arrays = Problem.Rows.At(point);
        Block e = arrays.Residuals, loadings = point.LoadingsOf(arrays.Filtered);
        Block slopes = Block.Join([.. Enumerable.Range(0, point.Slopes.Count).Select(j => new Block(e.Rows, 1, e.RowDots(arrays.Direction(j))))]).Scale(1 / point.Sigma2);
        if (Terms.Count > 0)
        {
            slopes.Add(-1, Block.Join(new Block(e.Rows, slopes.Columns - Terms.Count), UnitCentres(point, e)));
        }

        IEnumerable<double[]> carriers = Enumerable.Range(0, point.Factors.ColumnCount).Select(loadings.Column);
        return Block.Join(
        [
            slopes,
            new Block(e.Rows, 1, [.. e.RowDots(e).Select(squares => VarianceRow(point, squares, 1))]),
            .. (point.TimeEffects is null ? carriers : carriers.Prepend(arrays.Carrier.Data)).Select(carrier => e.Copy().ScaleRows(carrier).Scale(1 / point.Sigma2)),
        ]);
    }

    /// <summary>Υ, which is zero outside the rows and columns of the lag and error terms.</summary>
    public Matrix<double> Adjustment(Point point)
    {
        Matrix<double> adjustment = Matrix<double>.Build.Dense(point.Count, point.Count);
        if (Terms.Matrices.Count > 0)
        {
            double[]? variances = Estimator == IfeDspdEstimator.M ? null : RelativeVariances(point, Residuals(point));
            var pairs = new PairAdjustment(Terms, MomentsAt(point), Probes, variances, Estimator == IfeDspdEstimator.RobustFull);
            adjustment.SetSubMatrix(point.Slopes.Count - Terms.Count, point.Slopes.Count - Terms.Count, pairs.Compute(point.M));
        }

        return adjustment;
    }

    protected override Vector<double> Evaluate(Point point)
    {
        PanelRows.Arrays arrays = Problem.Compressed.At(point);
        Block e = arrays.Residuals, loadings = point.LoadingsOf(arrays.Filtered);
        IEnumerable<double> ByPeriod(Block carrier) => carrier.Cross(e).Row(0) / point.Sigma2;
        return Vector<double>.Build.Dense(
        [
            .. Centre(arrays.Products(), Centres(point)),
            VarianceRow(point, e.Dot(e), Terms.Units),
            .. point.TimeEffects is null ? [] : ByPeriod(arrays.Carrier),
            .. Enumerable.Range(0, point.Factors.ColumnCount).SelectMany(c => ByPeriod(loadings.Slice(c, 1))),
        ]);
    }

    // h_i: a unit's error variance over the average.
    private static double[] RelativeVariances(Point point, Block e) => [.. e.RowDots(e).Select(squares => squares / (point.Freedom * point.Sigma2))];

    // Each unit's share of the centres: d_ji, d_ji h_i, or the terms of (4.16).
    private Block UnitCentres(Point point, Block e) => Estimator switch
    {
        IfeDspdEstimator.Robust => MomentsAt(point).Diagonals(point.M).ScaleRows(RelativeVariances(point, e)),
        IfeDspdEstimator.RobustFull => QuadraticCentres(point, e),
        _ => MomentsAt(point).Diagonals(point.M),
    };

    // Σ_t E_it (K_j Z*)_it / σ², with K_j = C_j' for a lag term and diag C_j for an error term.
    private Block QuadraticCentres(Point point, Block e)
    {
        ResponseMoments moments = MomentsAt(point);
        Block z = FilteredRemainder(point);
        Block[] series = [.. Enumerable.Range(0, z.Columns).Select(t => z.Slice(t, 1))];
        Block Image(int j)
        {
            if (j < Terms.Lags.Count)
            {
                return Block.Join([.. moments.OnData.ApplyTransposed(j, series).Select(column => column ?? new Block(z.Rows, 1))]);
            }

            return moments.ErrorDiagonals(j - Terms.Lags.Count).Elementwise(z);
        }

        return Block.Join([.. Enumerable.Range(0, Terms.Count).Select(j => new Block(e.Rows, 1, e.RowDots(Image(j))))]).Scale(1 / point.Sigma2);
    }

    private Block FilteredRemainder(Point point)
    {
        Block z = Problem.Regression.Remainder(point);
        int first = point.Slopes.Count - Terms.Errors.Count;
        return Enumerable.Range(0, Terms.Errors.Count).Aggregate(z.Copy(), (sum, k) => sum.Add(-point.Slopes[first + k], Terms.Errors[k].ApplyByPeriod(z)));
    }
}
