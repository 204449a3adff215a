using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Estimation;

/// <summary>
/// The free spatial parameters as the solvers see them: each times its matrix's spectral radius, so that a step means the
/// same for any scaling of W. Their range comes from W's eigenvalues, and is not (-1, 1).
/// </summary>
internal sealed class SpatialSpace
{
    private const int SmallSample = 150;

    private readonly AqsData data;
    private readonly Restriction restriction;

    public SpatialSpace(AqsData data, Restriction restriction)
    {
        (this.data, this.restriction) = (data, restriction);
        Radii = Vector<double>.Build.Dense(restriction.Spatial);
        foreach (int index in data.Layout.Spatial)
        {
            Radii[Place(index)] = Math.Max(Radii[Place(index)], data.WeightsOf(index).Spectrum.RadiusBound);
        }
    }

    public Vector<double> Radii { get; }

    /// <summary>Zero; with both λ and ρ also mirror images, since the two can trade places when W is like M. Small samples have maxima farther out.</summary>
    public IReadOnlyList<Vector<double>> Starts => data.Layout is { HasLag: true, HasError: true }
        ? [Uniform(0, 0), .. ((double[])(data.Units <= SmallSample ? [0.6, -0.6, 0.9, -0.9] : [0.6, -0.6])).Select(lag => Uniform(lag, -lag))]
        : [Uniform(0, 0)];

    public Vector<double> Uniform(double lag, double error) => Vector<double>.Build.Dense(Radii.Count, j => restriction.Slopes + j < restriction.Linear ? lag : error);

    public Vector<double> PointOf(Vector<double> theta) => Radii.MapIndexed((j, radius) => radius * theta[restriction.Firsts[restriction.Slopes + j]]);

    /// <summary>The free λ and ρ at a point; null outside the parameter space.</summary>
    public Vector<double>? ValuesAt(Vector<double> point)
    {
        Vector<double> values = point.PointwiseDivide(Radii);
        return data.Layout.Spatial.All(index => data.WeightsOf(index).Spectrum.Admits(values[Place(index)])) ? values : null;
    }

    /// <summary>Second derivatives, rescaled from the values to the point.</summary>
    public Matrix<double> Rescale(Matrix<double> derivatives) => derivatives.MapIndexed((i, j, value) => value / Radii[i] / Radii[j]);

    private int Place(int index) => restriction[index] - restriction.Slopes;
}
