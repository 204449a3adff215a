using MathNet.Numerics.LinearAlgebra;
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

/// <summary>
/// A sparse spatial weights matrix W with an id for each unit. Immutable, and safe to share between fits and threads;
/// tables that depend on W alone are kept with it, so later fits are quicker.
/// </summary>
public sealed partial class SpatialWeights : PanelWeights
{
    internal SpatialWeights(IdList ids, CsrMatrix matrix, WeightsScaling scaling = WeightsScaling.None) => (UnitIds, Matrix, Scaling) = (ids, matrix, scaling);

    /// <summary>The unit ids, in the order of the rows.</summary>
    public IReadOnlyList<string> Units => UnitIds;

    /// <summary>How the weights have been scaled.</summary>
    public WeightsScaling Scaling { get; }

    internal IdList UnitIds { get; }

    /// <summary>In the order of <see cref="Units"/>, without stored zeros.</summary>
    internal CsrMatrix Matrix { get; }

    internal Cache Cache { get; } = new();

    /// <summary>The kernel's order of the units when this is a fit's first matrix.</summary>
    internal UnitLayout Layout => Cache.Get(nameof(Layout), () => new UnitLayout(this));

    internal string ScalingInWords => Scaling switch
    {
        WeightsScaling.Row => "row-standardised",
        WeightsScaling.Spectral => "scaled by its spectral radius",
        _ => "not rescaled",
    };

    internal override IReadOnlyList<SpatialWeights> Matrices => [this];

    /// <summary>Divides each row by its sum. A unit without neighbours keeps its empty row.</summary>
    public SpatialWeights RowStandardize()
    {
        double[] sums = Matrix.RowSums();
        return new SpatialWeights(UnitIds, Matrix.Map((row, _, weight) => weight / sums[row]), WeightsScaling.Row);
    }

    /// <summary>A sparse copy of the weights, in the order of <see cref="Units"/>.</summary>
    public Matrix<double> ToMatrix() =>
        Matrix<double>.Build.SparseFromCompressedSparseRowFormat(Matrix.Size, Matrix.Size, Matrix.Count, [.. Matrix.Starts], [.. Matrix.Columns], [.. Matrix.Values]);

    /// <inheritdoc/>
    public override string ToString() => $"{Phrase.Count(Matrix.Size, "unit")}, {Phrase.Count(Matrix.Count, "link")}, {ScalingInWords}";

    internal override SpatialWeights In(string period) => this;

    /// <summary>Throws if a model cannot use this matrix as it is; otherwise returns what the user should be warned of.</summary>
    internal IEnumerable<string> CheckForFit()
    {
        if (Enumerable.Range(0, Matrix.Size).FirstOrDefault(i => Matrix.Find(i, i) >= 0, -1) is >= 0 and int own)
        {
            throw new BadInputException($"Unit {Units[own]} is its own neighbour, but the models need a zero diagonal.") { Unit = Units[own] };
        }

        string[] islands = [.. Units.Where((_, i) => Matrix.ColumnsOf(i).IsEmpty)];
        return islands.Length == 0 ? [] : [$"W has {Phrase.Count(islands.Length, "unit")} without neighbours, whose spatial lags are zero: {Phrase.List(islands)}."];
    }
}
