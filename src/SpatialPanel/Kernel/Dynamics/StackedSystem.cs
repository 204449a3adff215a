namespace SpatialPanel.Kernel;

/// <summary>
/// I - Σ θ_j O_j over T periods, and its inverse D by recursion. The terms without a lag make the filter B_t of period t.
/// A series is a block for each period, null standing for zero.
/// </summary>
/// <param name="terms">The operators O_j.</param>
/// <param name="coefficients">θ; those without a lag must sum in modulus to less than one.</param>
/// <param name="periods">T.</param>
/// <param name="columns">About how many vectors will be solved for in each period.</param>
/// <param name="tolerance">The relative accuracy of solves.</param>
internal sealed class StackedSystem(IReadOnlyList<LagOperator> terms, IReadOnlyList<double> coefficients, int periods, long columns, double tolerance)
{
    private readonly int[] unlagged = [.. Enumerable.Range(0, terms.Count).Where(j => terms[j].Lag == 0)];
    private readonly IBlockSolver?[] inverses = new IBlockSolver?[periods];

    public IReadOnlyList<LagOperator> Terms => terms;

    private bool FilterIsConstant => Array.TrueForAll(unlagged, j => terms[j].IsConstant);

    /// <summary>B_t x or B_t' x; x itself if there is no filter.</summary>
    public Block Filter(int period, Block x, bool transposed = false) =>
        unlagged.Length == 0 ? x : unlagged.Aggregate(x.Copy(), (sum, j) => terms[j].Apply(period, x, -coefficients[j], sum, transposed));

    /// <summary>B_t, on a pattern that does not depend on θ.</summary>
    public CsrMatrix FilterMatrix(int period, int units) => SparseAlgebra.Add(1, CsrMatrix.Identity(units), -1, Combined(period, units));

    /// <summary>B_t⁻¹.</summary>
    public IBlockSolver Inverse(int period)
    {
        int t = FilterIsConstant ? 0 : period;
        return inverses[t] ??= Resolvent(t) is (SpatialOperator w, double lambda)
            ? w.Inverse(lambda, FilterIsConstant ? columns * periods : columns, tolerance)
            : IdentitySolver.Instance;
    }

    /// <summary>D b, or D' b.</summary>
    public Block?[] Solve(IReadOnlyList<Block?> b, bool transposed = false)
    {
        var solution = new Block?[periods];
        for (int step = 0; step < periods; step++)
        {
            Work.ThrowIfCancelled();
            int t = transposed ? periods - 1 - step : step;
            Block? sum = b[t]?.Copy();
            for (int j = 0; j < terms.Count; j++)
            {
                int other = transposed ? t + terms[j].Lag : t - terms[j].Lag;
                if (terms[j].Lag > 0 && terms[j].Lag <= step && solution[other] is { } known)
                {
                    sum = terms[j].Apply(Math.Max(t, other), known, coefficients[j], sum, transposed);
                }
            }

            solution[t] = sum is null ? null : transposed ? Inverse(t).SolveTransposed(sum, sum) : Inverse(t).Solve(sum, sum);
        }

        return solution;
    }

    /// <summary>Σ_t log|B_t|.</summary>
    public double LogDeterminant(Probes probes) =>
        SumOverPeriods(t => Resolvent(t) is (SpatialOperator w, double lambda) ? w.LogDeterminant(lambda, probes).Value : 0);

    /// <summary>tr(O_j D) for each term: zero unless it has no lag.</summary>
    public double[] Traces(Probes probes) => [.. terms.Select(term => term.Lag > 0 ? 0 : SumOverPeriods(t =>
        unlagged.Length == 1 && Resolvent(t) is (SpatialOperator w, double lambda)
            ? w.LogDeterminant(lambda, probes).TraceG / term.Radius
            : probes.Batches().Sum(batch => batch.Trace(term.Apply(t, Inverse(t).Solve(batch.Vectors))))))];

    private double SumOverPeriods(Func<int, double> value) => FilterIsConstant ? periods * value(0) : Enumerable.Range(0, periods).Sum(value);

    // B_t = I - λW. A single matrix keeps its own operator, and with it its cached ordering and tables.
    private (SpatialOperator W, double Lambda)? Resolvent(int period) => unlagged switch
    {
        [] => null,
        [int j] => (terms[j].ByPeriod[period]!, coefficients[j] / terms[j].Radius),
        _ => (new SpatialOperator(Combined(period, terms[unlagged[0]].Matrices[0].Size)), 1),
    };

    private CsrMatrix Combined(int period, int units) => unlagged.Aggregate(
        CsrMatrix.FromEntries(units, []),
        (sum, j) => SparseAlgebra.Add(1, sum, coefficients[j] / terms[j].Radius, terms[j].ByPeriod[period]!.Matrix));
}
