using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>The inverse of minus the Hessian. Units covary through their spatial lags alone: Cov(i, j) = V_ij a_i a_j', with V = (T H)⁻¹.</summary>
internal sealed class HessianCovariance(UnitInfluence influence, Block blocks, Curvature curvature) : UnitCovariance(influence.Slots, blocks)
{
    private readonly Block a = influence.Sensitivity;
    private readonly int periods = influence.Periods;

    public override double[] Variances(int count, UnitGradient gradient)
    {
        var along = new Block(Units, count);
        double[] sums = base.Variances(count, (i, g) =>
        {
            gradient(i, g);
            for (int slot = 0; slot < Slots; slot++)
            {
                Spans.AddScaled(a[i, slot], g.Row(slot), along.Row(i));
            }
        });

        // The units' own blocks hold the diagonal of V already.
        double[] across = curvature.Solve(along).Add(-1, along.Copy().ScaleRows(curvature.InverseDiagonal)).ColumnDots(along);
        return [.. sums.Zip(across, (own, others) => own + (others / periods))];
    }

    public override Matrix<double> Select(IReadOnlyList<(int Unit, int Slot)> cells)
    {
        Matrix<double> covariance = base.Select(cells);
        foreach (var chunk in Enumerable.Range(0, cells.Count).GroupBy(at => cells[at].Unit).Chunk(64))
        {
            Block v = curvature.Solve(Block.Create(Units, chunk.Length, (i, column) => i == chunk[column].Key ? 1.0 / periods : 0));
            foreach ((int column, int b) in chunk.SelectMany((places, column) => places.Select(place => (column, place))))
            {
                for (int row = 0; row < cells.Count; row++)
                {
                    (int unit, int slot) = cells[row];
                    covariance[row, b] += unit == cells[b].Unit ? 0 : v[unit, column] * a[unit, slot] * a[cells[b].Unit, cells[b].Slot];
                }
            }
        }

        return Dense.Symmetrized(covariance);
    }
}
