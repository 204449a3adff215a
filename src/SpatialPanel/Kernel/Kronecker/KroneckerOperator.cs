using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>(Left Right') ⊗ Space. The time matrix is kept in factors so that Space acts on as few columns as its rank.</summary>
internal sealed record KroneckerTerm(Matrix<double> Left, Matrix<double> Right, LinearMap Space);

/// <summary>An operator on S periods of n units: a product of sums of Kronecker products, never formed.</summary>
internal sealed class KroneckerOperator
{
    // In the order in which they act.
    private readonly KroneckerTerm[][] stages;

    public KroneckerOperator(params IEnumerable<KroneckerTerm> terms) => stages = [[.. terms]];

    public KroneckerOperator(Matrix<double> time, LinearMap space)
        : this(new KroneckerTerm(time, Matrix<double>.Build.DenseIdentity(time.ColumnCount), space))
    {
    }

    private KroneckerOperator(KroneckerTerm[][] stages) => this.stages = stages;

    public KroneckerOperator Transposed =>
        new([.. Enumerable.Reverse(stages).Select(stage => Array.ConvertAll(stage, term => new KroneckerTerm(term.Right, term.Left, term.Space.Transposed)))]);

    public static KroneckerOperator operator *(KroneckerOperator left, KroneckerOperator right) => new([.. right.stages, .. left.stages]);

    /// <summary>(time ⊗ I) applied to each of the panels that lie side by side in <paramref name="panels"/>.</summary>
    public static Block InTime(Matrix<double> time, Block panels)
    {
        int count = panels.Columns / time.ColumnCount;
        return new Block(panels.Rows, count * time.RowCount, new Block(panels.Rows * count, time.ColumnCount, panels.Data).Times(time.Transpose()).Data);
    }

    /// <summary>The image of n x S panels that lie side by side.</summary>
    public Block Apply(Block panels) => stages.Aggregate(panels, (input, stage) => stage
        .Select(term => InTime(term.Left, term.Space.Apply(InTime(term.Right.Transpose(), input))))
        .Aggregate((sum, part) => sum.Add(1, part)));

    public KroneckerImage Apply(KroneckerImage image) => stages.Aggregate(image, (input, stage) =>
        KroneckerImage.Sum(stage.Select(term => input.InTime(term.Right.Transpose()).Merged().InSpace(term.Space).InTime(term.Left))));
}
