using MathNet.Numerics.LinearAlgebra;

namespace SpatialPanel.Tests.AfterFit;

/// <summary>A coefficient by name.</summary>
internal delegate double Theta(string name);

/// <summary>Impacts and predictions by dense algebra, with the units in the order of W's rows.</summary>
internal static class Literal
{
    /// <summary>Asymmetric weights whose rows sum to anything from 0.5 to 1.3.</summary>
    public static SpatialWeights Unscaled(int units, long seed) =>
        SpatialWeights.FromMatrix(RandomWeights.Asymmetric(units, seed).ToMatrix().MapIndexed((i, _, weight) => weight * (0.5 + (0.1 * ((i + seed) % 9)))));

    public static Matrix<double> Dense(this SpatialWeights w) => Matrix<double>.Build.DenseOfMatrix(w.ToMatrix());

    public static Matrix<double> Identity(int units) => Matrix<double>.Build.DenseIdentity(units);

    public static Vector<double> In(this PanelValues values, object period) => Vector<double>.Build.DenseOfEnumerable(values.OfPeriod(period.ToString()).Values);

    public static Vector<double> ToVector(this IReadOnlyDictionary<string, double> values) => Vector<double>.Build.DenseOfEnumerable(values.Values);

    public static Theta Estimates(this FitResult fit) => name => fit.Coefficients[name].Estimate;

    /// <summary>Normal noise in y, x and z, for periods from 1.</summary>
    public static PanelData Noise(int units, int periods) =>
        PanelData.FromCells(IdList.Numbered(units), 1, periods, "yxz".Select(name => (name.ToString(), RandomWeights.NormalBlock(units, periods, name).Data)));

    /// <summary>The response to a lasting step in y_t = Σ a[l] y_{t-l} + Σ p[l] x_{t-l}; a null horizon is the long run.</summary>
    public static Matrix<double> Response(Matrix<double>[] a, Matrix<double>[] p, int? horizon)
    {
        static Matrix<double> Sum(IEnumerable<Matrix<double>> terms) => terms.Aggregate((left, right) => left + right);
        Matrix<double> identity = Identity(a[0].RowCount);
        List<Matrix<double>> path = [];
        for (int h = 0; h <= horizon; h++)
        {
            path.Add((identity - a[0]).Solve(Sum(p.Take(h + 1).Concat(a.Skip(1).Take(h).Select((lag, l) => lag * path[h - 1 - l])))));
        }

        return horizon is null ? (identity - Sum(a)).Solve(Sum(p)) : path[^1];
    }

    /// <summary>The impact equals the averages of the matrix, and its errors follow from their numerical derivatives.</summary>
    public static void ShouldBeThatOf(this Impact impact, FitResult fit, Func<Theta, Matrix<double>> response)
    {
        const double Step = 1e-5;
        List<string> used = [];
        Vector<double> Averages(string moved, double step)
        {
            Matrix<double> d = response(name =>
            {
                used.AddRange(moved is null ? [name] : []);
                return fit.Coefficients[name].Estimate + (name == moved ? step : 0);
            });
            return Vector<double>.Build.Dense([d.Trace(), d.Enumerate().Sum() - d.Trace(), d.Enumerate().Sum()]) / d.RowCount;
        }

        impact.Kinds.Select(kind => kind.Estimate).ShouldBeCloseTo(Averages(null, 0));
        string[] names = [.. used.Distinct()];
        Matrix<double> gradient = Matrix<double>.Build.DenseOfColumnVectors(names.Select(name => (Averages(name, Step) - Averages(name, -Step)) / (2 * Step)));
        impact.Kinds.Select(kind => kind.StdError.Value).ShouldBeCloseTo((gradient * fit.Covariance(names) * gradient.Transpose()).Diagonal().PointwiseSqrt(), 1e-7);
    }
}
