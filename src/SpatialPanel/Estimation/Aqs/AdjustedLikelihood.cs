using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Solvers;

namespace SpatialPanel.Estimation;

/// <summary>
/// With a common ρ the adjusted quasi score is the gradient of
/// -(N₀/2) ln 2πσ² + q Σ_t ln|A_t| + (T - 1) ln|B| - Ṽ'Ṽ/2σ², where q = (T - 1)/T. Here the slopes and σ² are concentrated
/// out, and the data enter through three small matrices, so an evaluation does not depend on n.
/// </summary>
internal sealed class AdjustedLikelihood
{
    private readonly AqsData data;

    // Ṽ'Ṽ = a'(constant - ρ linear + ρ² quadratic)a, with a = (-β, -λ, 1).
    private readonly Matrix<double> constant;
    private readonly Matrix<double> linear;
    private readonly Matrix<double> quadratic;

    /// <param name="data">The data.</param>
    /// <param name="restriction">The data's own, or a narrower one; ρ must be common.</param>
    public AdjustedLikelihood(AqsData data, Restriction restriction)
    {
        (this.data, Restriction) = (data, restriction);
        constant = restriction.ReduceData(data.Within(data.Gram));
        linear = quadratic = 0 * constant;
        if (data.Layout.HasError)
        {
            linear = 2 * Dense.Symmetrized(restriction.ReduceData(data.Within(data.Columns.Cross(data.ErrorColumns))));
            quadratic = restriction.ReduceData(data.Within(data.ErrorColumns.Cross(data.ErrorColumns)));
        }
    }

    public Restriction Restriction { get; }

    /// <summary>θ with the slopes and σ² that go with the free spatial parameters; null if there are none.</summary>
    /// <param name="data">The data.</param>
    /// <param name="restriction">The ties.</param>
    /// <param name="gram">The cross-products of the filtered columns, without the effects and reduced.</param>
    /// <param name="spatial">The free λ and ρ.</param>
    public static Vector<double>? Concentrate(AqsData data, Restriction restriction, Matrix<double> gram, Vector<double> spatial) =>
        Regress(restriction, gram, spatial) is (Vector<double> a, _) && a * (gram * a) is > 0 and double squares
            ? restriction.Expand(Vector<double>.Build.DenseOfEnumerable([.. a.Take(restriction.Slopes).Select(value => -value), .. spatial, squares / data.Observations]))
            : null;

    /// <summary>The value at any θ with a common ρ, given Ṽ'Ṽ.</summary>
    public static double ValueAt(AqsData data, Vector<double> theta, double squares, TraceSource traces)
    {
        double sigma2 = theta[data.Layout.Sigma];
        return (data.Layout.Within(0, 0) * data.Layout.Spatial.Sum(index => traces.LogDeterminant(data.WeightsOf(index), theta[index]).Value))
            - (data.Observations / 2 * Math.Log(2 * Math.PI * sigma2)) - (squares / (2 * sigma2));
    }

    public Vector<double>? Concentrate(Vector<double> spatial) => Concentrate(data, Restriction, GramAt(spatial), spatial);

    /// <summary>The share of the largest column's squares that is left as residual at zero: rounding grows as it shrinks.</summary>
    public double UnexplainedShare()
    {
        double squares = Concentrate(Vector<double>.Build.Dense(Restriction.Spatial))?[data.Layout.Sigma] * data.Observations ?? 0;
        double radius = data.Lags.Select(w => w.Spectrum.RadiusBound).DefaultIfEmpty(1).Max();
        return squares / Enumerable.Range(Restriction.Slopes, Restriction.Linear - Restriction.Slopes).Select(j => constant[j, j] / (radius * radius)).Append(constant[Restriction.Linear, Restriction.Linear]).Max();
    }

