using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Estimation;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.StaticSpd;

/// <summary>The parameters that are not concentrated out, or derivatives in them. Those that a model lacks stay zero.</summary>
/// <param name="Lag">λ.</param>
/// <param name="Error">ρ.</param>
/// <param name="Root">d = Tφ, where φ is the variance of the effects over σ².</param>
internal readonly record struct Point(double Lag, double Error, double Root);

/// <summary>The likelihood at a point, with the β and σ² that are best there.</summary>
/// <param name="At">The point.</param>
/// <param name="Weights">(-β, -λ, 1), which turn the columns into the errors.</param>
/// <param name="Sigma2">σ².</param>
/// <param name="Gram">Z'Ω⁻¹Z.</param>
/// <param name="Value">The log-likelihood.</param>
/// <param name="Score">Its derivatives.</param>
internal sealed record Profile(Point At, double[] Weights, double Sigma2, Matrix<double> Gram, double Value, Point Score);

/// <summary>
/// log L = -(nT/2) log 2πσ² + T log|I - λW| - log|Ω|/2 - u'Ω⁻¹u/2σ², with u = y - λWy - Xβ. With C = (I - ρM)'(I - ρM), Ω is C⁻¹ on
/// the contrasts over time; on the unit means it is dI + C⁻¹ in Baltagi's form, and (1 + d)C⁻¹ in the KKP form.
/// </summary>
/// <param name="data">The columns.</param>
/// <param name="between">The route to the unit means' block, which decides the form.</param>
/// <param name="lagProbes">For log|I - λW|.</param>
/// <param name="errorProbes">For log|C|.</param>
internal sealed class ProfileLikelihood(RandomEffectsData data, IBetweenForms between, Probes lagProbes, Probes errorProbes)
{
    private readonly CovarianceForms covariance = new(data.Columns, between, errorProbes);
    private readonly Dictionary<double, LogDeterminant> determinants = [];
    private readonly Dictionary<(double Error, double Root), Forms?> recent = [];

    /// <summary>Null outside the parameter space.</summary>
    public Profile? At(Point point)
    {
        if (point.Root < 0 || data.Lag?.Spectrum.Admits(point.Lag) == false || FormsAt(point) is not { } forms || LeastSquares(forms.Gram, point.Lag) is not { } weights)
        {
            return null;
        }

        Vector<double> a = Vector<double>.Build.Dense(weights), products = forms.Gram * a;
        double sigma2 = a * products / data.Observations;
        LogDeterminant filter = Determinant(point.Lag);
        double value = (data.Periods * filter.Value) - (((data.Observations * (Math.Log(2 * Math.PI * sigma2) + 1)) + forms.LogDeterminant) / 2);
        Slope ofForm = forms.FormSlope(weights);
        double Along(CovarianceShape direction) => -((ofForm(direction) / sigma2) + forms.LogDeterminantSlope(direction)) / 2;
        var score = new Point(
            data.Lag is null ? 0 : (products[data.Slopes.Count] / sigma2) - (data.Periods * filter.TraceG),
            Along(new CovarianceShape { Lambda = 1 }),
            Along(EffectsPart(1)));
        return double.IsFinite(value) ? new Profile(point, weights, sigma2, forms.Gram, value, score) : null;
    }

    // What d adds to the shape; it is linear, so at d = 1 this is the derivative too.
    private CovarianceShape EffectsPart(double root) => between is QuadraticBetween ? new() { Psi = Matrix2.Diagonal(root, 0) } : new() { Ratios = Matrix2.Diagonal(root, 0) };

    // A difference in λ leaves Ω as it was. Only one Ω is kept, since it may hold a factorization.
    private Forms? FormsAt(Point point)
    {
        if (!recent.TryGetValue((point.Error, point.Root), out Forms? forms))
        {
            recent.Clear();
            CovarianceShape effects = EffectsPart(point.Root);
            recent[(point.Error, point.Root)] = forms = covariance.At(effects with { Lambda = point.Error, Psi = effects.Psi + Matrix2.Diagonal(1, 1), Loadings = Matrix2.Diagonal(1, 0) });
        }

        return forms;
    }

    private LogDeterminant Determinant(double lag) =>
        data.Lag is null ? default : determinants.TryGetValue(lag, out LogDeterminant known) ? known : determinants[lag] = data.Lag.LogDeterminant(lag, lagProbes);

    // β = (X'Ω⁻¹X)⁻¹ X'Ω⁻¹(y - λWy)
    private double[]? LeastSquares(Matrix<double> gram, double lag)
    {
        int[] slopes = [.. Enumerable.Range(0, data.Slopes.Count)];
        double[] beta = Array.ConvertAll(slopes, j => gram[j, gram.ColumnCount - 1] - (lag * gram[j, slopes.Length]));
        return slopes.Length == 0 || PositiveDefinite.TrySolve(Dense.Select(gram, slopes, slopes).AsColumnMajorArray(), beta)
            ? [.. beta.Select(value => -value), .. data.Lag is null ? [] : (double[])[-lag], 1]
            : null;
    }
}
