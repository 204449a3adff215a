using System.Numerics.Tensors;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// X = Q R for one unit's regressors, grown a column at a time by modified Gram-Schmidt. Cross-products would square the
/// condition of trending series. Columns shorter than <paramref name="rows"/> are padded with zeros.
/// </summary>
internal sealed class UnitBasis(int rows, int capacity)
{
    private readonly Block q = new(capacity, rows);

    // Row j holds the coordinates of column j, so this is R'.
    private readonly Block r = new(capacity, capacity);

    /// <summary>The number of columns; lowering it forgets the last ones.</summary>
    public int Count { get; set; }

    /// <summary>Adds a column, unless the earlier ones explain it.</summary>
    public bool TryAdd(ReadOnlySpan<double> column)
    {
        Span<double> direction = q.Row(Count);
        double norm = Math.Sqrt(Project(column, direction, r.Row(Count)));
        if (norm == 0)
        {
            return false;
        }

        TensorPrimitives.Multiply(direction, 1 / norm, direction);
        r[Count, Count] = norm;
        Count++;
        return true;
    }

    /// <summary>Holds the place of a term that this unit lacks; its coefficient is zero.</summary>
    public void Skip()
    {
        q.Row(Count).Clear();
        r.Row(Count).Clear();
        r[Count, Count] = 1;
        Count++;
    }

    /// <summary>Splits a column into Q times coordinates, and a residual.</summary>
    /// <returns>The residual sum of squares; exactly 0 if no more than rounding is left.</returns>
    public double Project(ReadOnlySpan<double> column, Span<double> residual, Span<double> coordinates)
    {
        column.CopyTo(residual);
        residual[column.Length..].Clear();
        coordinates[..Count].Clear();
        double whole = Spans.Dot(residual, residual), left = Sweep(residual, coordinates);
        if (left < 1e-4 * whole)
        {
            left = Sweep(residual, coordinates);
        }

        // The first column is the intercept, and a large mean is not collinearity.
        double variation = left + (Count > 1 ? Spans.Dot(coordinates[1..Count], coordinates[1..Count]) : 0);
        return left > 1e-16 * variation && left > 1e-27 * whole ? left : 0;
    }

    /// <summary>Turns coordinates into regression coefficients: solves R b = c in place.</summary>
    public void ToCoefficients(Span<double> coordinates)
    {
        for (int j = Count - 1; j >= 0; j--)
        {
            coordinates[j] /= r[j, j];
            Spans.AddScaled(-coordinates[j], r.Row(j)[..j], coordinates[..j]);
        }
    }

    /// <summary>Writes (X'X)⁻¹X' = R⁻¹Q'.</summary>
    public void WritePseudoInverse(Block destination)
    {
        for (int j = Count - 1; j >= 0; j--)
        {
            Span<double> row = destination.Row(j);
            q.Row(j).CopyTo(row);
            for (int later = j + 1; later < Count; later++)
            {
                Spans.AddScaled(-r[later, j], destination.Row(later), row);
            }

            TensorPrimitives.Multiply(row, 1 / r[j, j], row);
        }
    }

    private double Sweep(Span<double> residual, Span<double> coordinates)
    {
        for (int j = 0; j < Count; j++)
        {
            double along = Spans.Dot(q.Row(j), residual);
            Spans.AddScaled(-along, q.Row(j), residual);
            coordinates[j] += along;
        }

        return Spans.Dot(residual, residual);
    }
}
