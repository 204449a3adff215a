using SpatialPanel.Models.Stardl;

namespace SpatialPanel;

/// <summary>
/// The spatio-temporal autoregressive distributed lag model of Shin and Thornton (2019), for long panels. Each unit has its own
/// intercept, error variance and coefficients: on W y, on p lags of y and W y, and on x and Q x with q lags of each.
/// </summary>
public sealed record StardlModel : PanelModel<StardlResult>
{
    /// <summary>A STARDL(1,1) model with Durbin terms and an intercept.</summary>
    /// <param name="formula">The response and the regressors, without their lags. "- 1" drops the intercepts.</param>
    /// <exception cref="BadInputException">The formula cannot be parsed.</exception>
    public StardlModel(string formula)
        : base(formula)
    {
    }

    /// <summary>W, the weights of the response. It must be given.</summary>
    public SpatialWeights? SpatialLag { get; init; }

    /// <summary>The weights of the lagged responses; by default those of the spatial lag.</summary>
    public SpatialWeights? SpaceTimeLag { get; init; }

    /// <summary>Q, the weights of the regressors; by default those of the spatial lag.</summary>
    public SpatialWeights? Durbin { get; init; }

    /// <summary>Whether every regressor has a spatial lag; true by default. If false, only the formula's W(x) terms do.</summary>
    public bool DurbinTerms { get; init; } = true;

    /// <summary>p, the number of time lags of y and of W y; 1 by default.</summary>
    public int TimeLags { get; init; } = 1;

    /// <summary>q, the number of time lags of the regressors, their spatial lags and the observed factors; 1 by default.</summary>
    public int RegressorLags { get; init; } = 1;

    /// <summary>The estimator; QML by default.</summary>
    public StardlEstimator Estimator { get; init; }

    /// <summary>The variance; the sandwich by default.</summary>
    public StardlVariance Variance { get; init; }

    /// <summary>Keeps every QML spatial lag within plus or minus this bound, such as 0.995. By default there is none.</summary>
    public double? SpatialLagBound { get; init; }

    /// <summary>
    /// The excluded instruments of the control function. By default W W y at lag 1 (if p is at least 1), and for each regressor
    /// W Q x, or W x if it has no Durbin term.
    /// </summary>
    public IReadOnlyList<StardlInstrument>? Instruments { get; init => field = value is null ? null : [.. value]; }

    /// <summary>Terms that are the same for every unit, such as an oil price. They have q time lags and no spatial lag.</summary>
    public IReadOnlyList<string> ObservedFactors { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The number of unobserved factors of the IPC and EM estimators; by default 1 for them, and none for the others.</summary>
    public int? Factors { get; init; }

    /// <summary>The order of the vector autoregression that the EM estimators fit to each unit's regressors; 1 by default.</summary>
    public int RegressorVarOrder { get; init; } = 1;

    internal bool UsesInstruments => Estimator is StardlEstimator.ControlFunction or StardlEstimator.IpcControlFunction or StardlEstimator.EmControlFunction;

    internal bool UsesSandwich => Variance != StardlVariance.Hessian;

    internal bool UsesEm => Estimator is StardlEstimator.EmQml or StardlEstimator.EmControlFunction;

    internal int FactorCount => Factors ?? (Estimator is StardlEstimator.Qml or StardlEstimator.ControlFunction ? 0 : 1);

    /// <summary>Fits every order up to the given ones on the same periods, and ranks them by AIC and BIC.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="mostTimeLags">The largest p.</param>
    /// <param name="mostRegressorLags">The largest q.</param>
    /// <param name="options">How to compute.</param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    /// <exception cref="BadInputException">The estimator has no likelihood, or the panel is too short for the largest orders.</exception>
    /// <exception cref="NoSolutionException">No order has a solution.</exception>
    public StardlOrders CompareOrders(
        PanelData panel, int mostTimeLags, int mostRegressorLags, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Kernel.Work.Scope scope = options.Begin(progress, cancellation);
        return StardlOrders.Compare(this, panel, mostTimeLags, mostRegressorLags, options);
    }

    private protected override StardlResult Estimate(PanelData panel, FitOptions options) =>
        StardlResult.Create(StardlEstimation.Run(StardlDesign.Build(this, panel, options), options), options);
}
