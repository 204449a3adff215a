using SpatialPanel.Kernel;
using SpatialPanel.Prediction;

namespace SpatialPanel;

public abstract partial class FitResult
{
    /// <summary>
    /// The right side of the fitted equation, effects included, with the observed response in every lag: the neighbours'
    /// values of the same period too. The response minus these is the error before any spatial error filter.
    /// </summary>
    public PanelValues FittedValues() => InSample(solve: false);

    /// <summary>
    /// The fitted equation solved for each period's response: (I - λW)⁻¹ times the other terms and the effects. It uses the
    /// observed response of earlier periods, and none of the same period.
    /// </summary>
    public PanelValues ReducedForm() => InSample(solve: true);

    /// <summary>The expected response in the periods after the fit, each forecast feeding the next.</summary>
    /// <param name="future">The regressors' columns for every unit in those periods, matched by id and name. Earlier periods are taken from the fit instead.</param>
    /// <param name="assumptions">The future time effects, factors or coefficients, for a model that has them.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">A unit, period or value is missing, or the model needs an assumption that is not given.</exception>
    public Forecast Forecast(PanelData future, ForecastAssumptions? assumptions = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(future);
        using Work.Scope scope = Options.Begin(null, cancellation);
        return new Predictor(this).Forecast(new FuturePanel(Parts.Design, future), assumptions ?? new ForecastAssumptions());
    }

    /// <summary>Every unit's response to a lasting change in one regressor in chosen units.</summary>
    /// <param name="term">The regressor as written, without W() or lag().</param>
    /// <param name="changes">The change by unit id; other units keep their values.</param>
    /// <param name="horizons">Also the cumulative responses from 1 to this many periods after the change.</param>
    /// <param name="period">Whose coefficients and weights apply, where they vary by period.</param>
    /// <param name="cancellation">Stops the computation.</param>
    /// <exception cref="BadInputException">The term, a unit or the period is unknown.</exception>
    public UnitResponses ResponseTo(string term, IReadOnlyDictionary<string, double> changes, int horizons = 0, string? period = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(term);
        ArgumentNullException.ThrowIfNull(changes);
        RequireHorizons(horizons);
        using Work.Scope scope = Options.Begin(null, cancellation);
        Options.RequireMemory(3.0 * (horizons + 2) * Units.Count, "Ask for fewer horizons.");
        return new UnitResponses(this, term, changes, horizons, period);
    }

    private PanelValues InSample(bool solve)
    {
        using Work.Scope scope = Options.Begin(null, default);
        return new Predictor(this).InSample(solve);
    }
}
