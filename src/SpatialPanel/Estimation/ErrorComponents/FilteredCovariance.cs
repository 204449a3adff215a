using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Estimation;

/// <summary>
/// The covariance of the filtered errors (I ⊗ B)u as operators: Φ ⊗ BB' + Ψ ⊗ I, its inverse, roots and derivatives.
/// With V'ΨV = I it is V'⁻¹ K V⁻¹, and K is the identity outside the between coordinates.
/// </summary>
internal sealed class FilteredCovariance
{
    private readonly ComponentLayout layout;
    private readonly CovarianceShape shape;
    private readonly double tolerance;
    private readonly Matrix2 basis;
    private readonly double[] roots;
    private readonly LinearMap unfilter;
    private readonly LinearMap? ownUnfilter;
    private readonly SymmetricOperator spread, precision, coupled;

    /// <param name="layout">The form of Ω.</param>
    /// <param name="shape">Its numbers.</param>
    /// <param name="columns">About how many vectors the operators will meet.</param>
    /// <param name="tolerance">The relative error of solves and series.</param>
    public FilteredCovariance(ComponentLayout layout, CovarianceShape shape, long columns, double tolerance)
    {
        (this.layout, this.shape, this.tolerance) = (layout, shape, tolerance);
        (basis, roots) = Matrix2.Diagonalize(shape.Phi, shape.Psi);
        CsrMatrix w = layout.W.Matrix;
        Filter = LinearMap.Filter(layout.W, shape.Lambda);
        unfilter = LinearMap.Of(layout.W.Inverse(shape.Lambda, columns, tolerance));
        ownUnfilter = layout.OwnW is { } own ? LinearMap.Of(own.Inverse(shape.OwnLambda, 100 * columns, tolerance)) : null;
        spread = new SymmetricOperator(layout.Units, SymmetricOperator.Squared(w.Transpose, w, 1, -shape.Lambda));
        precision = new SymmetricOperator(layout.Units, SymmetricOperator.Squared(w, w.Transpose, 1, -shape.Lambda));
        coupled = SymmetricOperator.Of(layout.Between * layout.Units, ApplyCoupled);
        LinearMap? ownFiltered = ownUnfilter is null ? null : Filter * ownUnfilter;
        Parts = [Filter * Filter.Transposed, LinearMap.Identity, Feedback(layout.W, unfilter)];
        Parts = ownFiltered is null ? Parts : [.. Parts, ownFiltered * ownFiltered.Transposed, ownFiltered.Around(Feedback(layout.OwnW!, ownUnfilter!))];
    }

    /// <summary>B.</summary>
    public LinearMap Filter { get; }

    /// <summary>The spatial operators in the derivatives of Ω, each between B and B'.</summary>
    public IReadOnlyList<LinearMap> Parts { get; }

    /// <summary>(B Ω B')⁻¹.</summary>
    public KroneckerOperator Inverse => field ??= Power(-1, basis, basis);

    /// <summary>V'⁻¹ K^½, which turns uncorrelated rows into filtered errors. Not defined with a plain coordinate.</summary>
    public KroneckerOperator Root() => Power(0.5, basis.Inverse.Transposed, Matrix2.Diagonal(1, 1));

    /// <summary>V K^-½: the transposed inverse of <see cref="Root"/>.</summary>
    public KroneckerOperator InverseRoot() => Power(-0.5, basis, Matrix2.Diagonal(1, 1));

    /// <summary>The time matrix that goes with each of <see cref="Parts"/> in a derivative of Ω.</summary>
    public Matrix<double>[] Slope(CovarianceShape d) =>
    [
        .. new[]
        {
            layout.InTime(d.Plain, shape.PhiSlope(d, layout.WhiteComponents), 0),
            layout.InTime(0, d.Psi, 0),
            layout.InTime(0, d.Lambda * shape.Psi, d.Lambda),
            layout.InTime(0, shape.PhiSlope(d, layout.OwnComponent), 0),
            layout.InTime(0, d.OwnLambda * Phi(layout.OwnComponent), 0),
        }.Take(Parts.Count),
    ];

