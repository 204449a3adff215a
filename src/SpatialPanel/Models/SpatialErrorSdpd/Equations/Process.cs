using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>
/// How δ shapes the covariance of the stacked errors. The between coordinates are the first observation's error, if it
/// is modelled under random effects, and √T times the time mean; under fixed effects, that of the cumulated differences.
/// </summary>
internal sealed class Process
{
    private readonly SpatialErrorSdpdModel model;
    private readonly int periods;

    public Process(Variables data)
    {
        (model, periods) = (data.Model, data.Periods);
        bool hasFirstLevel = !model.IsFixed && !model.Initial.IsExogenous, own = model.EffectsProcess == EffectsProcess.OwnSpatial;
        int between = hasFirstLevel && !model.HasPlainStart ? 2 : 1;
        SpatialOperator w = data.Design.Sample.Align(model.SpatialError) ?? new(CsrMatrix.FromEntries(data.Units, []));
        Layout = new ComponentLayout(w, periods + (hasFirstLevel ? 1 : 0), between, between - (SharesError ? 1 : 0))
        {
            Plain = model.HasPlainStart ? 1 : 0,
            OwnW = own ? data.Design.Sample.Align(model.EffectsWeights ?? model.SpatialError) : null,
        };
        bool[] present = [true, model.SpatialError is not null, !model.IsFixed, own, !model.Initial.IsExogenous, model.Initial.IsEstimated];
        Parameters = [.. Enumerable.Range(0, Delta.Count).Where(j => present[j])];
        Space = new SearchSpace(this);
    }

    public SearchSpace Space { get; }

    public ComponentLayout Layout { get; }

    /// <summary>The positions in δ that this variant has.</summary>
    public int[] Parameters { get; }

    public SpatialErrorSdpdModel Model => model;

    /// <summary>T.</summary>
    public int Periods => periods;

    private bool SharesError => model.EffectsProcess == EffectsProcess.SameSpatial;

    public string Name(int j) => new[] { "time_lag", "spatial_error", "phi_mu", "effects_spatial", "phi_zeta", model.IsFixed ? "c" : "kappa" }[j];

    public CovarianceShape Shape(double[] delta)
    {
        (double a, double b) = History(delta).Values;
        Matrix2 loadings = Loadings(a, 1), ratios = Ratios(delta), psi = Matrix2.Diagonal(b, 1);
        return Assemble(delta, SharesError ? psi + loadings.Around(EffectsRatio(delta)) : psi, loadings, ratios);
    }

    /// <summary>The derivative of <see cref="Shape"/> in δ_j.</summary>
    public CovarianceShape Slope(double[] delta, int j)
    {
        double[] unit = new double[Delta.Count];
        unit[j] = 1;
        (double da, double db) = HistorySlope(delta, j);
        Matrix2 loadings = Loadings(History(delta).Values.A, 1), slopes = Loadings(da, 0), psi = Matrix2.Diagonal(db, 0);
        Matrix2 half = slopes * EffectsRatio(delta) * loadings.Transposed;
        return Assemble(unit, SharesError ? psi + loadings.Around(EffectsRatio(unit)) + half + half.Transposed : psi, slopes, Ratios(unit));
    }

    /// <summary>a_m: how much of z γ and of the effect has built up in the first observation.</summary>
    public double BuildUp(double[] delta) => History(delta).Values.A;

    public double BuildUpSlope(double[] delta, int j) => HistorySlope(delta, j).A;

    /// <summary>The m that an estimated kappa or c stands for, if there is one.</summary>
    public double? ImpliedStart(double[] delta)
    {
        double rho = delta[Delta.TimeLag], start = delta[Delta.Start];
        double m = model.IsFixed ? Math.Log((2 - (start * (1 + rho))) / (1 - rho)) / Math.Log(rho * rho) : Math.Log(start) / Math.Log(rho);
        return model.Initial.IsEstimated && m >= 0 && double.IsFinite(m) ? m : null;
    }

