using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.IfeDspd;
using SpatialPanel.Solvers;

namespace SpatialPanel.Tests.Models.IfeDspd;

/// <summary>The estimating equations and their variance with nT x nT matrices, in the paper's parameters, for regressors x1 and x2.</summary>
internal sealed class LiteralEquations
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly IfeDspdModel model;
    private readonly string[] names;
    private readonly string[] periods;
    private readonly int n;
    private readonly Vector<double> y;
    private readonly List<(string Name, Vector<double> Values, Matrix<double> Operator)> slopes = [];
    private readonly List<(string Name, Matrix<double> W)> errors;

    public LiteralEquations(IfeDspdResult fit, PanelData panel)
    {
        (model, names, periods, n) = (fit.Model, [.. fit.Coefficients.Names, .. fit.NormalizedFactors.Names], [.. fit.Residuals.Periods], panel.Units.Count);
        Vector<double> Stack(string column, int lag) => Vector<double>.Build.Dense(Size, a => panel[column][panel.Units[a % n], panel.Periods[panel.Periods.Count - periods.Length + (a / n) - lag]]);
        Matrix<double> Blocks(PanelWeights w) => periods.Select(period => w is null ? Build.DenseIdentity(n) : Build.DenseOfMatrix(w.In(period).ToMatrix())).Aggregate((a, b) => a.DiagonalStack(b));
        y = Stack("y", 0);
        var specification = new Specification(model);
        slopes.AddRange(fit.Coefficients.Names.Where(name => name is "x1" or "x2").Select(name => (name, Stack(name, 0), (Matrix<double>)null)));
        slopes.AddRange(names.Where(name => name == "intercept" || name.StartsWith("time_effect", StringComparison.Ordinal))
            .Select(name => (name, Vector<double>.Build.Dense(Size, a => name == "intercept" || name == $"time_effect[{periods[a / n]}]" ? 1 : 0), (Matrix<double>)null)));
        slopes.AddRange(specification.Lags.Select(term => (term.Name, Blocks(term.Weights) * Stack("y", term.Lag), Blocks(term.Weights) * Build.Dense(Size, Size, (a, b) => a - b == n * term.Lag ? 1 : 0))));
        errors = [.. specification.Errors.Select(term => (term.Name, Blocks(term.Weights)))];
        Estimate = Vector<double>.Build.Dense([.. fit.Coefficients.Concat(fit.NormalizedFactors).Select(entry => entry.Estimate)]);
        IsProjected = fit.VarianceName == "cumulant" || (!model.FilterFactors && specification.Errors.Any(term => term.Weights is PeriodWeights));
    }

    public Vector<double> Estimate { get; }

    private bool IsProjected { get; }

    private int Size => n * periods.Length;

    private int Rank => model.Factors.Value + (model.Effects is Effects.Unit or Effects.TwoWay ? 1 : 0);

    public Vector<double> Score(Vector<double> point)
    {
        (double sigma2, Matrix<double> m, Vector<double> e, var rows) = Pieces(point);
        double Centre(string name) => rows[name].C is not { } c ? 0
            : model.Estimator != IfeDspdEstimator.Qml ? m.PointwiseMultiply(c).RowSums().Sum()
            : name == "sigma2" ? Size / (2 * sigma2) : name.StartsWith("factor", StringComparison.Ordinal) ? 0 : c.Trace();
        return Vector<double>.Build.Dense([.. names.Select(name => (e * rows[name].A / sigma2) - Centre(name))]);
    }

    public Matrix<double> Covariance()
    {
        Matrix<double> inverse = Differences.Central(Score, Estimate).Inverse();
        return model.Estimator == IfeDspdEstimator.Qml ? -inverse : (inverse * Variance()).TransposeAndMultiply(inverse);
    }

    private Matrix<double> Variance()
    {
        (double sigma2, Matrix<double> m, Vector<double> e, var rows) = Pieces(Estimate);
        Vector<double>[] a = [.. names.Select(name => m * rows[name].A)];
        Matrix<double>[] phi = [.. names.Select(name => rows[name].C is { } c ? m * c : Build.Dense(Size, Size))];
        double[] h = [.. ByUnit(e.PointwisePower(2)).Select(squares => model.Estimator == IfeDspdEstimator.M ? 1 : squares / sigma2 / (periods.Length - Rank))];
        Matrix<double> pairs = Build.Dense(Size, Size, (p, q) => IsProjected ? 1 : p % n == q % n ? 0 : h[p % n] * h[q % n]);
        Matrix<double> crossed = Build.Dense(names.Length, names.Length, (j, k) => phi[j].PointwiseMultiply(phi[k].Transpose()).PointwiseMultiply(pairs).RowSums().Sum());
        if (!IsProjected)
        {
            Matrix<double> g = Build.DenseOfColumnVectors(a.Select((direction, j) => ByUnit((e.PointwiseMultiply(direction) / sigma2) - phi[j].Diagonal())));
            return g.TransposeThisAndMultiply(g) + crossed;
        }

        double third = e.PointwisePower(3).Sum() / m.PointwisePower(3).RowSums().Sum();
        double fourth = (e.PointwisePower(4).Sum() - (3 * sigma2 * sigma2 * m.Diagonal().PointwisePower(2).Sum())) / m.PointwisePower(4).RowSums().Sum();
        return crossed + Build.Dense(names.Length, names.Length, (j, k) => (a[j] * a[k] / sigma2)
            + (((third * ((phi[j].Diagonal() * a[k]) + (a[j] * phi[k].Diagonal()))) + (fourth * phi[j].Diagonal() * phi[k].Diagonal())) / sigma2 / sigma2));
    }

    private Vector<double> ByUnit(Vector<double> stacked) => Build.Dense(n, periods.Length, stacked.ToArray()).RowSums();

    private (double Sigma2, Matrix<double> M, Vector<double> E, Dictionary<string, (Vector<double> A, Matrix<double> C)> Rows) Pieces(Vector<double> point)
    {
        double Value(string name) => Array.IndexOf(names, name) is >= 0 and int at ? point[at] : 0;
        (double sigma2, int df, Matrix<double> identity) = (Value("sigma2"), periods.Length - Rank, Build.DenseIdentity(Size));
        Matrix<double> b3 = errors.Aggregate(identity, (sum, term) => sum - (Value(term.Name) * term.W)), b3Inverse = b3.Inverse(), outer = IsProjected ? b3 : identity;
        Matrix<double> d = slopes.Where(term => term.Operator is not null).Aggregate(identity, (sum, term) => sum - (Value(term.Name) * term.Operator)).Solve(b3Inverse);
        Matrix<double> f = outer * Build.Dense(periods.Length, Rank, (t, c) => c == model.Factors || t == df + c ? 1 : Value($"factor{c + 1}[{periods[t]}]")).KroneckerProduct(Build.DenseIdentity(n));
        Matrix<double> toLoadings = f.TransposeThisAndMultiply(f).Solve(f.Transpose()), m = identity - (f * toLoadings);
        Vector<double> z = slopes.Aggregate(y, (sum, term) => sum - (Value(term.Name) * term.Values)), filtered = b3 * z, e = m * filtered;
        (Vector<double>, Matrix<double>) Adjusted(Vector<double> a, Matrix<double> c, bool isLag)
        {
            Matrix<double> k = model.Estimator switch
            {
                IfeDspdEstimator.RobustFull => isLag ? c.Transpose() : Build.DenseOfDiagonalVector(c.Diagonal()),
                IfeDspdEstimator.Robust => ByUnit(m.PointwiseMultiply(c).ColumnSums()) is var own ? m.MapIndexed((p, _, value) => value * own[p % n] / df) : null,
                _ => 0 * c,
            };
            return (a - (k * filtered), c - k);
        }

        Dictionary<string, (Vector<double>, Matrix<double>)> rows = slopes.ToDictionary(term => term.Name, term => term.Operator is null ? (b3 * term.Values, null) : Adjusted(b3 * term.Values, b3 * term.Operator * d, true));
        foreach ((string name, Matrix<double> w) in errors)
        {
            bool isScore = IsProjected && model.ErrorEquation == IfeDspdErrorEquation.Score;
            rows[name] = isScore ? (w * (b3Inverse * e), model.Estimator == IfeDspdEstimator.Qml ? w * b3Inverse : w * b3Inverse * m) : Adjusted(w * z, w * b3Inverse, false);
        }

        rows["sigma2"] = (e / (2 * sigma2), m / (2 * sigma2));
        foreach ((int t, int c) in from t in Enumerable.Range(0, df) from c in Enumerable.Range(0, model.Factors.Value) select (t, c))
        {
            Matrix<double> operation = outer.SubMatrix(0, Size, t * n, n) * toLoadings.SubMatrix(c * n, n, 0, Size);
            rows[$"factor{c + 1}[{periods[t]}]"] = (operation * filtered, IsProjected ? operation : null);
        }

        return (sigma2, m, e, rows);
    }
}
