using System.Numerics.Tensors;
using SpatialPanel.Design;
using SpatialPanel.Kernel;

namespace SpatialPanel.Diagnostics;

/// <summary>A column or residuals, matched by id with a W and put in the kernel's order.</summary>
internal sealed class AlignedValues
{
    public AlignedValues(PanelValues values, PanelWeights? weights)
    {
        ArgumentNullException.ThrowIfNull(values);
        Periods = values.Periods;
        if (Array.FindIndex(values.Cells, value => !double.IsFinite(value)) is >= 0 and int cell)
        {
            (string unit, string period) = (values.Units[cell / Periods.Count], Periods[cell % Periods.Count]);
            throw new BadInputException($"The value of unit {unit} in period {period} is missing or not a finite number. Fill it in, or select other periods.") { Unit = unit, Period = period };
        }

        Sample = new Sample(PanelData.FromCells(new IdList([.. values.Units]), 1, Periods.Count, []), new WeightsRole("tests", weights));
        Values = Block.Create(Sample.Units, Periods.Count, (i, t) => values.Cells[(Sample.PanelUnit[i] * Periods.Count) + t]);
    }

    public Sample Sample { get; }

    public IReadOnlyList<string> Periods { get; }

    public Block Values { get; }

    /// <summary>Turns values into deviations from their mean with unit sum of squares; false, leaving zeros, if they do not vary.</summary>
    public static bool Standardize(Span<double> values)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        for (int pass = 0; pass < 2; pass++)
        {
            TensorPrimitives.Subtract(values, Spans.Sum(values) / values.Length, values);
        }

        double norm = Math.Sqrt(Spans.Dot(values, values));
        bool varies = norm > 1e-15 * largest * Math.Sqrt(values.Length);
        TensorPrimitives.Multiply(values, varies ? 1 / norm : 0, values);
        return varies;
    }
}
