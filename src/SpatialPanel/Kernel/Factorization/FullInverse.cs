namespace SpatialPanel.Kernel;

/// <summary>A⁻¹ held whole, for an A that is itself full: products with it are several times quicker than substitution.</summary>
internal sealed class FullInverse(Block inverse) : IBlockSolver
{
    private Block? transposed;

    public Block Solve(Block b, Block x) => Apply(inverse, b, x);

    public Block SolveTransposed(Block b, Block x) => Apply(transposed ??= Block.Create(inverse.Rows, inverse.Rows, (i, j) => inverse[j, i]), b, x);

    private static Block Apply(Block matrix, Block b, Block x)
    {
        using ScratchLease lease = Block.Rent(b.Rows, b.Columns, out Block product);
        return product.Clear().AddProduct(1, matrix, b).CopyTo(x);
    }
}
