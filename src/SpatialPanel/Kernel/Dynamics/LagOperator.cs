namespace SpatialPanel.Kernel;

/// <summary>
/// O = bdiag(W_t)(L^lag ⊗ I) / radius: in the equation for period t, W_t times the value of <see cref="Lag"/> periods
/// before. Dividing by the largest spectral radius puts its coefficient on the scale of one for any W.
/// </summary>
internal sealed class LagOperator
{
    /// <param name="lag">The periods by which it lags.</param>
    /// <param name="byPeriod">The matrix of each period; null is the identity.</param>
    public LagOperator(int lag, IReadOnlyList<SpatialOperator?> byPeriod)
    {
        (Lag, ByPeriod, Matrices) = (lag, byPeriod, [.. byPeriod.OfType<SpatialOperator>().Distinct()]);
        Radius = Matrices.Select(w => w.BasisRadius).DefaultIfEmpty(1).Max();
    }

    public int Lag { get; }

    public IReadOnlyList<SpatialOperator?> ByPeriod { get; }

    public IReadOnlyList<SpatialOperator> Matrices { get; }

    public double Radius { get; }

    public bool IsConstant => Matrices.Count <= 1;

    /// <summary>factor W_t x / radius, added to <paramref name="sum"/> or in a new block.</summary>
    public Block Apply(int period, Block x, double factor = 1, Block? sum = null, bool transposed = false)
    {
        if (ByPeriod[period] is not { } w)
        {
            return (sum ?? new Block(x.Rows, x.Columns)).Add(factor, x);
        }

        return (transposed ? w.Matrix.Transpose : w.Matrix).Multiply(x, sum ?? Block.Uninitialized(x.Rows, x.Columns), factor / Radius, 1, sum);
    }

    /// <summary>W_t / radius times column t of an n x T block, with no shift in time.</summary>
    public Block ApplyByPeriod(Block panel) => IsConstant
        ? Apply(0, panel)
        : Block.Join([.. Enumerable.Range(0, panel.Columns).Select(t => Apply(t, panel.Slice(t, 1)))]);
}
