using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Models.IfeDspd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>A fitted <see cref="IfeDspdModel"/>.</summary>
public sealed partial class IfeDspdResult : FitResult
{
    private readonly Matrix<double>? factorCovariance;

    internal IfeDspdResult(FitParts parts, Components components, IReadOnlyList<(string Name, double Value)> normalized, Matrix<double>? factorCovariance)
        : base(parts)
    {
        this.factorCovariance = factorCovariance;
        var periods = new IdList([.. Residuals.Periods]);
        Factors = [.. components.Factors.Select(factor => new Keyed<double>(periods, factor, "period"))];
        Loadings = [.. components.Loadings.Select(parts.Design.Sample.ByUnit)];
        double critical = Coefficient.CriticalValue(parts.Options.ConfidenceLevel);
        NormalizedFactors = new CoefficientTable(normalized.Select((entry, j) =>
            new Coefficient(entry.Name, entry.Value, factorCovariance![j, j] is > 0 and < double.PositiveInfinity and double variance ? Math.Sqrt(variance) : null, critical)));
    }

    /// <summary>The model that was fitted.</summary>
    public new IfeDspdModel Model => (IfeDspdModel)base.Model;

    /// <summary>
    /// Each factor by period, the strongest first. They have mean square one, and are orthogonal to each other and,
    /// with unit effects, to a constant.
    /// </summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Factors { get; }

    /// <summary>Each factor's loadings by unit. A loading rests on one unit's few periods, so it is noisy however large n is.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> Loadings { get; }

    /// <summary>
    /// The same factor space with standard errors, in the paper's normalisation: the last periods hold an identity matrix
    /// (then a zero, with unit effects), and <c>factor1[t]</c> and so on are the entries before them.
    /// </summary>
    public CoefficientTable NormalizedFactors { get; }

    /// <summary>The last factor's eigenvalue over the largest left in the residuals; near one for a superfluous factor. Null without factors.</summary>
    public double? EigenvalueRatio { get; internal init; }

    /// <summary>How the number of factors was chosen; null if the model fixed it.</summary>
    public IfeDspdSelection? Selection { get; internal init; }

    /// <summary>The lag and error terms under their coefficients' names.</summary>
    internal Specification Specification { get; init; } = null!;

    /// <summary>The covariance of <see cref="NormalizedFactors"/>, for tests of contrasts between periods.</summary>
    /// <exception cref="BadInputException">The fit has no factor.</exception>
    public Matrix<double> NormalizedFactorCovariance() => factorCovariance?.Clone() ?? throw new BadInputException("This fit has no factor, so there is no covariance of factors.");

    private protected override IEnumerable<ReportTable> Tables()
    {
        IEnumerable<ReportTable> tables = base.Tables();
        if (Factors.Count > 0)
        {
            tables = tables.Append(new ReportTable(
                "Factors",
                ["Period", .. Factors.Select((_, c) => $"Factor {c + 1}")],
                [.. Residuals.Periods.Select(period => (Cell[])[period, .. Factors.Select(factor => Cell.Fixed(factor[period], 4))])])
            {
                Notes = [$"The last factor's eigenvalue is {Phrase.Number(EigenvalueRatio!.Value, 3)} times the next."],
            });
        }

        return Selection is null ? tables : tables.Append(Selection.Table());
    }

    private protected override void AddOwnJson(JsonObject json)
    {
        json["factors"] = Factors.Count;
        json["factor_values"] = Json.List(Factors, Json.Of);
        json["normalized_factors"] = Json.List(NormalizedFactors, Json.Of);
        json["eigenvalue_ratio"] = Json.Number(EigenvalueRatio);
        json["factor_selection"] = Selection?.Details();
    }
}
