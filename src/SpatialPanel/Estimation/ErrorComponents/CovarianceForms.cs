using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>A derivative, as a function of the derivatives of the covariance's numbers.</summary>
internal delegate double Slope(CovarianceShape direction);

/// <summary>What a Gaussian likelihood needs of a covariance at one point.</summary>
/// <param name="Gram">The columns' cross-products, weighted by the inverse covariance.</param>
/// <param name="LogDeterminant">Its log-determinant.</param>
/// <param name="LogDeterminantSlope">The derivative of that.</param>
/// <param name="FormSlope">For fixed weights, the derivative of weights' Gram weights.</param>
internal sealed record Forms(Matrix<double> Gram, double LogDeterminant, Slope LogDeterminantSlope, Func<double[], Slope> FormSlope);

/// <summary>A route to the between block of Ω: the only part whose cost is not free of n.</summary>
internal interface IBetweenForms
{
    /// <summary>The forms of the between pieces. The log-determinant leaves out that of Ψ ⊗ C⁻¹, and so is zero when Φ is.</summary>
    Forms At(CovarianceShape shape);
}

/// <summary>log|Ω| and the columns' cross-products under Ω⁻¹, with their derivatives. For one thread.</summary>
internal sealed class CovarianceForms(StackedColumns columns, IBetweenForms between, Probes probes)
{
    private (double Lambda, LogDeterminant Value) lastFilter = (double.NaN, default);

    /// <summary>Null where Ω is not a covariance.</summary>
    public Forms? At(CovarianceShape shape)
    {
        ComponentLayout layout = columns.Layout;
        if (!Admits(layout, shape))
        {
            return null;
        }

        if (shape.Lambda != lastFilter.Lambda)
        {
            lastFilter = (shape.Lambda, layout.W.Matrix.Count == 0 ? default : layout.W.LogDeterminant(shape.Lambda, probes));
        }

        LogDeterminant filter = lastFilter.Value;
        Forms part = between.At(shape);
        Matrix<double> gram = columns.PlainGram?.Divide(shape.Plain) ?? Matrix<double>.Build.Dense(columns.Count, columns.Count);
        StackedColumns.Scatter(part.Gram, columns.Between, gram);
        int[] panels = [.. Enumerable.Range(0, columns.Panels.Count)];
        StackedColumns.Scatter(columns.Within(shape.Lambda), columns.Between with { Column = panels }, gram);

        int n = layout.Units, filtered = layout.Periods - layout.Plain;
        double plain = layout.Plain > 0 ? shape.Plain : 1;
        return new Forms(
            gram,
            (n * Math.Log(plain * shape.Psi.Determinant)) - (2 * filtered * filter.Value) + part.LogDeterminant,
            d => (n * ((d.Plain / plain) + shape.Psi.Inverse.Dot(d.Psi))) + (2 * filtered * filter.TraceG * d.Lambda) + part.LogDeterminantSlope(d),
            weights =>
            {
                Slope ofBetween = part.FormSlope(Array.ConvertAll(columns.Between.Column, column => weights[column]));
                Vector<double> all = Vector<double>.Build.Dense(weights);
                double ofWithin = columns.WithinSlope(shape.Lambda, weights), ofPlain = columns.PlainGram is { } squares ? -(all * squares * all) / (plain * plain) : 0;
                return d => ofBetween(d) + (ofWithin * d.Lambda) + (ofPlain * d.Plain);
            });
    }

    private static bool Admits(ComponentLayout layout, CovarianceShape shape) =>
        shape.Psi.A > 0 && shape.Psi.Determinant > 0 && shape.Ratios is { A: >= 0, D: >= 0 } && double.IsFinite(shape.Psi.Determinant + shape.Phi.A + shape.Phi.D)
        && (layout.Plain == 0 || shape.Plain > 0) && layout.W.Spectrum.Admits(shape.Lambda) && layout.OwnW?.Spectrum.Admits(shape.OwnLambda) != false;
}
