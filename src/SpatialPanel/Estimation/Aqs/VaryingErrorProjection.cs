using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>
/// With unequal ρ_t the traces chain several inverses, so this holds n x n blocks and is exact. Only sparse products and solves
/// act on them. Under two-way effects every operator is followed by the removal of column means.
/// </summary>
internal sealed class VaryingErrorProjection : EffectsProjection
{
    public const int MostUnits = 2_000;

    private readonly AqsData data;
    private readonly ParameterLayout layout;
    private readonly double[] rho;
    private readonly Resolvent[] resolvents;

    // E = (Σ B_t'B_t)⁻¹.
    private readonly Block inverse;
    private readonly Dictionary<(Factor, Factor), (double Plain, double Own)> withinPeriod = [];
    private readonly Dictionary<(Factor, Factor), double> chains = [];

    public VaryingErrorProjection(AqsData data, Vector<double> theta)
    {
        (this.data, layout) = (data, data.Layout);
        rho = [.. theta.SubVector(layout.FirstError, layout.Periods)];
        resolvents = Resolvent.At(data, theta, 8L * data.Units, 1e-14);
        inverse = InvertEffectsGram();
    }

    /// <summary>The doubles that an evaluation holds.</summary>
    public static double Memory(int units, int periods) => ((4.0 * periods) + 16) * units * units;

    public override Block Apply(Block byPeriod)
    {
        Block effects = Times(inverse, Unfiltered(byPeriod)).Times(Matrix<double>.Build.Dense(layout.Periods, layout.Periods, 1));
        return byPeriod.Add(-1, data.Centre(effects.SubtractScaledColumns(data.Error!.Times(effects), t => rho[t])));
    }

    public override Matrix<double> Cross(Block columns)
    {
        Block unfiltered = Unfiltered(columns);
        return columns.Cross(columns).MapIndexed((i, j, value) => layout.PeriodOf(i) == layout.PeriodOf(j) ? value : 0) - unfiltered.Cross(Times(inverse, unfiltered));
    }

    public override double Trace(Factor x) => Diagonal(Image(x, Q(layout.PeriodOf(x.Index), layout.PeriodOf(x.Index)))).Sum();

    public override double Plain(Factor x, Factor y) => Tabulated().withinPeriod[(x, y)].Plain;

    public override double Own(Factor x, Factor y) => Tabulated().withinPeriod[(x, y)].Own;

    public override double Chain(Factor x, Factor y) => Tabulated().chains[(x, y)];

    public override Cumulants Cumulants(Block residuals, double sigma2)
    {
        double diagonalSquares = 0, cubes = 0, fourths = 0;
        for (int t = 0; t < layout.Periods; t++)
        {
            for (int s = 0; s <= t; s++)
            {
                Block q = Q(t, s), squares = q.Elementwise(q);
                diagonalSquares += s == t ? Diagonal(squares).Sum() : 0;
                cubes += (s == t ? 1 : 2) * squares.Dot(q);
                fourths += (s == t ? 1 : 2) * squares.Dot(squares);
            }
        }

        return Variance.Cumulants.OfProjected(residuals.Data, sigma2, diagonalSquares, cubes, fourths);
    }

    public override (Matrix<double> WithSignal, Matrix<double> Squares) Diagonals(Block signal)
    {
        Block[] d = [.. Enumerable.Range(layout.FirstLag, layout.Count - layout.FirstLag).Select(DiagonalsOf)];
        Matrix<double>[] withSignal = [.. d.Select(column => signal.Cross(Apply(data.Centre(column.Copy()))))];
        return (
            Matrix<double>.Build.Dense(signal.Columns, d.Length, (i, j) => withSignal[j][i, layout.PeriodOf(i)]),
            Matrix<double>.Build.Dense(d.Length, d.Length, (i, j) => d[i].Dot(d[j])));
    }

    private static Block Times(Block left, Block right) => new Block(left.Rows, right.Columns).AddProduct(1, left, right);

    private static double[] Diagonal(Block square) => [.. Enumerable.Range(0, square.Rows).Select(i => square[i, i])];

    private static Block Transposed(Block square)
    {
        const int Tile = 32;
        int n = square.Rows;
        Block transposed = Block.Uninitialized(n, n);
        for (int first = 0; first < n; first += Tile)
        {
            for (int j = 0; j < n; j++)
            {
                for (int i = first; i < Math.Min(n, first + Tile); i++)
                {
                    transposed[j, i] = square[i, j];
                }
            }
        }

        return transposed;
    }

