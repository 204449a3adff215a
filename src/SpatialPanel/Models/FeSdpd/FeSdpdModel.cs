using SpatialPanel.Kernel;
using SpatialPanel.Models.FeSdpd;

namespace SpatialPanel;

/// <summary>
/// The spatial dynamic panel with fixed effects and unknown unit variances of Li and Yang (2020), for many units and few periods:
/// y_t = ρ y_{t-1} + λ1 W1 y_t + λ2 W2 y_{t-1} + X_t β + μ + α_t + u_t, with u_t = λ3 W3 u_t + v_t.
/// The time lag is always present. The first period supplies only the lagged response.
/// </summary>
public sealed record FeSdpdModel : PanelModel<FeSdpdResult>
{
    /// <summary>Creates the model without any spatial term.</summary>
    /// <param name="formula">The response and the exogenous regressors; <c>y ~ 1</c> has none.</param>
    /// <exception cref="BadInputException">The formula cannot be parsed.</exception>
    public FeSdpdModel(string formula)
        : base(formula)
    {
    }

    /// <summary>W1; null leaves the spatial lag out.</summary>
    public SpatialWeights? SpatialLag { get; init; }

    /// <summary>W2; null leaves the space-time lag out.</summary>
    public SpatialWeights? SpaceTimeLag { get; init; }

    /// <summary>W3; null leaves the spatial error out.</summary>
    public SpatialWeights? SpatialError { get; init; }

    /// <summary>The W of the formula's <c>W(x)</c> terms; by default the spatial lag's.</summary>
    public SpatialWeights? Durbin { get; init; }

    /// <summary><see cref="Effects.Unit"/>, the default, or <see cref="Effects.TwoWay"/>.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    /// <summary>The estimator; by default <see cref="FeSdpdEstimator.Robust"/>.</summary>
    public FeSdpdEstimator Estimator { get; init; } = FeSdpdEstimator.Robust;

    /// <summary>The variance; by default <see cref="FeSdpdVariance.Auto"/>.</summary>
    public FeSdpdVariance Variance { get; init; } = FeSdpdVariance.Auto;

    /// <summary>
    /// The time lags that a score test does not reject. It needs no root, so it also serves where <c>Fit</c> finds none.
    /// It uses the model's M-estimator and the pairwise variance.
    /// </summary>
    /// <param name="panel">The data.</param>
    /// <param name="options">The confidence level, and how to compute.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="BadInputException">The data, weights and model do not go together, or the estimator is QML.</exception>
    /// <exception cref="NoSolutionException">The other equations have no solution at any time lag.</exception>
    public ScoreInterval ScoreInterval(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        return Estimator == FeSdpdEstimator.Qml
            ? throw new BadInputException("The score interval needs equations with mean zero, and those of QML are biased. Use the robust, robust-full or homoskedastic estimator.")
            : ScoreScan.Run(new Problem(this, panel, options));
    }

    private protected override FeSdpdResult Estimate(PanelData panel, FitOptions options) => FeSdpdEstimation.Run(new Problem(this, panel, options));
}
