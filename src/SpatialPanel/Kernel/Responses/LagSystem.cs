namespace SpatialPanel.Kernel;

/// <summary>
/// y_t = Σ_{l≥0} A_l y_{t-l} + Σ_l P_l x_{t-l}, with S = I - A_0. The system holds the A's; each method takes the P's of
/// a regressor as its source. D_h is the response of y, after h periods, to a permanent unit step in x:
/// S D_h = Σ_{l≥1} A_l D_{h-l} + Σ_{l≤h} P_l. Sequences are lazy and endless, and their blocks are not to be changed.
/// </summary>
internal sealed partial class LagSystem
{
    private const int TypicalHorizons = 10;

    private readonly Cache cache = new();

    public LagSystem(int size, IEnumerable<LagTerm> terms)
    {
        (Size, Terms) = (size, [.. terms]);
        Impact = new LagFilter(size, [.. Terms.Where(term => term.Lag == 0)]);
        Equilibrium = Order == 0 ? Impact : new LagFilter(size, Terms);
    }

    public int Size { get; }

    public IReadOnlyList<LagTerm> Terms { get; }

    /// <summary>The longest time lag of y.</summary>
    public int Order => Terms.Order();

    /// <summary>S.</summary>
    public LagFilter Impact { get; }

    /// <summary>I - Σ A_l.</summary>
    public LagFilter Equilibrium { get; }

    /// <summary>y_0, y_1, ... of S y_t = Σ_{l≥1} A_l y_{t-l} + forcing(t).</summary>
    /// <param name="forcing">A new block for each t, which is overwritten.</param>
    /// <param name="history">The values before t = 0, the latest last; zero where there are none.</param>
    /// <param name="solver">S⁻¹, if the caller has chosen one.</param>
    public IEnumerable<Block> Forward(Func<int, Block> forcing, IEnumerable<Block>? history = null, IBlockSolver? solver = null) =>
        Recur(forcing, history ?? [], solver, transposed: false);

    /// <summary>l_0, l_1, ... of S' l_h = Σ_{j≥1} A_j' l_{h-j} + [h = 0] a: l_h'f is what a forcing f adds to a'y, h periods later.</summary>
    public IEnumerable<Block> Adjoint(Block a, IBlockSolver? solver = null) =>
        Recur(h => h == 0 ? a.Copy() : new Block(Size, a.Columns), [], solver, transposed: true);

    /// <summary>D_0 b, D_1 b, ... With b = 1 these are the row sums, and with b = I the matrices.</summary>
    public IEnumerable<Block> Steps(IReadOnlyList<LagTerm> source, Block b, IBlockSolver? solver = null) =>
        Forward(h => source.Where(term => term.Lag <= h).Times(b), null, solver);

    /// <summary>D_0'a, D_1'a, ..., each with a block for every source. With a = 1 these are the column sums.</summary>
    public IEnumerable<Block[]> TransposedSteps(IReadOnlyList<IReadOnlyList<LagTerm>> sources, Block a, IBlockSolver? solver = null)
    {
        // D_h'a = Σ_l P_l' (l_0 + ... + l_{h-l}), so one recursion serves every source.
        int kept = sources.SelectMany(source => source).Order() + 1;
        List<Block> sums = [];
        foreach (Block adjoint in Adjoint(a, solver))
        {
            sums = [.. sums.Append(sums.Count == 0 ? adjoint : adjoint.Copy().Add(1, sums[^1])).TakeLast(kept)];
            Block[] images = [.. sources.Select(_ => new Block(Size, a.Columns))];
            foreach ((IReadOnlyList<LagTerm> source, Block image) in sources.Zip(images))
            {
                foreach (LagTerm term in source.Where(term => term.Lag < sums.Count))
                {
                    term.AddTransposedTo(image, sums[^(term.Lag + 1)]);
                }
            }

            yield return images;
        }
    }

    /// <summary>D_∞ b = (I - Σ A_l)⁻¹ Σ P_l b. It is the limit of the steps only if <see cref="IsStable"/>.</summary>
    public Block LongRun(IReadOnlyList<LagTerm> source, Block b) => SolverOf(Equilibrium, b.Columns).Solve(source.Times(b));

    /// <summary>D_∞'a.</summary>
    public Block TransposedLongRun(IReadOnlyList<LagTerm> source, Block a) => source.TransposeTimes(SolverOf(Equilibrium, a.Columns).SolveTransposed(a));

    /// <summary>
    /// The derivatives of Σ_columns a'D_h b in each unit's coefficient: an array for each of <see cref="Terms"/>, then one
    /// for each term of the source. Sum an array for a common coefficient. A null horizon is the long run.
    /// </summary>
    public double[][] Gradient(IReadOnlyList<LagTerm> source, Block a, Block b, int? horizon)
    {
        if (horizon is int last)
        {
            return Gradients(source, a, b, [last]).Single();
        }

        Block weights = SolverOf(Equilibrium, a.Columns).SolveTransposed(a), response = LongRun(source, b);
        return [.. Terms.Select(term => weights.RowDots(term.Spread(response))), .. source.Select(term => weights.RowDots(term.Spread(b)))];
    }

    /// <summary>The <see cref="Gradient"/> at several horizons, from one pair of recursions.</summary>
    public IEnumerable<double[][]> Gradients(IReadOnlyList<LagTerm> source, Block a, Block b, IReadOnlyList<int> horizons, IBlockSolver? solver = null)
    {
        // A coefficient forces step h with its own regressor, and that reaches the horizon with the weight l_{horizon-h}.
        int count = horizons.Max() + 1;
        Block[] adjoints = [.. Adjoint(a, solver).Take(count)], steps = [.. Steps(source, b, solver).Take(count)];
        (LagTerm Term, Block[] Regressor)[] forcings =
        [
            .. Terms.Select(term => (term, steps.SkipLast(term.Lag).Select(term.Spread).ToArray())),
            .. source.Select(term => (term, Enumerable.Repeat(term.Spread(b), count).ToArray())),
        ];
        double[] Derivative(int reach, Block[] regressor)
        {
            var sum = new Block(Size, 1);
            for (int h = 0; h <= reach; h++)
            {
                sum.Add(1, new Block(Size, 1, adjoints[reach - h].RowDots(regressor[h])));
            }

            return sum.Data;
        }

        return horizons.Select(horizon => forcings.Select(forcing => Derivative(horizon - forcing.Term.Lag, forcing.Regressor)).ToArray());
    }

    private IBlockSolver SolverOf(LagFilter filter, int columns) =>
        cache.Get((filter, columns), () => filter.Inverse((long)columns * (Order > 0 && filter == Impact ? TypicalHorizons : 1)));

    private IEnumerable<Block> Recur(Func<int, Block> forcing, IEnumerable<Block> history, IBlockSolver? solver, bool transposed)
    {
        List<Block> past = [.. history];
        for (int t = 0; ; t++)
        {
            Work.ThrowIfCancelled();
            Block y = forcing(t);
            foreach (LagTerm term in Terms.Where(term => term.Lag > 0 && term.Lag <= past.Count))
            {
                Action<Block, Block> add = transposed ? term.AddTransposedTo : term.AddTo;
                add(y, past[^term.Lag]);
            }

            solver ??= SolverOf(Impact, y.Columns);
            _ = transposed ? solver.SolveTransposed(y, y) : solver.Solve(y, y);
            past = [.. past.Append(y).TakeLast(Order)];
            yield return y;
        }
    }
}
