using SpatialPanel.Kernel;
using SpatialPanel.Models.IfeDspd;

namespace SpatialPanel;

/// <summary>
/// The dynamic spatial panel with interactive fixed effects of Li, Miao and Yang (2024), for many units and few periods:
/// y_t = ρ y_{t-1} + λ1 W1 y_t + λ2 W2 y_{t-1} + x_t β + Γ f_t + u_t, with u_t = λ3 W3 u_t + v_t.
/// </summary>
public sealed record IfeDspdModel : PanelModel<IfeDspdResult>
{
    /// <summary>A model with one time lag, no additive effects, and the number of factors chosen from the data.</summary>
    /// <param name="formula">The response and regressors. There is an intercept only after <c>+ 1</c>.</param>
    /// <exception cref="BadInputException">The formula cannot be parsed.</exception>
    public IfeDspdModel(string formula)
        : base(formula)
    {
    }

    /// <summary>W1; null leaves the spatial lag out.</summary>
    public PanelWeights? SpatialLag { get; init; }

    /// <summary>W2; null leaves the space-time lag out.</summary>
    public PanelWeights? SpaceTimeLag { get; init; }

    /// <summary>W3; null leaves the spatial error out.</summary>
    public PanelWeights? SpatialError { get; init; }

    /// <summary>The W of the formula's <c>W(x)</c> terms; by default the spatial lag's.</summary>
    public PanelWeights? Durbin { get; init; }

    /// <summary>How many time lags there are: <c>time_lag</c>, <c>time_lag2</c> and so on. One by default; 0 leaves them out.</summary>
    public int TimeLags { get; init; } = 1;

    /// <summary>Further lag terms, numbered after those of their kind: <c>spatial_lag2</c>, <c>space_time_lag2</c> and so on.</summary>
    public IReadOnlyList<IfeDspdLag> FurtherLags { get; init => field = [.. value ?? []]; } = [];

    /// <summary>Further matrices of the error filter: <c>spatial_error2</c> and so on.</summary>
    public IReadOnlyList<PanelWeights> FurtherErrors { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The number of factors beside any unit effects, from 0; null, the default, chooses it by <see cref="Penalty"/>.</summary>
    public int? Factors { get; init; }

    /// <summary>The largest number of factors to try; by default 4, or as many as the sample allows.</summary>
    public int? MostFactors { get; init; }

    /// <summary>The penalty by which the number of factors is chosen.</summary>
    public IfeDspdPenalty Penalty { get; init; }

    /// <summary>Additive effects beside the factors: <c>None</c> (the default), <c>Unit</c>, <c>Time</c> or <c>TwoWay</c>.</summary>
    public Effects Effects { get; init; }

    /// <summary>The estimator; the M-estimator by default.</summary>
    public IfeDspdEstimator Estimator { get; init; }

    /// <summary>The covariance estimator.</summary>
    public IfeDspdVariance Variance { get; init; }

    /// <summary>
    /// Whether the factors pass through the error filter, u_t = λ3 W3 u_t + Γ f_t + v_t, as in the paper's model (2.1).
    /// It changes the coefficients only where W3 varies by period.
    /// </summary>
    public bool FilterFactors { get; init; }

    /// <summary>The equation for λ3 where W3 varies by period and <see cref="FilterFactors"/> is false.</summary>
    public IfeDspdErrorEquation ErrorEquation { get; init; }

    /// <summary>Fits each number of factors up to <see cref="MostFactors"/> and compares them, whatever <see cref="Factors"/> is.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="options">How to compute.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="BadInputException">The data, weights and model do not go together.</exception>
    /// <exception cref="NoSolutionException">No number of factors has a stable root.</exception>
    public IfeDspdSelection SelectFactors(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        return FactorChoice.Choose(new Problem(this, panel, options)).Selection;
    }

    private protected override IfeDspdResult Estimate(PanelData panel, FitOptions options)
    {
        var problem = new Problem(this, panel, options);
        (IfeDspdSelection? selection, Solution? solution) = Factors is null ? FactorChoice.Choose(problem) : (null, null);
        int factors = Factors ?? selection!.Chosen;
        if (solution is null || solution.Estimator != Estimator)
        {
            problem.RequireRoomFor(factors);
            solution = new IfeDspdEstimation(problem, Estimator, factors).Solve() ?? throw Caveats.NoRoot(problem, factors);
        }

        return new Inference(problem, solution).ToResult(selection);
    }
}
