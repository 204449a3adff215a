namespace SpatialPanel.Kernel;

/// <summary>A⁻¹ on blocks, by a factorization or an iteration. Both methods return x, which may be b itself.</summary>
internal interface IBlockSolver
{
    Block Solve(Block b, Block x);

    Block SolveTransposed(Block b, Block x);

    Block Solve(Block b) => Solve(b, Block.Uninitialized(b.Rows, b.Columns));

    Block SolveTransposed(Block b) => SolveTransposed(b, Block.Uninitialized(b.Rows, b.Columns));
}

/// <summary>Writes the operator's image of x into y, a different block of the same shape.</summary>
internal delegate void BlockOperator(Block x, Block y);

/// <summary>The inverse of the identity: the filter of a term that is left out.</summary>
internal sealed class IdentitySolver : IBlockSolver
{
    public static IBlockSolver Instance { get; } = new IdentitySolver();

    public Block Solve(Block b, Block x) => b.CopyTo(x);

    public Block SolveTransposed(Block b, Block x) => b.CopyTo(x);
}
