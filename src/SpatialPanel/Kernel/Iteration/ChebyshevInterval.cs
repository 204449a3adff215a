namespace SpatialPanel.Kernel;

/// <summary>y = alpha A x - y: the step of a three-term recurrence, without a block for A x.</summary>
internal delegate void RecurrenceStep(Block x, Block y, double alpha);

/// <summary>Chebyshev polynomials on an interval that holds the spectrum of a symmetric operator.</summary>
internal readonly record struct ChebyshevInterval(double Lower, double Upper)
{
    private double Middle => (Upper + Lower) / 2;

    private double HalfWidth => (Upper - Lower) / 2;

    /// <summary>The degree that resolves a function whose nearest singularity lies at <paramref name="singularity"/>, below the interval.</summary>
    public int DegreeFor(double singularity, double tolerance) =>
        (int)Math.Clamp(Math.Ceiling(-Math.Log(tolerance) / Math.Acosh(Math.Max(1, (Middle - singularity) / HalfWidth))), 2, 1e8);

    public double[] Nodes(int count)
    {
        (double middle, double half) = (Middle, HalfWidth);
        return [.. Enumerable.Range(0, count).Select(q => middle + (half * double.CosPi((q + 0.5) / count)))];
    }

    /// <summary>Entry (q, j) is the share of the value at node q in the coefficient of T_j.</summary>
    public static Block Transform(int count)
    {
        double[] cosines = [.. Enumerable.Range(0, 4 * count).Select(k => double.CosPi(k / (2.0 * count)))];
        return Block.Create(count, count, (q, j) => (j == 0 ? 1.0 : 2.0) / count * cosines[j * ((2L * q) + 1) % cosines.Length]);
    }

    /// <summary>Calls visit(j, T_j-1(A) x, T_j(A) x) for j = 1..steps. The blocks are valid during the call only.</summary>
    public void Recur(RecurrenceStep step, Block x, int steps, Action<int, Block, Block> visit)
    {
        using ScratchLease first = Block.Rent(x.Rows, x.Columns, out Block current), second = Block.Rent(x.Rows, x.Columns, out Block other);
        x.CopyTo(current);
        other.Clear();
        for (int j = 1; j <= steps; j++)
        {
            Work.ThrowIfCancelled();
            double alpha = (j == 1 ? 1 : 2) / HalfWidth;
            step(current, other.Add(alpha * Middle, current), alpha);
            visit(j, current, other);
            (current, other) = (other, current);
        }
    }
}
