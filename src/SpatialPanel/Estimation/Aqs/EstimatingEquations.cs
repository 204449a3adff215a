using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The quasi score at one θ, before it is centred: what the AQS and the robust equations share. With b_t = B_t[X_t, W_tY_t] it is
/// b_t'Ṽ_t/σ² for β_t and λ_t, Ṽ_t'H_tṼ_t/σ² for ρ_t, and (Ṽ'Ṽ - N₀σ²)/2σ⁴. Each part is computed when first needed.
/// </summary>
internal abstract class EstimatingEquations
{
    private readonly Block filtered;

    protected EstimatingEquations(AqsData data, Vector<double> theta, EffectsProjection projection, TraceSource source)
    {
        (Data, Theta, Projection, Source) = (data, theta, projection, source);
        Resolvents = Resolvent.At(data, theta, data.Periods, source.IsExact ? 1e-14 : 1e-11);
        filtered = data.Filtered(theta);
        Residuals = projection.Apply(data.Combine(filtered, theta));
    }

    public AqsData Data { get; }

    public Vector<double> Theta { get; }

    public EffectsProjection Projection { get; }

    public TraceSource Source { get; }

    /// <summary>Ṽ.</summary>
    public Block Residuals { get; }

    /// <summary>B_t⁻¹Ṽ_t.</summary>
    public Block Disturbances => field ??= Layout.HasError ? Apply(Layout.FirstError, (h, v) => h.Inverse.Solve(v)) : Residuals;

    /// <summary>S, which has mean zero at the true θ.</summary>
    public Vector<double> Score => field ??= Centred(RawScore.Clone());

    /// <summary>J = -∂S/∂θ': a row for each equation. It need not be symmetric.</summary>
    public Matrix<double> Observed => field ??= Centred(RawObserved());

    /// <summary>The estimate of Var S.</summary>
    public abstract Matrix<double> ScoreVariance { get; }

    protected ParameterLayout Layout => Data.Layout;

    protected double Sigma2 => Theta[Layout.Sigma];

    protected Resolvent[] Resolvents { get; }

    /// <summary>H_tṼ_t.</summary>
    protected Block ErrorImage => field ??= Data.Centre(Data.Error!.Times(Disturbances));

    /// <summary>b_t, then (H_t + H_t')Ṽ_t in the places of ρ_t.</summary>
    protected Block Columns => field ??= WithErrorColumns();

    /// <summary>z_t: b_t with B_tW_tY_t replaced by its mean given the regressors and the estimated effects, which is less by Ḡ_tṼ_t.</summary>
    protected Block Signal => field ??= WithoutNoise();

    private Vector<double> RawScore => field ??= ComputeRawScore();

    /// <summary>Applies the operators of λ_t or of ρ_t, from their first position in θ, to each period's residuals.</summary>
    protected Block Apply(int first, Func<Resolvent, Block, Block> apply) => Residuals.ByPeriod(t => Resolvents[first + t], apply);

    protected abstract Vector<double> Centred(Vector<double> score);

    protected abstract Matrix<double> Centred(Matrix<double> observed);

    private Vector<double> ComputeRawScore()
    {
        Matrix<double> products = filtered.Cross(Residuals);
        double[] errors = Layout.HasError ? Residuals.ColumnDots(ErrorImage) : [];
        return Vector<double>.Build.Dense(Layout.Count, index =>
            index < Layout.FirstError ? products[index, Layout.PeriodOf(index)]
            : index < Layout.Sigma ? errors[Layout.PeriodOf(index)]
            : ((Residuals.Dot(Residuals) / Sigma2) - Data.Observations) / 2) / Sigma2;
    }

    private Matrix<double> RawObserved()
    {
        int sigma = Layout.Sigma;
        Matrix<double> cross = Projection.Cross(Columns);
        Matrix<double> observed = Matrix<double>.Build.Dense(Layout.Count, Layout.Count, (i, j) => (i < sigma && j < sigma ? cross.At(i, j) : RawScore[Math.Min(i, j)]) / Sigma2);
        observed[sigma, sigma] = ((Residuals.Dot(Residuals) / Sigma2) - (Data.Observations / 2)) / Sigma2 / Sigma2;
        if (Layout.HasError)
        {
            Block symmetric = Columns.Slice(Layout.FirstError, Layout.Periods);
            double[] own = ErrorImage.ColumnDots(ErrorImage), both = symmetric.ColumnDots(symmetric);
            for (int t = 0; t < Layout.Periods; t++)
            {
                observed[Layout.FirstError + t, Layout.FirstError + t] += (own[t] - both[t]) / Sigma2;
            }
        }

        return observed;
    }

    // The filtered response has served its purpose, and gives up its columns.
    private Block WithErrorColumns()
    {
        if (Layout.HasError)
        {
            Data.Centre(Apply(Layout.FirstError, (h, v) => h.TransposeTimes(v))).Add(1, ErrorImage).CopyColumns(0, Layout.Periods, filtered, Layout.FirstError);
        }

        return filtered;
    }

    private Block WithoutNoise()
    {
        Block signal = filtered.Slice(0, Layout.FirstError);
        if (Layout.HasLag)
        {
            filtered.Slice(Layout.FirstLag, Layout.Periods).Add(-1, Data.Centre(Apply(Layout.FirstLag, (g, v) => g.Times(v)))).CopyColumns(0, Layout.Periods, signal, Layout.FirstLag);
        }

        return signal;
    }
}