    /// <summary>B Σ^½ and its inverse, for the unfiltered covariance Σ of one combination of the coordinates.</summary>
    public (LinearMap Root, LinearMap InverseRoot) MarginalRoots(Vector<double> weights)
    {
        double Share(double plain, Matrix2 between, double within) => weights * layout.InTime(plain, between, within) * weights;
        double white = Share(shape.Plain, Phi(layout.WhiteComponents), 0), error = Share(0, shape.Psi, 1), own = Share(0, Phi(layout.OwnComponent), 0);
        SymmetricOperator marginal = SymmetricOperator.Of(layout.Units, x => x.Copy().Scale(white).Add(error, Spatial(x, false)).Add(own, Spatial(x, true)));
        LinearMap Raised(double power) => own == 0
            ? precision.Function(c => Math.Pow(white + (error / c), power), 0, tolerance)
            : marginal.Function(value => Math.Pow(value, power), 0, tolerance);
        return (Filter * Raised(0.5), Raised(-0.5) * unfilter);
    }

    /// <summary>C⁻¹x, or C_μ⁻¹x.</summary>
    public Block Spatial(Block x, bool own) => (own ? ownUnfilter! : unfilter).Around(LinearMap.Identity).Apply(x);

    // B (dC⁻¹/dλ) B' = G + G', with G = W B⁻¹.
    private static LinearMap Feedback(SpatialOperator w, LinearMap unfilter) =>
        LinearMap.Symmetric(x => w.Times(unfilter.Apply(x)).Add(1, w.Matrix.Transpose.Times(unfilter.ApplyTransposed(x))));

    private Matrix2 Phi(Matrix2 chosen) => shape.Loadings.Around(shape.Ratios * chosen);

    // left K^power right'
    private KroneckerOperator Power(double power, Matrix2 left, Matrix2 right)
    {
        Matrix<double> Column(Matrix2 side, int j) => layout.InTime(0, side, 0) * layout.Coordinates(layout.Plain + j, 1);
        Matrix<double> within = layout.Coordinates(layout.Leading, layout.Within);
        List<KroneckerTerm> terms = [new(within, within, LinearMap.Identity)];
        LinearMap? whole = Phi(layout.OwnComponent) == default ? null : coupled.Function(value => Math.Pow(value, power), 0, tolerance);
        for (int j = 0; j < layout.Between; j++)
        {
            int row = j;
            terms.AddRange(whole is null
                ? [new(Column(left, j), Column(right, j), roots[j] < 1e-14 ? LinearMap.Identity : spread.Function(x => Math.Pow(1 + (roots[row] * x), power), -1 / roots[j], tolerance))]
                : Enumerable.Range(0, layout.Between).Select(l => new KroneckerTerm(Column(left, row), Column(right, l), new LinearMap(x => Entry(whole, row, l, x), x => Entry(whole, l, row, x)))));
        }

        if (layout.Plain > 0)
        {
            terms.Add(new(layout.Coordinates(0, 1) / shape.Plain, layout.Coordinates(0, 1), unfilter.Transposed * unfilter));
        }

        return new KroneckerOperator(terms);
    }

    // One n x n block of an operator on all between coordinates, in which a unit's coordinates are adjacent rows.
    private Block Entry(LinearMap whole, int row, int column, Block x)
    {
        var padded = new Block(layout.Units, layout.Between * x.Columns);
        x.CopyColumns(0, x.Columns, padded, column * x.Columns);
        Block image = whole.Apply(new Block(layout.Units * layout.Between, x.Columns, padded.Data));
        return new Block(layout.Units, padded.Columns, image.Data).Slice(row * x.Columns, x.Columns);
    }

    // K on the between coordinates. A component with its own process keeps it from being diagonal in any basis.
    private Block ApplyCoupled(Block x)
    {
        int r = layout.Between;
        Block sum = x.Copy(), byUnit = new(layout.Units, r * x.Columns, x.Data);
        foreach ((Matrix2 chosen, LinearMap part) in new[] { (layout.WhiteComponents, Parts[0]), (layout.OwnComponent, Parts[3]) })
        {
            Matrix2 mix = basis.Transposed.Around(Phi(chosen));
            Block image = new(x.Rows, x.Columns, part.Apply(byUnit).Data);
            for (int row = 0; row < x.Rows; row++)
            {
                for (int l = 0; l < r; l++)
                {
                    Spans.AddScaled(mix[row % r, l], image.Row(row - (row % r) + l), sum.Row(row));
                }
            }
        }

        return sum;
    }
}
