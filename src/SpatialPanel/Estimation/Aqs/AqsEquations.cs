using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>
/// The adjusted quasi score of Xu (2020, chapters 2 and 3): the equations of λ_t and ρ_t less their means tr(Q_tt Ḡ_t) and
/// tr(Q_tt H_t). In the traces X is the operator of the row, in period t, and Y that of the column, in period s; Yˢ = Y + Y'.
/// </summary>
internal sealed class AqsEquations(AqsData data, Vector<double> theta, EffectsProjection projection, TraceSource source)
    : EstimatingEquations(data, theta, projection, source)
{
    private Cumulants? cumulants;

    /// <summary>I = E J.</summary>
    public Matrix<double> Expected => field ??= WithTraces(SharedMoments.Clone(), ExpectedTrace);

    /// <summary>Σ = Σ⁰ + μ₃(L'D + D'L) + μ₄D'D, where L and D hold the linear forms and the diagonals of the quadratic ones.</summary>
    public override Matrix<double> ScoreVariance => field ??= WithCumulants(WithTraces(SharedMoments.Clone(), VarianceTrace));

    public Cumulants Cumulants => cumulants ??= Projection.Cumulants(Residuals, Sigma2);

    private Matrix<double> SharedMoments => field ??= ComputeSharedMoments();

    public static AqsEquations At(AqsData data, Vector<double> theta, TraceSource source) =>
        new(data, theta, data.Restriction.ErrorVaries ? new VaryingErrorProjection(data, theta) : new CommonErrorProjection(data, theta, source), source);

    protected override Vector<double> Centred(Vector<double> score)
    {
        foreach (int index in Layout.Spatial)
        {
            score[index] -= Projection.Trace(new Factor(index));
        }

        return score;
    }

    protected override Matrix<double> Centred(Matrix<double> observed) => WithTraces(observed, ObservedTrace);

    private double ObservedTrace(Factor x, Factor y) => (IsLag(x), IsLag(y)) switch
    {
        (true, true) => SamePeriod(x, y) ? Projection.Own(x, x) : 0,
        (true, false) => Symmetric(y, h => (SamePeriod(x, y) ? ProjectedProduct(h, x) : 0) - Projection.Chain(x, h)),
        (false, true) => 0,
        (false, false) => (SamePeriod(x, y) ? Projection.Plain(x, x) + ProjectedProduct(x.Transpose, x) : 0) - Symmetric(y, h => Projection.Chain(x, h)),
    };

    // δ_ts tr(Ḡ'Q_tt Yˢ) in the rows of λ, and tr(Hˢ Q_ts Y Q_st) in those of ρ.
    private double ExpectedTrace(Factor x, Factor y) => IsLag(x)
        ? (SamePeriod(x, y) ? Symmetric(y, k => Projection.Own(x.Transpose, k)) : 0) - EffectsNoise(x, y)
        : Symmetric(x, h => Sandwiched(h, y));

    private double VarianceTrace(Factor x, Factor y) => (IsLag(x), IsLag(y)) switch
    {
        (true, true) => (SamePeriod(x, y) ? Projection.Own(x.Transpose, y) : 0) + Sandwiched(x, y) - EffectsNoise(x, y),
        (true, false) => ExpectedTrace(y, x),
        _ => ExpectedTrace(x, y),
    };

    // tr(Ḡ_t' Q_ts Ḡ_s P_st): what the estimated unit effects add, on average, to z'Qz/σ².
    private double EffectsNoise(Factor x, Factor y) => Data.Options.Variance == AqsVariance.Debiased && IsLag(y)
        ? (SamePeriod(x, y) ? ProjectedProduct(x.Transpose, y) : 0) - Projection.Chain(x.Transpose, y)
        : 0;

    // tr(X Q_ts Y Q_st).
    private double Sandwiched(Factor x, Factor y) => (SamePeriod(x, y) ? Projection.Own(x, y) - ProjectedProduct(x, y) : 0) + Projection.Chain(x, y);

    // tr(P_tt X Y).
    private double ProjectedProduct(Factor x, Factor y) => Projection.Plain(x, y) - Projection.Own(y, x);

    private static double Symmetric(Factor k, Func<Factor, double> trace) => trace(k) + trace(k.Transpose);

    private bool IsLag(Factor x) => Layout.IsLag(x.Index);

    private bool SamePeriod(Factor x, Factor y) => Layout.PeriodOf(x.Index) == Layout.PeriodOf(y.Index);

    private Matrix<double> WithTraces(Matrix<double> matrix, Func<Factor, Factor, double> trace)
    {
        for (int i = Layout.FirstLag; i < Layout.Sigma; i++)
        {
            for (int j = Layout.FirstLag; j < Layout.Sigma; j++)
            {
                matrix[i, j] += trace(new Factor(i), new Factor(j));
            }
        }

        return matrix;
    }

    // What I and Σ⁰ share: z_t'Q_ts z_s/σ², and the row and column of σ².
    private Matrix<double> ComputeSharedMoments()
    {
        Matrix<double> moments = Matrix<double>.Build.Dense(Layout.Count, Layout.Count);
        if (Layout.FirstError > 0)
        {
            moments.SetSubMatrix(0, 0, Projection.Cross(Signal) / Sigma2);
        }

        foreach (int index in Layout.Spatial)
        {
            moments[index, Layout.Sigma] = moments[Layout.Sigma, index] = Projection.Trace(new Factor(index)) / Sigma2;
        }

        moments[Layout.Sigma, Layout.Sigma] = Data.Observations / (2 * Sigma2 * Sigma2);
        return moments;
    }

    private Matrix<double> WithCumulants(Matrix<double> variance)
    {
        (Matrix<double> withSignal, Matrix<double> squares) = Projection.Diagonals(Signal);
        int first = Layout.FirstLag;
        double Scale(int index) => index == Layout.Sigma ? 0.5 / (Sigma2 * Sigma2) : 1 / Sigma2;
        double Skew(int i, int j) => i < Layout.FirstError && j >= first ? Cumulants.Third / Sigma2 * Scale(j) * withSignal[i, j - first] : 0;
        variance.MapIndexedInplace((i, j, value) =>
            value + Skew(i, j) + Skew(j, i) + (i >= first && j >= first ? Cumulants.Fourth * Scale(i) * Scale(j) * squares[i - first, j - first] : 0));
        return variance;
    }
}
