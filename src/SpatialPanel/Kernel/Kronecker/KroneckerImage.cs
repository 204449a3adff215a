using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Kernel;

/// <summary>
/// Σ Time ⊗ Space, kept as its terms: what a <see cref="KroneckerOperator"/> makes of I ⊗ Z. The work on it grows with
/// the number of terms, not with the number of periods. The terms that arise depend on the time matrices alone.
/// </summary>
internal sealed class KroneckerImage(IEnumerable<(Matrix<double> Time, Block Space)> terms)
{
    private const double Negligible = 1e-12;

    public KroneckerImage(Matrix<double> time, Block space)
        : this([(time, space)])
    {
    }

    public IReadOnlyList<(Matrix<double> Time, Block Space)> Terms { get; } = [.. terms];

    public static KroneckerImage Sum(params IEnumerable<KroneckerImage> images) => new(images.SelectMany(image => image.Terms));

    /// <summary>(time ⊗ I) this, without the terms that vanish.</summary>
    public KroneckerImage InTime(Matrix<double> time)
    {
        double size = Norm(time);
        return new(Terms.Select(term => (Before: Norm(term.Time), Time: time * term.Time, term.Space))
            .Where(term => Norm(term.Time) > 1e-2 * Negligible * size * term.Before)
            .Select(term => (term.Time, term.Space)));
    }

    /// <summary>(I ⊗ map) this.</summary>
    public KroneckerImage InSpace(LinearMap map) => new(Terms.Select(term => (term.Time, map.Apply(term.Space))));

    /// <summary>The same sum with linearly independent time matrices.</summary>
    public KroneckerImage Merged()
    {
        List<double[]> basis = [];
        double[][] times = [.. Terms.Select(term => term.Time.ToColumnMajorArray())];
        foreach (double[] time in times)
        {
            double[] rest = [.. time];
            for (int pass = 0; pass < 2; pass++)
            {
                basis.ForEach(known => Spans.AddScaled(-Spans.Dot(known, rest), known, rest));
            }

            if (Norm(rest) is double left && left > Negligible * Norm(time))
            {
                basis.Add(Array.ConvertAll(rest, value => value / left));
            }
        }

        return basis.Count == Terms.Count ? this : new(basis.Select(direction => Along(direction, times)));
    }

    private static double Norm(double[] values) => Math.Sqrt(Spans.Dot(values, values));

    private static double Norm(Matrix<double> time) => Norm(time.AsColumnMajorArray() ?? time.ToColumnMajorArray());

    private (Matrix<double>, Block) Along(double[] direction, double[][] times)
    {
        (Matrix<double> shape, Block first) = Terms[0];
        var space = new Block(first.Rows, first.Columns);
        for (int k = 0; k < times.Length; k++)
        {
            if (Spans.Dot(direction, times[k]) is double share && Math.Abs(share) > 1e-2 * Negligible * Norm(times[k]))
            {
                space.Add(share, Terms[k].Space);
            }
        }

        return (Matrix<double>.Build.Dense(shape.RowCount, shape.ColumnCount, direction), space);
    }
}
