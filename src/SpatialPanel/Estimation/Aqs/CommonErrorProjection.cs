using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>
/// At a common ρ, P_ts = I/T: the projection removes means over time, and each trace is that of a product of two
/// operators, times a polynomial in 1/T. This holds even when the alternative of a test lets ρ vary.
/// </summary>
internal sealed class CommonErrorProjection(AqsData data, Vector<double> theta, TraceSource source) : EffectsProjection
{
    private readonly ParameterLayout layout = data.Layout;
    private ProbedProducts? probed;

    public override string? Warning => probed?.Warning;

    /// <summary>The probes behind the estimate if it is probed, else those behind its variance.</summary>
    public ProbePlan? Probing => source.IsExact && probed?.Probes is { } probes ? new ProbePlan(probes, 0) : source.Worst;

    private ProbedProducts Probed => probed ??= ProbedProducts.Compute(data, theta, source.Accuracy);

    private double Q => layout.Within(0, 0);

    public override Block Apply(Block byPeriod) => byPeriod.RemoveRowMeans(0, layout.Periods);

    public override Matrix<double> Cross(Block columns) => data.Within(columns == data.Columns ? data.Gram : columns.Cross(columns));

    public override double Trace(Factor x) => Q * Determinant(x.Index).TraceG;

    public override double Plain(Factor x, Factor y) =>
        x.IsTransposed != y.IsTransposed ? Probed.Crossed(x.Index, y.Index)
        : data.WeightsOf(x.Index) != data.WeightsOf(y.Index) ? Probed.Direct(x.Index, y.Index)
        : SameWeightsProduct(x.Index, y.Index);

    public override double Own(Factor x, Factor y) => Q * Plain(x, y);

    public override double Chain(Factor x, Factor y) => Plain(x, y) / layout.Periods / layout.Periods;

    public override Cumulants Cumulants(Block residuals, double sigma2)
    {
        // Sums of the elementwise powers of I - 11'/m; the projection is a Kronecker product of such matrices.
        static double Cubes(double m) => (m - 1) * (m - 2) / m;
        static double Fourths(double m) => (m - 1) * (Math.Pow(m - 1, 3) + 1) / Math.Pow(m, 3);
        (double n, double periods) = (data.Units, layout.Periods);
        return Variance.Cumulants.OfProjected(
            residuals.Data,
            sigma2,
            data.Observations * data.Observations / (n * periods),
            (data.IsTwoWay ? Cubes(n) : n) * Cubes(periods),
            (data.IsTwoWay ? Fourths(n) : n) * Fourths(periods));
    }

    public override (Matrix<double> WithSignal, Matrix<double> Squares) Diagonals(Block signal)
    {
        // Each column of D is one vector, times a weight for each period.
        int first = layout.FirstLag, count = layout.Count - first;
        Matrix<double> weights = Matrix<double>.Build.Dense(layout.Periods, count, (u, j) =>
            first + j == layout.Sigma ? Q : layout.IsLag(first + j) ? (u == layout.PeriodOf(j) ? Q : 0) : Math.Pow(layout.Within(u, j), 2));
        Vector<double> means = weights.ColumnSums() / layout.Periods;
        Matrix<double> withSignal = signal.Cross(Probed.Diagonals), overlap = weights.TransposeThisAndMultiply(weights);
        return (
            Matrix<double>.Build.Dense(signal.Columns, count, (i, j) => withSignal[i, Probed.ColumnOf(first + j)] * (weights[layout.PeriodOf(i), j] - means[j])),
            overlap.MapIndexed((i, j, value) => value * Probed.DiagonalSquares[Probed.ColumnOf(first + i), Probed.ColumnOf(first + j)]));
    }

    /// <summary>diag Ḡ_t or diag H.</summary>
    public double[] DiagonalOf(int index) => Probed.Diagonals.Column(Probed.ColumnOf(index));

    // The resolvent identity: tr(G_a G_b) = (tr G_a - tr G_b)/(a - b), and tr G² for near ties.
    private double SameWeightsProduct(int a, int b)
    {
        SpatialOperator w = data.WeightsOf(a);
        double gap = theta[a] - theta[b];
        return Math.Abs(gap) * w.Spectrum.RadiusBound < (source[w].IsExact ? 1e-5 : 1e-3)
            ? (Determinant(a).TraceGSquared + Determinant(b).TraceGSquared) / 2
            : (Determinant(a).TraceG - Determinant(b).TraceG) / gap;
    }

    private LogDeterminant Determinant(int index) => source.LogDeterminant(data.WeightsOf(index), theta[index]);
}
