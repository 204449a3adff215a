using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.FeSdpd;

/// <summary>
/// Quadratic forms in Δu whose means cancel those of the score for any unit variances. The λ3 row is (3.11). The dynamic rows
/// are (3.8)-(3.10) if <paramref name="full"/>, and otherwise (3.19)-(3.21) with G_c the reciprocal of diag(C ⊗ B3⁻¹).
/// All but the full rows are local: Σ_i Δv_i'Ω_i Δu_i, with a symmetric matrix Ω_i over unit i's own periods.
/// </summary>
internal sealed class RobustAdjustment(DifferencedPanel data, ResponseTables tables, bool full) : Adjustment
{
    private readonly LagStructure structure = data.Structure;

    public override bool IsExpectation => false;

    public bool IsFull => full;

    public bool IsLocal(int row) => !full || row == structure.Rows.Count;

    public override Vector<double> Value(Parameters at) => Vector<double>.Build.Dense(ByRow(at, (weights, errors) => weights.Dot(errors)));

    /// <summary>Each unit's share, a column for each of δ.</summary>
    public Block ByUnit(Parameters at) => Block.Join(ByRow(at, (weights, errors) => new Block(structure.Units, 1, weights.RowDots(errors))));

    public override Matrix<double> Slopes(Parameters at)
    {
        Lags lags = structure.Unpack(at.Delta);
        Block u = data.Errors(at), v = structure.Filter(lags, u);
        Block Gradient(int a) => IsLocal(a) ? Local(lags, a, v.Copy()).Add(1, structure.FilterTransposed(lags, Local(lags, a, u.Copy()))) : FullGradient(lags, a, u, v);
        return -Matrix<double>.Build.DenseOfRowVectors(Enumerable.Range(0, structure.Count).Select(a => data.RegressorsTimes(Gradient(a))));
    }

    /// <summary>Replaces each row x_i with Ω_i x_i, for a local row of δ.</summary>
    public Block Local(Lags lags, int row, Block x)
    {
        double[]? g = structure.W3 is null ? null : tables.ErrorDiagonal(lags.Error);
        Block? diagonals = row < structure.Rows.Count ? tables.Diagonals(lags) : null;
        int periods = structure.Periods, first = row * periods;
        double[] shares = [.. Enumerable.Range(1, x.Columns).Select(t => t / (double)periods)];
        _ = diagonals is null ? TimeAxis.Weigh(x) : x;
        Work.For(x.Rows, 4L * periods, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                // [B3⁻¹]_ii = 1 + λ3 G_ii. In period t, diag(C⁻¹D_a) holds (t / T) K_{T-t} - K_0.
                double scale = g is null ? 1 : 1 / (1 + (lags.Error * g[i]));
                Span<double> own = x.Row(i);
                for (int t = 0; t < own.Length; t++)
                {
                    own[t] *= scale * (diagonals is null ? -g![i] : ((shares[t] * diagonals[i, first + own.Length - t]) - diagonals[i, first]) / 2);
                }
            }
        });
        return x;
    }

    // Each row is an inner product of two blocks.
    private T[] ByRow<T>(Parameters at, Func<Block, Block, T> product)
    {
        Lags lags = structure.Unpack(at.Delta);
        int n = structure.Units, m = structure.Differences;
        using ScratchLease l1 = Block.Rent(n, m, out Block u), l2 = Block.Rent(n, m, out Block filtered), l3 = Block.Rent(n, m, out Block weights);
        Block v = structure.Filter(lags, data.Errors(at, u), filtered);
        Block? series = full ? Dynamics(lags).Propagate(TimeAxis.SecondDifference(u)) : null;
        return [.. Enumerable.Range(0, structure.Count).Select(a => IsLocal(a)
            ? product(Local(lags, a, v.CopyTo(weights)), u)
            : product(WeighTwice(v.CopyTo(weights)), structure.Filter(lags, structure.Rows[a].Regressor(series!))))];
    }

    // The derivative in Δu of Δv'(C⁻² ⊗ B3 W_a) D_a Δu, where D_a is the recursion on second differences.
    private Block FullGradient(Lags lags, int a, Block u, Block v)
    {
        Recursion recursion = Dynamics(lags);
        DynamicRow row = structure.Rows[a];
        Block left = structure.FilterTransposed(lags, WeighTwice(v.Copy())), placed = new(structure.Units, structure.Periods);
        (row.W?.Matrix.Transpose.Times(left) ?? left).CopyColumns(0, structure.Differences, placed, 1 - row.Lag);
        Block right = structure.Filter(lags, row.Regressor(recursion.Propagate(TimeAxis.SecondDifference(u))));
        return TimeAxis.SecondDifferenceTransposed(recursion.PropagateTransposed(placed)).Add(1, structure.FilterTransposed(lags, WeighTwice(right)));
    }

    private Recursion Dynamics(Lags lags) => new(structure, lags, 1, tables.Probes.IsExact ? 1e-14 : 1e-9);

    private static Block WeighTwice(Block x) => TimeAxis.Weigh(TimeAxis.Weigh(x));
}