    /// <summary>The concentrated objective with its derivatives in the free spatial parameters.</summary>
    public Objective? Evaluate(Vector<double> spatial, TraceSource traces)
    {
        Matrix<double> gram = GramAt(spatial);
        if (Regress(Restriction, gram, spatial) is not (Vector<double> a, var slopeFactor) || a * (gram * a) is not (> 0 and double squares))
        {
            return null;
        }

        double sigma2 = squares / data.Observations, q = data.Layout.Within(0, 0);
        (Vector<double> slope, Matrix<double> curvature) = HalfSquaresDerivatives(gram, a, RhoOf(spatial), slopeFactor);
        Vector<double> gradient = -slope / sigma2;
        Matrix<double> hessian = (2 / data.Observations * gradient.OuterProduct(gradient)) - (curvature / sigma2);
        double value = -data.Observations / 2 * (Math.Log(2 * Math.PI * sigma2) + 1);
        foreach (int index in data.Layout.Spatial)
        {
            int j = Restriction[index] - Restriction.Slopes;
            LogDeterminant determinant = traces.LogDeterminant(data.WeightsOf(index), spatial[j]);
            value += q * determinant.Value;
            gradient[j] -= q * determinant.TraceG;
            hessian[j, j] -= q * determinant.TraceGSquared;
        }

        return new Objective(value, gradient, hessian);
    }

    // a = (-β, -λ, 1) at the least-squares β, with the Cholesky factor of the slopes' cross-products if there are any.
    private static (Vector<double> A, Matrix<double>? Factor)? Regress(Restriction restriction, Matrix<double> gram, Vector<double> spatial)
    {
        int slopes = restriction.Slopes;
        Vector<double> a = Vector<double>.Build.Dense(gram.RowCount, j => j < slopes ? 0 : j < restriction.Linear ? -spatial[j - slopes] : 1);
        if (slopes == 0)
        {
            return (a, null);
        }

        if (Dense.TryCholesky(gram.SubMatrix(0, slopes, 0, slopes)) is not { } factor)
        {
            return null;
        }

        double[] beta = SolveLower(factor, gram * a);
        for (int j = slopes - 1; j >= 0; j--)
        {
            for (int i = j + 1; i < slopes; i++)
            {
                beta[j] -= factor.At(i, j) * beta[i];
            }

            a[j] = -(beta[j] /= factor.At(j, j));
        }

        return (a, factor);
    }

    // L⁻¹ times the leading entries of b.
    private static double[] SolveLower(Matrix<double> lower, Vector<double> b)
    {
        double[] x = b.ToArray()[..lower.RowCount];
        for (int j = 0; j < x.Length; j++)
        {
            x[j] /= lower.At(j, j);
            for (int i = j + 1; i < x.Length; i++)
            {
                x[i] -= lower.At(i, j) * x[j];
            }
        }

        return x;
    }

    // The gradient and Hessian of Ṽ'Ṽ/2 in the spatial parameters, with the slopes following them.
    private (Vector<double> Slope, Matrix<double> Curvature) HalfSquaresDerivatives(Matrix<double> gram, Vector<double> a, double rho, Matrix<double>? slopeFactor)
    {
        // ρ takes the response's place as the last row and column.
        (int slopes, int count, int last) = (Restriction.Slopes, Restriction.Spatial, Restriction.Linear);
        Vector<double> first = -(gram * a), mixed = (linear * a) - (2 * rho * (quadratic * a));
        first[last] = -(a * mixed) / 2;
        mixed[last] = a * (quadratic * a);
        Matrix<double> second = gram.Clone();
        second.SetRow(last, mixed);
        second.SetColumn(last, mixed);
        double[][] explained = [.. Enumerable.Range(slopes, count).Select(j => slopeFactor is null ? [] : SolveLower(slopeFactor, second.Column(j)))];
        return (first.SubVector(slopes, count), Matrix<double>.Build.Dense(count, count, (i, j) => second[slopes + i, slopes + j] - Spans.Dot(explained[i], explained[j])));
    }

    private double RhoOf(Vector<double> spatial) => data.Layout.HasError ? spatial[spatial.Count - 1] : 0;

    private Matrix<double> GramAt(Vector<double> spatial) => RhoOf(spatial) is not 0 and double rho ? constant - (rho * linear) + (rho * rho * quadratic) : constant;
}
