using SpatialPanel.Data;
using SpatialPanel.Kernel;

namespace SpatialPanel.Results;

/// <summary>One term of a fitted equation: a coefficient times W times the response or a regressor, some periods ago.</summary>
/// <param name="Regressor">Null for the response.</param>
/// <param name="Lag">In periods, beyond any lag() inside the regressor.</param>
/// <param name="Coefficients">Positions in the fit's coefficients: one, or one for each unit in the kernel's order; -1 is a zero.</param>
/// <param name="W">Null for the identity; beyond any W() inside the regressor.</param>
internal sealed record FittedTerm(Term? Regressor, int Lag, int[] Coefficients, SpatialOperator? W = null)
{
    public static Term Intercept { get; } = new("intercept", new Constant(1));

    /// <summary>A known factor of the coefficient, such as -1 for the second half of diff(x).</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Whether the regressor is the same for all units, and so has no direct or indirect impact.</summary>
    public bool IsSameForAll { get; init; }

    public LagTerm At(IReadOnlyList<double> values) => new(Lag, Array.ConvertAll(Coefficients, index => index < 0 ? 0 : Factor * values[index]), W);
}

/// <summary>
/// y_t = Σ terms + unit effects + time effect + Γ f_t + error: all that impacts and predictions need to know of a model.
/// The unit and time effects are those of <see cref="FitParts"/>.
/// </summary>
/// <param name="TermsIn">The terms, given the period whose coefficients apply and the period whose weights do.</param>
internal sealed record FittedEquation(Func<string, string, IReadOnlyList<FittedTerm>> TermsIn)
{
    /// <summary>A further constant for each unit in the kernel's order, beside the unit effects.</summary>
    public double[]? UnitLevels { get; init; }

    /// <summary>Γ, a row for each unit in the kernel's order; null without unobserved factors.</summary>
    public Block? Loadings { get; init; }

    /// <summary>f_t', a row for each period of the residuals.</summary>
    public Block? Factors { get; init; }

    /// <summary>By period, the terms λW of a filter (I - λW)⁻¹ through which the unit effects and Γ f_t pass; null if they enter as they are.</summary>
    public Func<string, IEnumerable<FittedTerm>>? EffectsFilter { get; init; }

    /// <summary>The variance of g'θ, given g for all coefficients; for a covariance that is too large to form.</summary>
    public Func<double[], double>? VarianceOf { get; init; }

    /// <summary>Loadings or factors as a block with a row for each key; null if there are none.</summary>
    public static Block? Columns(IReadOnlyList<IReadOnlyDictionary<string, double>> columns, IReadOnlyList<string> keys) =>
        columns.Count == 0 ? null : Block.Create(keys.Count, columns.Count, (row, column) => columns[column][keys[row]]);

    /// <summary>The equation of a model whose coefficients are common to the units.</summary>
    /// <param name="fit">Its regressors, and its intercept if it has one, are added to the lags.</param>
    /// <param name="lags">The candidate terms in the response; those without a coefficient in the fit are left out.</param>
    /// <param name="nameIn">A term's coefficient in a period, where that is not simply its name.</param>
    public static FittedEquation Common(FitResult fit, IReadOnlyList<(string Name, int Lag, PanelWeights? Weights)> lags, Func<string, string, string>? nameIn = null) => new((period, weightsPeriod) =>
    {
        string Name(string term) => nameIn?.Invoke(term, period) ?? term;
        int[] Index(string term) => [fit.Coefficients.IndexOf(Name(term))];
        IEnumerable<Term> regressors = fit.Parts.Design.Regressors.Select(regressor => regressor.Term);
        return
        [
            .. lags.Where(lag => fit.Coefficients.Contains(Name(lag.Name)))
                .Select(lag => new FittedTerm(null, lag.Lag, Index(lag.Name), lag.Weights is null ? null : fit.Parts.Design.Sample.Align(lag.Weights, weightsPeriod))),
            .. (fit.Coefficients.Contains(Name(FittedTerm.Intercept.Name)) ? regressors.Append(FittedTerm.Intercept) : regressors).Select(term => new FittedTerm(term, 0, Index(term.Name))),
        ];
    });
}
