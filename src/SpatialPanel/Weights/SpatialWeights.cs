using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Weights;

namespace SpatialPanel;

/// <summary>
/// A sparse spatial weights matrix W with an id for each unit. Immutable, and safe to share between fits and threads;
/// tables that depend on W alone are kept with it, so later fits are quicker.
/// </summary>
public sealed partial class SpatialWeights : PanelWeights
{
    internal SpatialWeights(IdList ids, CsrMatrix matrix, WeightsScaling scaling = WeightsScaling.None, WeightsOrigin? origin = null) =>
        (UnitIds, Matrix, Scaling, Origin) = (ids, matrix, scaling, origin ?? WeightsOrigin.Named);

    /// <summary>The unit ids, in the order of the rows.</summary>
    public IReadOnlyList<string> Units => UnitIds;

    /// <summary>False if the source had no ids, so that <see cref="Units"/> are merely 1 to n. See <see cref="WithIds"/>.</summary>
    public bool HasIds => Origin.HasIds;

    /// <summary>How the weights have been scaled.</summary>
    public WeightsScaling Scaling { get; }

    /// <summary>The number of non-zero weights off the diagonal; a mutual pair counts twice.</summary>
    public int LinkCount => Matrix.Count - OwnNeighbours.Length;

    /// <summary>The units whose row has no weight off the diagonal.</summary>
    public IReadOnlyList<string> Islands => Cache.Get(nameof(Islands), () => new IdList([.. Units.Where((_, i) => IsIsland(i))]));

    internal IdList UnitIds { get; }

    /// <summary>In the order of <see cref="Units"/>, without stored zeros.</summary>
    internal CsrMatrix Matrix { get; }

    internal WeightsOrigin Origin { get; }

    internal Cache Cache { get; } = new();

    /// <summary>The kernel's order of the units when this is a fit's first matrix.</summary>
    internal UnitLayout Layout => Cache.Get(nameof(Layout), () => new UnitLayout(this));

    /// <summary>What messages call this matrix.</summary>
    internal string Name => Origin.File is null ? "W" : $"W ({Path.GetFileName(Origin.File)})";

    /// <summary>The units with a weight on the diagonal.</summary>
    internal string[] OwnNeighbours => Cache.Get(nameof(OwnNeighbours), () => Units.Where((_, i) => Matrix.Find(i, i) >= 0).ToArray());

    internal override IReadOnlyList<SpatialWeights> Matrices => [this];

    /// <summary>The non-zero weights in a unit's row, by id.</summary>
    /// <exception cref="BadInputException">There is no such unit.</exception>
    public IReadOnlyDictionary<string, double> NeighborsOf(string unit)
    {
        int row = PositionsOf(UnitNames.Checked([unit]))[0];
        return new Keyed<double>(new IdList(Array.ConvertAll(Matrix.ColumnsOf(row).ToArray(), column => Units[column])), Matrix.ValuesOf(row).ToArray(), "neighbour");
    }

    /// <summary>A sparse copy of the weights, in the order of <see cref="Units"/>.</summary>
    public Matrix<double> ToMatrix() =>
        Matrix<double>.Build.SparseFromCompressedSparseRowFormat(Matrix.Size, Matrix.Size, Matrix.Count, [.. Matrix.Starts], [.. Matrix.Columns], [.. Matrix.Values]);

    /// <summary>Counts the links, islands and connected parts, and says what a fit would object to.</summary>
    public WeightsDescription Describe() => new(this);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Phrase.Count(Matrix.Size, "unit")}, {Phrase.Count(LinkCount, "link")}, {(Islands.Count > 0 ? Phrase.Count(Islands.Count, "island") + ", " : "")}{ScalingInWords}";

    internal override SpatialWeights In(string period) => this;

    /// <summary>Throws if a model cannot use this matrix as it is; otherwise returns what the user should be warned of.</summary>
    internal IEnumerable<string> CheckForFit() =>
        WeightsChecks.Obstacles(this).FirstOrDefault() is { } obstacle ? throw obstacle : Cache.Get(nameof(CheckForFit), () => WeightsChecks.Doubts(this).ToArray());

    internal bool IsIsland(int unit) => Matrix.ColumnsOf(unit) is { Length: <= 1 } row && (row.IsEmpty || row[0] == unit);

    /// <summary>The entries, row by row.</summary>
    internal IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (int i = 0; i < Matrix.Size; i++)
        {
            for (int k = Matrix.Starts[i]; k < Matrix.Starts[i + 1]; k++)
            {
                yield return (i, Matrix.Columns[k], Matrix.Values[k]);
            }
        }
    }

    /// <summary>The same weights with another history.</summary>
    internal SpatialWeights With(WeightsOrigin origin) => new(UnitIds, Matrix, Scaling, origin);

    private int[] PositionsOf(IdList ids)
    {
        int[] positions = [.. ids.Select(UnitIds.IndexOf)];
        return positions.Contains(-1) ? throw IdMismatch.Describe(this, ids, "the selection") : positions;
    }
}
