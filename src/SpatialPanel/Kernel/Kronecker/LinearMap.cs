namespace SpatialPanel.Kernel;

/// <summary>An n x n operator on blocks. It leaves its input unchanged, and may return that input itself.</summary>
internal sealed record LinearMap(Func<Block, Block> Apply, Func<Block, Block> ApplyTransposed)
{
    public static LinearMap Identity { get; } = Symmetric(x => x);

    public LinearMap Transposed => new(ApplyTransposed, Apply);

    public static LinearMap Symmetric(Func<Block, Block> apply) => new(apply, apply);

    /// <summary>A symmetric matrix held whole.</summary>
    public static LinearMap Stored(Block matrix) => Symmetric(x => new Block(x.Rows, x.Columns).AddProduct(1, matrix, x));

    /// <summary>I - λW.</summary>
    public static LinearMap Filter(SpatialOperator w, double lambda) =>
        new(x => w.Filter(lambda, x), x => w.FilterTransposed(lambda, x, Block.Uninitialized(x.Rows, x.Columns)));

    public static LinearMap Of(IBlockSolver solver) => new(solver.Solve, solver.SolveTransposed);

    public static LinearMap operator *(LinearMap left, LinearMap right) => new(x => left.Apply(right.Apply(x)), x => right.ApplyTransposed(left.ApplyTransposed(x)));

    /// <summary>this middle this'.</summary>
    public LinearMap Around(LinearMap middle) => this * middle * Transposed;
}
