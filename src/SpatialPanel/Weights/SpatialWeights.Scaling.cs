using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel;

/// <summary>How a weights matrix has been scaled.</summary>
public enum WeightsScaling
{
    /// <summary>As read or built.</summary>
    None,

    /// <summary>Each row that has neighbours sums to one.</summary>
    Row,

    /// <summary>Divided by the spectral radius.</summary>
    Spectral,
}

public sealed partial class SpatialWeights
{
    internal string ScalingInWords => Scaling switch
    {
        WeightsScaling.Row => "row-standardised",
        WeightsScaling.Spectral => "scaled by its spectral radius",
        _ => "not rescaled",
    };

    /// <summary>Divides each row by its sum. A unit without neighbours keeps its empty row.</summary>
    /// <exception cref="BadInputException">A weight is negative.</exception>
    public SpatialWeights RowStandardize()
    {
        RequirePositive("its rows cannot be standardised. Correct it, or use SpectralStandardize() or --standardize spectral|none");
        var values = new double[Matrix.Count];
        for (int i = 0; i < Matrix.Size; i++)
        {
            DivideBySum(Matrix.ValuesOf(i), values.AsSpan(Matrix.Starts[i]..Matrix.Starts[i + 1]));
        }

        return new SpatialWeights(UnitIds, WithFiniteValues(values), WeightsScaling.Row, Origin);
    }

    /// <summary>Divides every weight by the largest modulus of an eigenvalue, which keeps the ratios between rows.</summary>
    /// <exception cref="BadInputException">Every eigenvalue is zero.</exception>
    public SpatialWeights SpectralStandardize()
    {
        if (!HasCycle())
        {
            throw new BadInputException($"No chain of links in {Name} returns to its start, so its spectral radius is zero. Use RowStandardize() or --standardize row|none.") { File = Origin.File };
        }

        // The kernel's order makes the radius the same for any order of the units.
        double largest = Matrix.Values.Max(Math.Abs);
        var bounded = new SpatialWeights(UnitIds, Matrix.Map((_, _, weight) => weight / largest));
        double radius = bounded.Layout.Align(bounded).Spectrum.Radius;
        return new SpatialWeights(UnitIds, WithFiniteValues(Array.ConvertAll(bounded.Matrix.Values, weight => weight / radius)), WeightsScaling.Spectral, Origin);
    }

    // Adding in ascending order makes the last digit independent of the order of the units.
    private static void DivideBySum(ReadOnlySpan<double> row, Span<double> result)
    {
        row.CopyTo(result);
        result.Sort();
        double sum = 0;
        foreach (double value in result)
        {
            sum += value;
        }

        System.Numerics.Tensors.TensorPrimitives.Divide(row, sum, result);
    }

    // Peels off the units that nobody left links to; a cycle is what remains.
    private bool HasCycle()
    {
        var incoming = new int[Matrix.Size];
        Array.ForEach(Matrix.Columns, column => incoming[column]++);
        var free = new Stack<int>(Enumerable.Range(0, Matrix.Size).Where(unit => incoming[unit] == 0));
        while (free.TryPop(out int unit))
        {
            foreach (int neighbour in Matrix.ColumnsOf(unit))
            {
                if (--incoming[neighbour] == 0)
                {
                    free.Push(neighbour);
                }
            }
        }

        return incoming.AsSpan().ContainsAnyExcept(0);
    }

    /// <summary>A changed matrix, scaled as this one is.</summary>
    private SpatialWeights Derive(IdList ids, CsrMatrix matrix, WeightsOrigin origin)
    {
        var derived = new SpatialWeights(ids, matrix, WeightsScaling.None, origin);
        return Scaling switch
        {
            WeightsScaling.Row => derived.RowStandardize(),
            WeightsScaling.Spectral => derived.SpectralStandardize(),
            _ => derived,
        };
    }

    private CsrMatrix WithFiniteValues(double[] values) => Array.FindIndex(values, value => value == 0 || !double.IsFinite(value)) is >= 0 and int at
        ? throw Fault(at, "which is too large or too small beside the others to compute with. Correct it, or change the unit of measurement")
        : Matrix.WithValues(values);

    private void RequirePositive(string consequence)
    {
        if (Array.FindIndex(Matrix.Values, value => value < 0) is >= 0 and int at)
        {
            throw Fault(at, $"which is negative, so {consequence}");
        }
    }

    private BadInputException Fault(int entry, string problem)
    {
        (int row, int column, double value) = Entries().ElementAt(entry);
        return new BadInputException($"In {Name} the weight from {Units[row]} to {Units[column]} is {Phrase.Number(value)}, {problem}.") { File = Origin.File, Unit = Units[row] };
    }
}
