using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Design;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;
using SpatialPanel.Results;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>The maximum of the likelihood, from which a result with any of the variances follows.</summary>
internal sealed class SpatialErrorSdpdEstimation
{
    private readonly Variables data;
    private readonly FitOptions options;
    private readonly StackedEquations equations;
    private readonly Peak[] peaks;
    private readonly Peak best;
    private readonly ProbePlan plan;
    private readonly int[] held, free;
    private readonly Matrix<double> hessian, jacobian;
    private readonly double[] estimates;
    private readonly FilteredCovariance covariance;
    private (Block Residuals, double[] Effects)? fitted;

    public SpatialErrorSdpdEstimation(Variables data, FitOptions options)
    {
        (this.data, this.options) = (data, options);
        options.RequireMemory(PeakDoubles(data), "Use the time means as predictors, fewer periods or regressors, or Hessian standard errors.");
        Identification.Require(data);
        equations = new StackedEquations(data, new Process(data));
        var search = new Search(equations, options);
        peaks = search.Maxima();
        best = Caveats.Choose(Process, peaks);

        // A ratio at zero is treated as known, and leaves the spatial parameter of its component without meaning.
        held = [.. Process.Parameters.Where(j => j == Delta.EffectsSpatial ? best.Delta[Delta.PhiMu] == 0 : Process.Space.IsRatio(j) && best.Delta[j] == 0)];
        if (held.Contains(Delta.EffectsSpatial))
        {
            best = best with { At = best.Likelihood.Concentrated([.. best.Delta.Select((value, j) => j == Delta.EffectsSpatial ? 0 : value)])! };
        }

        int first = best.At.Theta.Length + 1;
        free = [.. Enumerable.Range(0, equations.Names.Count).Where(k => k < first || !held.Contains(Process.Parameters[k - first]))];
        hessian = Dense.Select(best.Likelihood.Hessian(best.At, held), free, free);
        (estimates, jacobian) = Intercepts.Restore(equations, best.At);
        plan = search.Plan(best.Delta);
        Work.Scratch?.Clear();
        covariance = new FilteredCovariance(Process.Layout, Process.Shape(best.Delta), 6L * QuadraticForms.ProbeCount(plan.Probes), plan.Probes.IsExact ? 1e-11 : 1e-5);
    }

    private Process Process => equations.Process;

    private ScoreBootstrap PaperBootstrap => field ??= new(equations, best.At, covariance, whitened: false);

    private Matrix<double> PaperScoreVariance => field ??= PaperBootstrap.ClosedForm(plan.Probes);

