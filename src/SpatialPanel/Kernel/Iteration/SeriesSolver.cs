namespace SpatialPanel.Kernel;

/// <summary>
/// (I - λW)⁻¹ by a fixed number of sweeps x ← b + λWx, with Chebyshev's acceleration when W's spectrum is real.
/// It needs no inner products, and is the same linear operator for every right-hand side.
/// </summary>
internal sealed class SeriesSolver(CsrMatrix w, double lambda, double strength, bool realSpectrum, int sweeps) : IBlockSolver
{
    /// <summary>The factor by which a sweep shrinks the error; <paramref name="strength"/> is |λ| times W's spectral radius.</summary>
    public static double Rate(double strength, bool realSpectrum) =>
        strength >= 1 ? 1 : realSpectrum ? strength / (1 + Math.Sqrt(1 - (strength * strength))) : strength;

    public static double SweepsFor(double strength, bool realSpectrum, double tolerance) =>
        strength >= 1 ? double.PositiveInfinity : Math.Max(1, Math.Ceiling(Math.Log(tolerance / 2) / Math.Log(Rate(strength, realSpectrum))) - 1);

    public Block Solve(Block b, Block x) => Iterate(w, b, x);

    public Block SolveTransposed(Block b, Block x) => Iterate(w.Transpose, b, x);

    private Block Iterate(CsrMatrix matrix, Block b, Block x)
    {
        using ScratchLease first = Block.Rent(b.Rows, b.Columns, out Block odd), second = Block.Rent(b.Rows, b.Columns, out Block even);
        Block current = b;
        Block? previous = null;
        double omega = 2;
        for (int sweep = 1; sweep <= sweeps; sweep++)
        {
            omega = realSpectrum ? 1 / (1 - (strength * strength * omega / 4)) : 1;
            Block next = sweep == sweeps && sweep > 1 ? x : sweep % 2 == 1 ? odd : even;
            matrix.Multiply(current, next, omega * lambda, omega, b, 1 - omega, realSpectrum ? previous : null);
            (previous, current) = (current, next);
        }

        return current.CopyTo(x);
    }
}
