namespace SpatialPanel.Kernel;

/// <summary>Iterative solves for operators without a cheap factorization. Each column has its own step sizes.</summary>
internal static class Krylov
{
    private const int MostSteps = 5_000;

    /// <summary>Conjugate gradients for a symmetric positive definite operator. x may be b.</summary>
    public static Block ConjugateGradient(BlockOperator apply, Block b, Block x, double tolerance)
    {
        using ScratchLease l1 = Block.Rent(b.Rows, b.Columns, out Block r), l2 = Block.Rent(b.Rows, b.Columns, out Block p), l3 = Block.Rent(b.Rows, b.Columns, out Block ap);
        b.CopyTo(r).CopyTo(p);
        x.Clear();
        double[] squares = r.ColumnDots(r), goal = [.. squares.Select(square => square * tolerance * tolerance)];
        for (int step = 0; !Reached(squares, goal, step); step++)
        {
            apply(p, ap);
            double[] alpha = Ratio(squares, p.ColumnDots(ap), squares, goal);
            AddScaled(alpha, p, x, x);
            AddScaled(Negated(alpha), ap, r, r);
            double[] next = r.ColumnDots(r);
            AddScaled(Ratio(next, squares, next, goal), p, r, p);
            squares = next;
        }

        return x;
    }

    /// <summary>BiCGStab (van der Vorst 1992) for a general operator. x may be b.</summary>
    public static Block BiCgStab(BlockOperator apply, Block b, Block x, double tolerance)
    {
        int n = b.Rows, k = b.Columns;
        using ScratchLease l1 = Block.Rent(n, k, out Block r), l2 = Block.Rent(n, k, out Block p), l3 = Block.Rent(n, k, out Block v), l4 = Block.Rent(n, k, out Block t), l5 = Block.Rent(n, k, out Block shadow);
        b.CopyTo(r).CopyTo(p);
        x.Clear();

        // With the residual as shadow, a sparse right-hand side on a directed graph breaks the method down.
        var random = new RandomStream(0);
        for (int i = 0; i < n; i++)
        {
            shadow.Row(i).Fill(random.Uniform(-1, 1));
        }

        double[] squares = r.ColumnDots(r), goal = [.. squares.Select(square => square * tolerance * tolerance)], rho = shadow.ColumnDots(r);
        for (int step = 0; !Reached(squares, goal, step); step++)
        {
            apply(p, v);
            double[] shadowV = shadow.ColumnDots(v), alpha = Ratio(rho, shadowV, squares, goal);
            AddScaled(alpha, p, x, x);
            AddScaled(Negated(alpha), v, r, r);
            apply(r, t);
            double[] omega = Ratio(t.ColumnDots(r), t.ColumnDots(t), squares, goal);
            AddScaled(omega, r, x, x);
            AddScaled(Negated(omega), t, r, r);
            (squares, rho) = (r.ColumnDots(r), shadow.ColumnDots(r));
            AddScaled(Negated(omega), v, p, p);
            AddScaled(Ratio(rho, [.. shadowV.Zip(omega, (s, o) => s * o)], squares, goal), p, r, p);
        }

        return x;
    }

    private static bool Reached(double[] squares, double[] goal, int step)
    {
        Work.ThrowIfCancelled();
        if (step > MostSteps || !squares.All(double.IsFinite))
        {
            throw new NoSolutionException(
                "A spatial filter is too close to singular to invert: a spatial parameter is at the edge of its range. Try a simpler model, or other weights.");
        }

        return squares.Zip(goal).All(pair => pair.First <= pair.Second);
    }

    // Columns that have converged stand still.
    private static double[] Ratio(double[] top, double[] bottom, double[] squares, double[] goal) =>
        [.. top.Select((value, j) => squares[j] <= goal[j] || bottom[j] == 0 ? 0 : value / bottom[j])];

    private static double[] Negated(double[] values) => [.. values.Select(value => -value)];

    // result = x diag(factors) + y
    private static void AddScaled(double[] factors, Block x, Block y, Block result) => Work.For(x.Rows, x.Columns + 4, (from, to) =>
    {
        for (int i = from; i < to; i++)
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(x.Row(i), factors, y.Row(i), result.Row(i));
        }
    });
}

/// <summary>A general sparse matrix, inverted by <see cref="Krylov.BiCgStab"/>.</summary>
internal sealed class KrylovSolver(CsrMatrix matrix, double tolerance) : IBlockSolver
{
    public Block Solve(Block b, Block x) => Krylov.BiCgStab((v, image) => matrix.Multiply(v, image), b, x, tolerance);

    public Block SolveTransposed(Block b, Block x) => Krylov.BiCgStab((v, image) => matrix.Transpose.Multiply(v, image), b, x, tolerance);
}