    private Block Identity()
    {
        var identity = new Block(data.Units, data.Units);
        for (int i = 0; i < data.Units; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    private Block InvertEffectsGram()
    {
        CsrMatrix m = data.Error!.Matrix;
        CsrMatrix gram = SparseAlgebra.Add(
            1, SparseAlgebra.Add(layout.Periods, CsrMatrix.Identity(m.Size), -rho.Sum(), SparseAlgebra.Add(1, m, 1, m.Transpose)), rho.Sum(value => value * value), SparseAlgebra.Product(m.Transpose, m));
        IBlockSolver factor = data.Error.Cache.Get(typeof(VaryingErrorProjection), () => SparseAnalysis.TryCreate(gram)!).Factor(gram);
        Block result = factor.Solve(Identity());
        if (data.IsTwoWay)
        {
            // Sherman and Morrison: take each (B_t'1)(B_t'1)'/n away. Adding 11' first fills the null space that this leaves.
            Block ones = Block.Ones(m.Size, 1);
            foreach ((double weight, Block v) in rho.Select(value => (-1.0, FilterTransposed(value, ones))).Prepend((layout.Periods, ones)))
            {
                Block image = Times(result, v);
                result.AddProduct(-1 / ((m.Size / weight) + v.Dot(image)), image, new Block(1, m.Size, image.Data));
            }
        }

        return result;
    }

    private Block Filter(int t, Block x) => data.Centre(data.Error!.Filter(rho[t], x));

    private Block FilterTransposed(double value, Block x) => data.Error!.FilterTransposed(value, x, Block.Uninitialized(x.Rows, x.Columns));

    // B_t' times each column of period t.
    private Block Unfiltered(Block columns) => columns.Copy().SubtractScaledColumns(data.Error!.Matrix.Transpose.Times(columns), column => rho[layout.PeriodOf(column)]);

    private Block Q(int t, int s)
    {
        Work.ThrowIfCancelled();
        Block q = Filter(t, Transposed(Filter(s, inverse))).Scale(-1);
        return t == s ? q.Add(1, data.Centre(Identity())) : q;
    }

    private Block Image(Factor x, Block block) => data.Centre(x.IsTransposed ? resolvents[x.Index].TransposeTimes(block) : resolvents[x.Index].Times(block));

    private Block DiagonalsOf(int index)
    {
        int t = layout.PeriodOf(index);
        return Block.Join([.. Enumerable.Range(0, layout.Periods).Select(u => new Block(data.Units, 1,
            index == layout.Sigma ? Diagonal(Q(u, u))
            : layout.IsLag(index) ? (u == t ? Diagonal(Image(new Factor(index, true), Q(t, t))) : new double[data.Units])
            : Q(t, u) is var q ? q.ColumnDots(Image(new Factor(index), q)) : []))]);
    }

    private VaryingErrorProjection Tabulated()
    {
        if (chains.Count > 0)
        {
            return this;
        }

        // tr(X P_ts Y P_st) is the trace of the product of B_t'X B_t E and B_s'Y B_s E.
        List<(Factor Factor, Block Folded)> folds = [];
        for (int t = 0; t < layout.Periods; t++)
        {
            Factor[] factors = [.. layout.Spatial.Where(index => layout.PeriodOf(index) == t).SelectMany(index => (Factor[])[new(index), new(index, true)])];
            TabulateWithin(t, factors);
            Block filtered = Filter(t, inverse);
            foreach (Factor x in factors)
            {
                folds.Add((x, FilterTransposed(rho[t], Image(x, filtered))));
                Block transposed = Transposed(folds[^1].Folded);
                folds.ForEach(other => chains[(x, other.Factor)] = chains[(other.Factor, x)] = transposed.Dot(other.Folded));
            }
        }

        return this;
    }

    private void TabulateWithin(int t, Factor[] factors)
    {
        Block q = Q(t, t), identity = data.Centre(Identity());
        Dictionary<Factor, Block> whole = [];
        foreach (Factor x in factors)
        {
            whole[x] = x.IsTransposed ? Transposed(whole[x.Transpose]) : Image(x, identity);
        }

        foreach (Factor x in factors)
        {
            Block projected = Image(x, q);
            foreach (Factor y in factors)
            {
                withinPeriod[(x, y)] = (whole[x].Dot(whole[y.Transpose]), projected.Dot(whole[y.Transpose]));
            }
        }
    }
}
