using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Results;

namespace SpatialPanel.Models.Stardl;

/// <summary>The covariance in the order of the coefficient table.</summary>
/// <param name="covariance">By unit and slot.</param>
/// <param name="cells">Each coefficient's unit and slot.</param>
/// <param name="held">The units whose spatial lag is treated as fixed.</param>
internal sealed class ListedCovariance(UnitCovariance covariance, (int Unit, int Slot)[] cells, bool[]? held) : ICovariance
{
    public double? Variance(int index)
    {
        (int unit, int slot) = cells[index];
        return slot == 0 && held?[unit] == true ? null : covariance.Own(unit, slot, slot);
    }

    public Matrix<double> Select(IReadOnlyList<int> indices) => covariance.Select([.. indices.Select(index => cells[index])]);
}