    // (1 - x^m) / (1 - x) and its derivative; near x = 1 by the binomial series, which has no cancellation.
    private static (double Value, double Slope) Geometric(double x, double m)
    {
        if (double.IsPositiveInfinity(m))
        {
            return (1 / (1 - x), 1 / ((1 - x) * (1 - x)));
        }

        if (Math.Abs(x - 1) * Math.Max(1, m) > 0.1)
        {
            double sum = (1 - Math.Pow(x, m)) / (1 - x);
            return (sum, m == 0 ? 0 : (sum - (m * Math.Pow(x, m - 1))) / (1 - x));
        }

        double value = m, slope = 0, term = m * (m - 1) / 2;
        for (int k = 1; k < 20; k++)
        {
            (value, slope, term) = (value + (term * (x - 1)), slope + (k * term), term * (x - 1) * (m - k - 1) / (k + 2));
        }

        return (value, slope);
    }

    private (double A, double B) HistorySlope(double[] delta, int j) => j == Delta.TimeLag ? History(delta).ByTimeLag : j == Delta.Start ? History(delta).ByStart : default;

    // a_m, and Ψ in the first between coordinate: b_m under random effects, and D = 1 + T (c_m - 1) under fixed effects.
    private ((double A, double B) Values, (double A, double B) ByTimeLag, (double A, double B) ByStart) History(double[] delta)
    {
        double rho = delta[Delta.TimeLag], start = delta[Delta.Start], rest = 1 - rho, restSquared = 1 - (rho * rho);
        if (model.Initial.IsExogenous || model.HasPlainStart)
        {
            return ((0, 1), default, default);
        }

        if (model.Initial.Periods is not double m)
        {
            double a = (1 - start) / rest, b = (1 - (start * start)) / restSquared;
            return model.IsFixed
                ? ((0, 1 + (periods * (start - 1))), default, (0, periods))
                : ((a, b), (a / rest, 2 * rho * b / restSquared), (-1 / rest, -2 * start / restSquared));
        }

        (double squares, double squaresSlope) = Geometric(rho * rho, m);
        if (!model.IsFixed)
        {
            (double sum, double sumSlope) = Geometric(rho, m);
            return ((sum, squares), (sumSlope, 2 * rho * squaresSlope), default);
        }

        // c_m = 1 + (1 - ρ)² b_m, which tends to 2 / (1 + ρ).
        return double.IsPositiveInfinity(m)
            ? ((0, 1 + (periods * rest / (1 + rho))), (0, -2 * periods / ((1 + rho) * (1 + rho))), default)
            : ((0, 1 + (periods * rest * rest * squares)), (0, 2 * periods * rest * ((rest * rho * squaresSlope) - squares)), default);
    }

    // With two coordinates, ζ loads on the first and μ on both. `constant` is 0 in a derivative.
    private Matrix2 Loadings(double a, double constant) =>
        Layout.Between == 2 ? new(constant, a, 0, constant * Math.Sqrt(periods)) : Matrix2.Diagonal(constant * Math.Sqrt(periods), 0);

    private Matrix2 EffectsRatio(double[] delta) => Layout.Between == 2 ? Matrix2.Diagonal(0, delta[Delta.PhiMu]) : Matrix2.Diagonal(delta[Delta.PhiMu], 0);

    private Matrix2 Ratios(double[] delta) =>
        (SharesError ? default : EffectsRatio(delta)) + Matrix2.Diagonal(model.HasPlainStart ? 0 : delta[Delta.PhiZeta], 0);

    private CovarianceShape Assemble(double[] delta, Matrix2 psi, Matrix2 loadings, Matrix2 ratios) => new()
    {
        Lambda = delta[Delta.SpatialError],
        Psi = psi,
        Loadings = loadings,
        Ratios = ratios,
        OwnLambda = delta[Delta.EffectsSpatial],
        Plain = model.HasPlainStart ? delta[Delta.PhiZeta] : 0,
    };
}
