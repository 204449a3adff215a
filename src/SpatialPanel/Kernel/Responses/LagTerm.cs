namespace SpatialPanel.Kernel;

/// <summary>diag(c) W acting on the value of <paramref name="Lag"/> periods ago.</summary>
/// <param name="Lag">0 for the same period.</param>
/// <param name="Coefficients">c: one for all units, or one for each in the kernel's order.</param>
/// <param name="W">Null for the identity.</param>
internal sealed record LagTerm(int Lag, double[] Coefficients, SpatialOperator? W = null)
{
    public LagTerm(int lag, double coefficient, SpatialOperator? w = null)
        : this(lag, [coefficient], w)
    {
    }

    public bool IsCommon => Coefficients.Length == 1;

    public double this[int unit] => Coefficients[IsCommon ? 0 : unit];

    /// <summary>W x, which is x itself for the identity.</summary>
    public Block Spread(Block x) => W is null ? x : W.Times(x);

    /// <summary>sum += diag(c) W x.</summary>
    public void AddTo(Block sum, Block x)
    {
        if (IsCommon)
        {
            _ = W is null ? sum.Add(this[0], x) : W.Matrix.Multiply(x, sum, this[0], 1, sum);
            return;
        }

        using ScratchLease lease = Block.Rent(x.Rows, x.Columns, out Block image);
        sum.Add(1, (W is null ? x.CopyTo(image) : W.Matrix.Multiply(x, image)).ScaleRows(Coefficients));
    }

    /// <summary>sum += W' diag(c) x.</summary>
    public void AddTransposedTo(Block sum, Block x)
    {
        using ScratchLease lease = Block.Rent(x.Rows, IsCommon ? 0 : x.Columns, out Block scaled);
        (double factor, Block source) = IsCommon ? (this[0], x) : (1, x.CopyTo(scaled).ScaleRows(Coefficients));
        _ = W is null ? sum.Add(factor, source) : W.Matrix.Transpose.Multiply(source, sum, factor, 1, sum);
    }
}

/// <summary>A list of terms as a lag polynomial Σ_l B_l L^l.</summary>
internal static class LagPolynomial
{
    public static int Order(this IEnumerable<LagTerm> terms) => terms.Select(term => term.Lag).DefaultIfEmpty().Max();

    /// <summary>The distinct matrices.</summary>
    public static SpatialOperator[] Operators(this IEnumerable<LagTerm> terms) => [.. terms.Select(term => term.W).OfType<SpatialOperator>().Distinct()];

    /// <summary>The sum of the terms, whatever their lags, times x.</summary>
    public static Block Times(this IEnumerable<LagTerm> terms, Block x)
    {
        var sum = new Block(x.Rows, x.Columns);
        foreach (LagTerm term in terms)
        {
            term.AddTo(sum, x);
        }

        return sum;
    }

    /// <summary>The transposed sum of the terms, whatever their lags, times x.</summary>
    public static Block TransposeTimes(this IEnumerable<LagTerm> terms, Block x)
    {
        var sum = new Block(x.Rows, x.Columns);
        foreach (LagTerm term in terms)
        {
            term.AddTransposedTo(sum, x);
        }

        return sum;
    }

    /// <summary>The sum of the terms as one matrix, on the union of their patterns and the diagonal.</summary>
    public static CsrMatrix ToMatrix(this IEnumerable<LagTerm> terms, int size)
    {
        CsrMatrix sum = CsrMatrix.Diagonal(new double[size]);
        foreach (LagTerm term in terms)
        {
            sum = SparseAlgebra.Add(1, sum, 1, (term.W?.Matrix ?? CsrMatrix.Identity(size)).Map((i, _, value) => term[i] * value));
        }

        return sum;
    }
}
