using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The exact between block, by one sparse factorization. With H = G'Ψ⁻¹ and P = diag(C_k) + diag(φ) H G ⊗ C,
/// Ω⁻¹ = Ψ⁻¹ ⊗ C - (H' ⊗ C) P⁻¹ (diag(φ) H ⊗ C), and log|Ω| exceeds log|Ψ ⊗ C⁻¹| by log|P| - log|C_μ|.
/// No root of φ occurs, so everything is smooth at φ = 0.
/// </summary>
/// <param name="columns">The data.</param>
/// <param name="system">P; null when there are no components.</param>
internal sealed class FactoredBetween(StackedColumns columns, EffectsSystem? system) : IBetweenForms
{
    private readonly ComponentLayout layout = columns.Layout;
    private readonly Block pieces = columns.Between.Values;
    private readonly int[] slot = columns.Between.Slot;

    public Forms At(CovarianceShape shape)
    {
        LinearMap filter = LinearMap.Filter(layout.W, shape.Lambda);
        Matrix2 precision = shape.Psi.Inverse, h = shape.Loadings.Transposed * precision, x = shape.Ratios * h * shape.Loadings;
        Block weighted = filter.ApplyTransposed(filter.Apply(pieces));
        Matrix<double> gram = pieces.Cross(weighted).MapIndexed((p, q, value) => value * precision[slot[p], slot[q]]);
        if (system is null)
        {
            return new Forms(gram, 0, _ => 0, weights => FormSlope(shape, weights, null, null));
        }

        SparseFactor factor = system.Factor(x, shape.Lambda, shape.OwnLambda);
        SparseFactor? own = layout.OwnW?.Factor(shape.OwnLambda);
        Block effects = ByComponent(weighted, shape.Ratios * h);
        factor.Solve(effects, effects);
        (Matrix2 byX, double byLambda, double byOwnLambda) = system.LogDeterminantSlopes(factor, x, shape.Lambda, shape.OwnLambda);
        byOwnLambda += 2 * (own?.Invert().TraceOfProduct(layout.OwnW!.Matrix) ?? 0);
        return new Forms(
            Dense.Symmetrized(gram - ByComponent(weighted, h).Cross(effects)),
            factor.LogAbsDeterminant - (2 * (own?.LogAbsDeterminant ?? 0)),
            d =>
            {
                Matrix2 half = h * d.Loadings, dx = (d.Ratios * h * shape.Loadings) + (shape.Ratios * (half + half.Transposed - h.Around(d.Psi)));
                return byX.Dot(dx) + (byLambda * d.Lambda) + (byOwnLambda * d.OwnLambda);
            },
            weights => FormSlope(shape, weights, effects, own));
    }

    private static Matrix2 Cross(Block left, Block right)
    {
        Matrix<double> product = left.Cross(right);
        return Matrix2.Create(product.At);
    }

    // x' (dC/dλ) x, up to its antisymmetric part.
    private static Matrix2 FilterSlope(SpatialOperator w, double lambda, Block x) => -2 * Cross(w.Times(x), w.Filter(lambda, x));

    // (mix ⊗ I) applied to each piece in its own coordinate.
    private Block ByComponent(Block values, Matrix2 mix)
    {
        int q = layout.Components, count = slot.Length;
        double[] factors = [.. Enumerable.Range(0, q * count).Select(at => mix[at / count, slot[at % count]])];
        var mixed = new Block(q * values.Rows, count);
        for (int row = 0; row < mixed.Rows; row++)
        {
            Spans.AddProducts(values.Row(row / q), factors.AsSpan(row % q * count, count), mixed.Row(row));
        }

        return mixed;
    }

    // With w = Ω⁻¹u the derivative of u'Ω⁻¹u is -w' dΩ w, and C⁻¹w = Ψ⁻¹(u - G effects) needs no solve.
    private Slope FormSlope(CovarianceShape shape, double[] weights, Block? effects, IBlockSolver? own)
    {
        int n = layout.Units, q = layout.Components;
        Matrix2 precision = shape.Psi.Inverse, h = shape.Loadings.Transposed * precision;
        Block errors = new Block(n, 2).AddProduct(1, pieces, Block.Create(slot.Length, 2, (p, s) => weights[p] * precision[slot[p], s]));
        if (effects is not null)
        {
            Block combined = new Block(n * q, 1).AddProduct(1, effects, new Block(slot.Length, 1, weights));
            errors.AddProduct(-1, new Block(n, q, combined.Data), Block.Create(q, 2, (k, s) => h[k, s]));
        }

        LinearMap filter = LinearMap.Filter(layout.W, shape.Lambda);
        Block w = filter.ApplyTransposed(filter.Apply(errors));
        Block? ownErrors = own?.Solve(own.SolveTransposed(w));
        Matrix2 byWhite = Cross(w, w), byPsi = Cross(errors, w), byOwn = ownErrors is null ? default : Cross(ownErrors, w);
        double byLambda = shape.Psi.Dot(FilterSlope(layout.W, shape.Lambda, errors));
        double byOwnLambda = ownErrors is null ? 0 : shape.Loadings.Around(shape.Ratios * layout.OwnComponent).Dot(FilterSlope(layout.OwnW!, shape.OwnLambda, ownErrors));
        return d => (byLambda * d.Lambda) + (byOwnLambda * d.OwnLambda)
            - byPsi.Dot(d.Psi) - byWhite.Dot(shape.PhiSlope(d, layout.WhiteComponents)) - byOwn.Dot(shape.PhiSlope(d, layout.OwnComponent));
    }
}