    /// <summary>The result for the model, or for the same model with another variance.</summary>
    public SpatialErrorSdpdResult Result(SpatialErrorSdpdVariance? variance = null)
    {
        SpatialErrorSdpdModel model = variance is null ? data.Model : data.Model with { Variance = variance.Value };
        int draws = model.Draws ?? (999 + (int)Math.Floor(Math.Pow(data.Units, 0.75) + 1e-9));
        (Matrix<double>? scoreVariance, int failed) = model.ChosenVariance switch
        {
            SpatialErrorSdpdVariance.Hessian => (null, 0),
            SpatialErrorSdpdVariance.Whitened => (new ScoreBootstrap(equations, best.At, covariance, whitened: true).ClosedForm(plan.Probes), 0),
            SpatialErrorSdpdVariance.Resampled => PaperBootstrap.Resampled(draws, options.Seed),
            _ => ((Matrix<double>?)PaperScoreVariance, 0),
        };
        fitted ??= FittedErrors.Of(equations, best.At, covariance);
        var parts = new FitParts
        {
            Model = model,
            Options = options,
            Design = data.Design,
            ModelName = new("error-sdpd", "Dynamic panel with spatial errors (Su and Yang 2015)"),
            Estimator = new("qml", model.IsFixed ? "quasi-maximum likelihood on first differences" : "quasi-maximum likelihood"),
            Variance = Describe(model.ChosenVariance, draws),
            Effects = model.IsFixed ? "fixed" : "random" + new[] { "", ", with the error's spatial process", ", with their own spatial process" }[(int)model.EffectsProcess],
            Names = equations.Names,
            Estimates = estimates,
            Covariance = Covariance(scoreVariance, sandwich: model.ChosenVariance != SpatialErrorSdpdVariance.BootstrapScore),
            Residuals = fitted.Value.Residuals,
            UnitEffects = fitted.Value.Effects,
            Convergence = new Convergence(Climber.Starts, best.Iterations, best.LastStep, [.. peaks.Where(peak => peak.Edge is null && peak.Value < best.Value - 1e-6).Select(Other)]),
            Probing = plan,
            LogLikelihood = best.Value,
            Warnings = [.. Caveats.About(equations, best, peaks, held), .. Caveats.AboutVariance(model, failed, draws), .. Objections.UnusedDurbin(model.Durbin, model.Parsed)],
        };
        var own = new OwnParts(equations, Covariance(null, sandwich: false), [.. held.Select(Process.Name)], Process.ImpliedStart(best.Delta));
        return new SpatialErrorSdpdResult(parts with { Tests = data.UnitMeans.Count > 0 ? [EffectsContrasts.UnitMeansWald(parts, data.UnitMeans)] : [] }, own);
    }

    /// <summary>The covariance of the reported parameters: from the Hessian alone if Γ is null, else the sandwich or Γ⁻¹.</summary>
    public DenseCovariance Covariance(Matrix<double>? scoreVariance, bool sandwich)
    {
        Matrix<double>? gamma = scoreVariance is null ? null : Dense.Select(scoreVariance, free, free);
        Matrix<double> centred = gamma is null ? Sandwich.InverseInformation(hessian) : sandwich ? Sandwich.Covariance(hessian, gamma) : Sandwich.InverseInformation(-gamma);
        int[] all = [.. Enumerable.Range(0, estimates.Length)];
        Matrix<double> map = Dense.Select(jacobian, all, free);
        return new DenseCovariance(Dense.Around(map, centred), [.. all.Except(free)]);
    }

    /// <summary>Γ of the paper's scheme from seeded draws.</summary>
    public Matrix<double> ResampledScoreVariance(int draws) => PaperBootstrap.Resampled(draws, options.Seed).Covariance;

    // Copies of the panels and of the first equation's columns, and the probes' images in the closed-form variance.
    private static double PeakDoubles(Variables data)
    {
        double panels = (data.Varying.Count + 2.0) * (data.Periods + 1), vectors = data.Predictors.Count + (2.0 * data.Invariant.Count) + 3;
        double images = data.Model.Variance == SpatialErrorSdpdVariance.Hessian ? 0 : (data.Model.IsFixed ? 25 : 55) * (3.0 + QuadraticForms.BatchWidth(data.Units));
        return data.Units * ((5 * panels) + (8 * vectors) + images);
    }

    private static Label Describe(SpatialErrorSdpdVariance variance, int draws) => variance switch
    {
        SpatialErrorSdpdVariance.Whitened => new("whitened", "sandwich from the whitened bootstrap, in closed form"),
        SpatialErrorSdpdVariance.Bootstrap => new("bootstrap", "sandwich from the paper's bootstrap, in closed form"),
        SpatialErrorSdpdVariance.Resampled => new("resampled", $"sandwich from the paper's bootstrap, {Phrase.Count(draws, "draw")}"),
        SpatialErrorSdpdVariance.BootstrapScore => new("bootstrap-score", "inverse variance of the bootstrapped score (assumes normal errors)"),
        _ => new("hessian", "inverse Hessian (assumes normal errors)"),
    };

    private OtherSolution Other(Peak peak) => new(Process.Parameters.Select(j => (Process.Name(j), peak.Delta[j])), "lower local maximum", peak.Value);
}
