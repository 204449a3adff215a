using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Estimation;

/// <summary>
/// The heteroskedasticity-robust score of Xu (2020, chapter 4), extended to a common spatial error: the equations of λ_t and ρ
/// less Ṽ_t' dg(K) Ṽ_t/σ², K being Ḡ_t or H. Its mean is zero whatever the variance of each unit. Only sums over the
/// positions of ρ_t have a meaning.
/// </summary>
internal sealed class RobustEquations(AqsData data, Vector<double> theta, TraceSource source)
    : EstimatingEquations(data, theta, new CommonErrorProjection(data, theta, source), source)
{
    private readonly Dictionary<Resolvent, Block> tabulated = [];
    private readonly Dictionary<int, Block> diagonals = [];

    /// <summary>The outer products of each unit's terms: its own, and those it shares with other units.</summary>
    public override Matrix<double> ScoreVariance => field ??= ComputeOuterProducts();

    private Block Squares => field ??= Residuals.Elementwise(Residuals);

    // The positions of λ_1 and ρ_1, for those that the model has.
    private IEnumerable<int> Blocks => Layout.Spatial.Where(index => Layout.PeriodOf(index) == 0);

    private Resolvent[] Probing => field ??= Resolvent.At(Data, Theta, 4L * Source.Joint!.Probes.Count, Source.Joint.Probes.Tolerance);

    protected override Vector<double> Centred(Vector<double> score)
    {
        foreach (int first in Blocks)
        {
            double[] means = Diagonal(first).ColumnDots(Squares);
            for (int t = 0; t < Layout.Periods; t++)
            {
                score[first + t] -= means[t] / Sigma2;
            }
        }

        return score;
    }

    // By the product rule, with ∂Ṽ_t/∂(β_s, λ_s) = -q_ts b_s and ∂Ṽ_t/∂ρ = -HṼ_t.
    protected override Matrix<double> Centred(Matrix<double> observed)
    {
        foreach (int first in Blocks)
        {
            Block weighted = Diagonal(first).Elementwise(Residuals);
            Matrix<double> products = weighted.Cross(Columns);
            double[] own = DiagonalSlope(first).ColumnDots(Squares);
            double[]? throughResiduals = Layout.HasError ? weighted.ColumnDots(ErrorImage) : null, throughDiagonal = DiagonalSlopeInRho(first)?.ColumnDots(Squares);
            for (int t = 0, row = first; t < Layout.Periods; t++, row++)
            {
                for (int column = 0; column < Layout.FirstError; column++)
                {
                    observed[row, column] -= 2 * Layout.Within(t, column) * products[t, column] / Sigma2;
                }

                observed[row, row] += own[t] / Sigma2;
                observed[row, Layout.Sigma] = Score[row] / Sigma2;
                if (throughResiduals is not null)
                {
                    observed[row, Layout.FirstError + t] += ((throughDiagonal?[t] ?? 0) - (2 * throughResiduals[t])) / Sigma2;
                }
            }
        }

        return observed;
    }

    private static Block AsColumn(double[] values) => new(values.Length, 1, values);

    // diag K, by period.
    private Block Diagonal(int first) => diagonals.GetValueOrDefault(first)
        ?? (diagonals[first] = ByPeriod(first, index => Resolvents[index].IsPlain ? Tabulated(index).Slice(0, 1) : Probe((x, y) => Probing[index].Times(x, y))));

    // diag K², its derivative in K's own parameter.
    private Block DiagonalSlope(int first) =>
        ByPeriod(first, index => Resolvents[index].IsPlain ? Tabulated(index).Slice(1, 1) : Probe((x, y) => Probing[index].Times(Probing[index].Times(x), y)));

    // ∂Ḡ/∂ρ = ḠH - HḠ; null where it vanishes in every period.
    private Block? DiagonalSlopeInRho(int first) => first == Layout.FirstError || Source.Joint is null ? null : ByPeriod(first, index =>
    {
        (Resolvent g, Resolvent h) = (Probing[index], Probing[Layout.FirstError]);
        return Probe((x, y) => g.Times(h.Times(x), y).Add(-1, h.Times(g.Times(x))));
    });

    private Block ByPeriod(int first, Func<int, Block> column)
    {
        Dictionary<Resolvent, Block> known = [];
        return Block.Join([.. Enumerable.Range(first, Layout.Periods).Select(index => known.GetValueOrDefault(Resolvents[index]) ?? (known[Resolvents[index]] = column(index)))]);
    }

    private Block Tabulated(int index)
    {
        Resolvent k = Resolvents[index];
        return tabulated.GetValueOrDefault(k) ?? (tabulated[k] = k.Weights.ResolventDiagonals(k.Value, Source[k.Weights]));
    }

    private Block Probe(BlockOperator apply) => AsColumn(Source.Joint!.Probes.Diagonal(apply));

    private Matrix<double> ComputeOuterProducts()
    {
        bool isOrdered = Data.Options.Variance == AqsVariance.Opmd;
        Block own = new(Data.Units, Layout.Count), pairs = new(Data.Units, Layout.Count);
        for (int first = 0; first < Layout.FirstError; first += Layout.Periods)
        {
            Signal.Slice(first, Layout.Periods).Elementwise(Residuals).CopyColumns(0, Layout.Periods, own, first);
        }

        AsColumn([.. Residuals.RowDots(Residuals).Select(squares => ((squares / Sigma2) - (Layout.Periods - 1)) / 2)]).CopyColumns(0, 1, own, Layout.Sigma);
        foreach (int first in Blocks)
        {
            (isOrdered ? EarlierNeighbours(first) : AllNeighbours(first)).Elementwise(Residuals).CopyColumns(0, Layout.Periods, pairs, first);
        }

        return (isOrdered ? OuterProducts.Ordered(own, pairs) : OuterProducts.OrderFree(own, pairs)) / (Sigma2 * Sigma2);
    }

    // Σ_{j≠i} (K + K')_ij Ṽ_jt.
    private Block AllNeighbours(int first) =>
        Apply(first, (k, v) => k.SymmetricTimes(v, Block.Uninitialized(v.Rows, v.Columns))).Add(-2, Diagonal(first).Elementwise(Residuals));

    // The same sum over the units before i in the panel. Probes would change the order, and so the result: this is always exact.
    private Block EarlierNeighbours(int first)
    {
        Probes probes = Probes.Exact(ProbePlan.JointGraph(Data.Operators), Data.Design.Sample.PanelUnit);
        Resolvent[] resolvents = Resolvent.At(Data, Theta, 2L * probes.Count, 1e-13);
        return Block.Join([.. Enumerable.Range(0, Layout.Periods).Select(t =>
        {
            Work.Report("Computing the variance", t / (double)Layout.Periods);
            return AsColumn(probes.LowerTriangleTimes((x, y) => resolvents[first + t].SymmetricTimes(x, y), Residuals.Column(t)));
        })]);
    }
}
