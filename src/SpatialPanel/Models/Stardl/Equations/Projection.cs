using System.Numerics.Tensors;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Each unit's y and y* = W y with X_i partialled out. Given its spatial lag φ the rest of a unit's equation is least squares, with
/// sum of squares s(φ) = r + c (φ - m)², so the estimators need no further pass over the periods.
/// </summary>
internal sealed class Projection
{
    private readonly Block responseSlopes;
    private readonly Block responseResiduals;

    public Projection(UnitRegressions regressions, Block? factors, bool withInstruments)
    {
        (Data, Factors) = (regressions.Data, factors);
        int n = Data.Units, k = regressions.Fixed + (factors?.Rows ?? 0);
        (LagSlopes, responseSlopes) = (new Block(n, k), new Block(n, k));
        (LagResiduals, responseResiduals) = (new Block(n, regressions.Rows), new Block(n, regressions.Rows));
        (C, M, R) = (new double[n], new double[n], new double[n]);
        Control = withInstruments ? new ControlFunction(this) : null;
        regressions.ForEach(factors, (i, basis) => Partial(i, basis) ?? Control?.Fit(i, basis, responseResiduals.Row(i)));
    }

    public StardlData Data { get; }

    /// <summary>The unobserved factors among the regressors, a row for each.</summary>
    public Block? Factors { get; }

    public ControlFunction? Control { get; }

    /// <summary>b: the coefficients of y* on X_i.</summary>
    public Block LagSlopes { get; }

    /// <summary>w: the residuals of that regression.</summary>
    public Block LagResiduals { get; }

    /// <summary>w'w; zero for a unit without neighbours.</summary>
    public double[] C { get; }

    /// <summary>The least-squares spatial lag.</summary>
    public double[] M { get; }

    /// <summary>The sum of squares at <see cref="M"/>.</summary>
    public double[] R { get; }

    public double Squares(int unit, double phi) => R[unit] + (C[unit] * (phi - M[unit]) * (phi - M[unit]));

    /// <summary>e = w'u, which is minus half the derivative of <see cref="Squares"/>.</summary>
    public double Slope(int unit, double phi) => C[unit] * (M[unit] - phi);

    /// <summary>The least-squares fit of every other coefficient, given the spatial lags.</summary>
    public StardlFit At(double[] phi)
    {
        int k = Data.Terms.Count - 1;
        Block slopes = LagSlopes.Copy().ScaleRows(phi).Scale(-1).Add(1, responseSlopes), coefficients = new(Data.Units, Data.Slots);
        for (int i = 0; i < phi.Length; i++)
        {
            coefficients[i, 0] = phi[i];
            slopes.Row(i)[..k].CopyTo(coefficients.Row(i)[1..]);
            coefficients[i, Data.VarianceSlot] = Squares(i, phi[i]) / Data.Periods;
            if (Control is not null)
            {
                coefficients[i, Data.ControlSlot] = Control.Rho[i];
            }
        }

        return new StardlFit(this, coefficients, slopes.Slice(k, slopes.Columns - k), LagResiduals.Copy().ScaleRows(phi).Scale(-1).Add(1, responseResiduals));
    }

    private string? Partial(int i, UnitBasis basis)
    {
        Span<double> w = LagResiduals.Row(i), y = responseResiduals.Row(i);
        double total = R[i] = basis.Project(Data.Y.Of(i), y, responseSlopes.Row(i));
        basis.ToCoefficients(responseSlopes.Row(i));
        if (total > 0 && Data.Has(i, 0))
        {
            C[i] = basis.Project(Data.Columns[0].Of(i), w, LagSlopes.Row(i));
            basis.ToCoefficients(LagSlopes.Row(i));
            if (C[i] == 0)
            {
                return "the neighbours' response is constant or collinear with the other terms, so the spatial lag is not identified. Check the neighbours' data, or drop a term.";
            }

            double m = M[i] = Spans.Dot(w, y) / C[i];
            Span<double> u = w.Length <= 1024 ? stackalloc double[w.Length] : new double[w.Length];
            TensorPrimitives.MultiplyAdd(w, -m, y, u);
            R[i] = Spans.Dot(u, u);
        }

        return R[i] > 1e-16 * total ? null : "the response is constant or fitted exactly, so there is no error variance. Drop such units, or the term that reproduces the response.";
    }
}
