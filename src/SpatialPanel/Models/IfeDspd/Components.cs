using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Models.IfeDspd;

/// <summary>
/// Γ F' as unit effects and principal components: factors of mean square one, orthogonal to each other and to any unit
/// effects, with orthogonal loadings, the strongest first, and each with its largest entry positive.
/// </summary>
internal sealed class Components
{
    /// <param name="point">Holds F.</param>
    /// <param name="loadings">The loadings on F's columns.</param>
    public Components(Point point, Block loadings)
    {
        (int periods, int count) = (point.Periods, point.Factors.ColumnCount);
        Matrix<double> free = point.Factors;
        if (point.Rank > count)
        {
            Vector<double> means = point.F.ColumnSums() / periods;
            UnitEffects = loadings.Times(means.ToColumnMatrix()).Data;
            free = free.MapIndexed((_, c, value) => value - means[c], Zeros.Include);
        }

        if (count == 0)
        {
            return;
        }

        Block own = loadings.Slice(0, count);
        Matrix<double> root = Dense.SymmetricFunction(free.TransposeThisAndMultiply(free) / periods, Math.Sqrt);
        Matrix<double> rotation = Dense.Symmetrized(root * own.Cross(own) * root).Evd(Symmetricity.Symmetric).EigenVectors;
        Matrix<double> factors = free * root.Inverse() * rotation;
        Block rotated = own.Times(root * rotation);
        int[] order = [.. Enumerable.Range(0, count).Reverse()];
        double Sign(int c) => Math.Sign(factors[factors.Column(c).AbsoluteMaximumIndex(), c]);
        Factors = [.. order.Select(c => (Sign(c) * factors.Column(c)).ToArray())];
        Loadings = [.. order.Select(c => rotated.Slice(c, 1).Scale(Sign(c)).Data)];
    }

    public double[]? UnitEffects { get; }

    public double[][] Factors { get; } = [];

    public double[][] Loadings { get; } = [];
}
