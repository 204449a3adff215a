using SpatialPanel.Data;
using SpatialPanel.Kernel;

namespace SpatialPanel;

/// <summary>What to estimate: a formula, weights and choices. Immutable; vary one with <c>with</c>.</summary>
public abstract record PanelModel
{
    private protected PanelModel(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        Parsed = FormulaParser.Parse(formula);
        Formula = formula;
    }

    /// <summary>The response and regressors, such as <c>log(y) ~ x + W(x)</c>.</summary>
    public string Formula { get; }

    internal Formula Parsed { get; }

    /// <summary>Fits the model.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="options">How to compute and report.</param>
    /// <param name="progress">Receives reports from a long fit.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="BadInputException">The data, weights and model do not go together.</exception>
    /// <exception cref="NoSolutionException">The estimator has no acceptable solution for these data.</exception>
    public FitResult Fit(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        using Work.Scope scope = options.Begin(progress, cancellation);
        return Estimate(panel, options);
    }

    private protected abstract FitResult Estimate(PanelData panel, FitOptions options);
}

/// <summary>A model whose fit has a result type of its own.</summary>
/// <typeparam name="TResult">That type.</typeparam>
public abstract record PanelModel<TResult> : PanelModel
    where TResult : FitResult
{
    private protected PanelModel(string formula)
        : base(formula)
    {
    }

    /// <inheritdoc cref="PanelModel.Fit"/>
    public new TResult Fit(PanelData panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        (TResult)base.Fit(panel, options, progress, cancellation);

    private protected abstract override TResult Estimate(PanelData panel, FitOptions options);
}
