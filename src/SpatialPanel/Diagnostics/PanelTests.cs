using SpatialPanel.Diagnostics;
using SpatialPanel.Kernel;

namespace SpatialPanel;

/// <summary>
/// Tests for dependence between units, before or after a fit. None of the regressions here has a lagged response, and
/// each test takes time linear in the number of units.
/// </summary>
public static class PanelTests
{
    /// <summary>The residuals of the least-squares regression without spatial terms, for <see cref="Moran"/> and <see cref="CrossSectionDependence"/>.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="formula">The response and regressors.</param>
    /// <param name="effects">None (pooled, with an intercept), Unit, Time or TwoWay.</param>
    /// <param name="durbin">The W of any W(x) terms.</param>
    /// <exception cref="BadInputException">The regression cannot be fitted, or fits exactly.</exception>
    public static PanelValues Residuals(PanelData panel, string formula, Effects effects = Effects.Unit, SpatialWeights? durbin = null)
    {
        var regression = new LeastSquares(panel, formula, effects, durbin);
        return regression.Design.Sample.ByUnitAndPeriod(regression.Residuals, regression.Design.Periods);
    }

    /// <summary>Moran's I in each period, of a column (<c>panel["y"]</c>) or of residuals.</summary>
    /// <exception cref="BadInputException">The units differ from W's, a value is missing, or there are fewer than four units.</exception>
    public static MoranResult Moran(PanelValues values, PanelWeights weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return new MoranResult(new AlignedValues(values, weights), weights);
    }

    /// <summary>
    /// Pesaran's CD (<c>cd</c>), the Breusch-Pagan LM (<c>cd_lm</c>) and its scaled and bias-corrected forms
    /// (<c>cd_scaled_lm</c>, <c>cd_corrected_lm</c>), from the correlations over time between all pairs of units.
    /// </summary>
    /// <param name="values">A column or residuals.</param>
    /// <param name="neighbors">Adds <c>cd_local</c>, over the pairs that this W links.</param>
    /// <exception cref="BadInputException">The units differ from W's, a value is missing, or there are fewer than three periods.</exception>
    public static TestTable CrossSectionDependence(PanelValues values, SpatialWeights? neighbors = null) =>
        PairwiseCorrelations.Test(new AlignedValues(values, neighbors), neighbors);

    /// <summary>
    /// LM tests for a spatial lag and a spatial error (<c>lm_lag</c>, <c>lm_error</c>), and each robust to the other
    /// (<c>robust_lm_lag</c>, <c>robust_lm_error</c>). They assume errors of equal variance without serial correlation.
    /// </summary>
    /// <param name="panel">The data.</param>
    /// <param name="formula">The response and regressors.</param>
    /// <param name="weights">The W of the lag, the error and any W(x) terms.</param>
    /// <param name="effects">None (pooled, with an intercept), Unit, Time or TwoWay.</param>
    /// <param name="uncorrected">Treat the demeaned data as nT independent observations, as splm does. That over-rejects when T is small.</param>
    /// <exception cref="BadInputException">The regression cannot be fitted, or fits exactly.</exception>
    public static TestTable LagrangeMultiplier(PanelData panel, string formula, SpatialWeights weights, Effects effects = Effects.Unit, bool uncorrected = false)
    {
        ArgumentNullException.ThrowIfNull(weights);
        var regression = new LeastSquares(panel, formula, effects, weights);
        return regression.Table("LM tests for a spatial lag and a spatial error", SpatialScores.Test(regression, regression.Design.Sample.Align(weights), uncorrected));
    }

    /// <summary>
    /// Baltagi, Song and Koh's (2003) tests for random unit effects and a spatial error in a pooled regression: jointly
    /// (<c>bsk_joint</c>), each alone (<c>bsk_effects</c>, <c>bsk_error</c>) and each allowing for the other
    /// (<c>bsk_effects_given_error</c>, <c>bsk_error_given_effects</c>).
    /// </summary>
    /// <param name="panel">The data.</param>
    /// <param name="formula">The response and regressors.</param>
    /// <param name="weights">The W of the error and of any W(x) terms.</param>
    /// <param name="options">How to compute.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="BadInputException">The regression cannot be fitted or fits exactly, or there is only one period.</exception>
    public static TestTable BaltagiSongKoh(
        PanelData panel, string formula, SpatialWeights weights, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(weights);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        var regression = new LeastSquares(panel, formula, Effects.None, weights, fewestPeriods: 2);
        var tests = new ErrorComponentScores(regression, regression.Design.Sample.Align(weights), options.Accuracy);
        return regression.Table("Baltagi-Song-Koh tests for random effects and a spatial error", tests.All());
    }
}
