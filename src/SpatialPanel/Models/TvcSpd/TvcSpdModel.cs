using SpatialPanel.Kernel;
using SpatialPanel.Models.TvcSpd;

namespace SpatialPanel;

/// <summary>
/// The fixed-effects spatial panel with time-varying coefficients of Xu (2020):
/// Y_t = λ_t W Y_t + X_t β_t + c + α_t 1 + U_t, with U_t = ρ_t M U_t + V_t. It answers whether, when and how the coefficients changed.
/// </summary>
public sealed record TvcSpdModel : PanelModel<TvcSpdResult>
{
    /// <summary>Creates the model from a formula such as <c>log(y) ~ x + W(x)</c>.</summary>
    /// <exception cref="BadInputException">The formula cannot be parsed.</exception>
    public TvcSpdModel(string formula)
        : base(formula)
    {
    }

    /// <summary>W: one matrix, or one for each period. Null leaves the spatial lag out.</summary>
    public PanelWeights? SpatialLag { get; init; }

    /// <summary>M. Null leaves the spatial error out.</summary>
    public SpatialWeights? SpatialError { get; init; }

    /// <summary>The weights of the <c>W(x)</c> terms; by default the spatial lag's.</summary>
    public PanelWeights? Durbin { get; init; }

    /// <summary>Unit (the default), TwoWay, which needs weights whose rows sum to one, or TimeDummies.</summary>
    public Effects Effects { get; init; } = Effects.Unit;

    /// <summary>Whether ρ has a value for each period. Estimating that needs three periods and at most 2,000 units.</summary>
    public bool ErrorVaries { get; init; }

    /// <summary>Which coefficients are constant, or change only between regimes; by default none.</summary>
    public TvcSpdRestrictions Restrictions { get; init; } = TvcSpdRestrictions.None;

    /// <summary>The estimator; by default AQS.</summary>
    public TvcSpdEstimator Estimator { get; init; } = TvcSpdEstimator.Aqs;

    /// <summary>The variance; by default the estimator's own.</summary>
    public TvcSpdVariance Variance { get; init; } = TvcSpdVariance.Auto;

    /// <summary>Tests further restrictions against this model. Only the restricted model is fitted.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="hypothesis">The null hypothesis; by default that every coefficient is constant. Coefficients that it does not name stay as in this model.</param>
    /// <param name="options">How to compute and report.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The hypothesis does not narrow this model, or the estimator is the robust one, which has no such test.</exception>
    /// <exception cref="NoSolutionException">The restricted model has no acceptable solution.</exception>
    public HomogeneityTest TestHomogeneity(
        PanelData panel, TvcSpdRestrictions? hypothesis = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        return new HomogeneityTester(new TvcSpdProblem(this, panel, options)).Test(hypothesis ?? TvcSpdRestrictions.AllConstant);
    }

    /// <summary>Tests a single break at each period after the first. The p-values are not adjusted for the search.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="coefficients">The coefficients that may break; by default all that this model leaves free in every period.</param>
    /// <param name="options">How to compute and report.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">A coefficient is unknown or already restricted, or the estimator is the robust one.</exception>
    /// <exception cref="NoSolutionException">The model without a break has no acceptable solution.</exception>
    public BreakScan ScanBreaks(
        PanelData panel, IEnumerable<string>? coefficients = null, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        return new HomogeneityTester(new TvcSpdProblem(this, panel, options)).Scan([.. coefficients ?? []]);
    }

    private protected override TvcSpdResult Estimate(PanelData panel, FitOptions options)
    {
        var problem = new TvcSpdProblem(this, panel, options);
        return problem.ToResult(problem.Fit(problem.Regimes), this);
    }
}
