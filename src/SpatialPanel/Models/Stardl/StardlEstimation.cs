using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The six estimators, as combinations of a way to find the factors and a way to find the spatial lags.</summary>
internal static class StardlEstimation
{
    public static StardlFit Run(StardlData data, FitOptions options)
    {
        Work.Report("Unit regressions", 0);
        var route = new Lazy<FeedbackRoute>(() => new FeedbackRoute(data.W, options));
        StardlFit fit = data.Model.Estimator switch
        {
            StardlEstimator.Qml => Qml(new Projection(UnitRegressions.OfResponse(data, data.Periods), null, false), route.Value, null),
            StardlEstimator.ControlFunction => Instrumented(UnitRegressions.OfResponse(data, data.Periods), null),
            StardlEstimator.IpcQml => IteratedComponents.Fit(data, (regressions, factors, last) => Qml(new Projection(regressions, factors, false), route.Value, last.Maximum)),
            StardlEstimator.IpcControlFunction => IteratedComponents.Fit(data, (regressions, factors, _) => Instrumented(regressions, factors)),
            _ => FactorEm.Fit(data, route.Value),
        };
        if (data.Model.Estimator == StardlEstimator.EmControlFunction)
        {
            return Instrumented(UnitRegressions.OfResponse(data, data.Periods), fit.Projection.Factors!.Slice(0, data.Periods)) with { Convergence = fit.Convergence };
        }

        return fit.Maximum is null ? fit : Finish(fit, route.Value.Refine(fit.Maximum));
    }

    public static StardlFit Qml(Projection projection, FeedbackRoute route, LikelihoodMaximum? start)
    {
        LikelihoodMaximum maximum = route.Maximise(projection, start);
        return projection.At(maximum.Filter.Phi) with { Maximum = maximum, Convergence = new Convergence(1, maximum.Iterations, maximum.LastStep) };
    }

    /// <summary>-NT/2 (ln 2π + 1) - T/2 Σ ln σ²_i: the concentrated log-likelihood without T ln|S|.</summary>
    public static double ConcentratedFit(StardlFit fit) => -fit.Data.Periods / 2.0 * Enumerable.Range(0, fit.Data.Units).Sum(i => Math.Log(2 * Math.PI * fit.Sigma2(i)) + 1);

    private static StardlFit Instrumented(UnitRegressions regressions, Block? factors)
    {
        var projection = new Projection(regressions, factors, withInstruments: true);
        return projection.At(projection.Control!.Phi);
    }

    // EM brings its own likelihood, which lacks only T ln|S|.
    private static StardlFit Finish(StardlFit rough, LikelihoodMaximum maximum)
    {
        StardlFit fit = maximum.Filter == rough.Maximum!.Filter ? rough : rough.Projection.At(maximum.Filter.Phi) with { Convergence = rough.Convergence, Regressors = rough.Regressors };
        return fit with { Maximum = maximum, LogLikelihood = (rough.LogLikelihood ?? ConcentratedFit(fit)) + (fit.Data.Periods * maximum.Filter.LogDeterminant(maximum.Probes)) };
    }
}
