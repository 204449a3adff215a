using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;
using SpatialPanel.Models.IfeDspd;

namespace SpatialPanel.Tests.Models.IfeDspd;

/// <summary>The library's estimating function in the paper's parameters: the units of the data, and F = (F*; I).</summary>
internal sealed class PaperCoordinates
{
    private readonly Problem problem;
    private readonly int factors;
    private readonly string[] periods;

    public PaperCoordinates(IfeDspdModel model, PanelData panel, IEnumerable<string> names)
    {
        (problem, factors, Names) = (new Problem(model, panel, new FitOptions()), model.Factors.Value, [.. names]);
        periods = [.. problem.Design.Periods.TakeLast(problem.Periods)];
        Equations = IfeDspdEstimation.EquationsOf(problem, model.Estimator, problem.Terms.PlanAt(new double[problem.Terms.Count], Accuracy.Exact).Probes);

        // The map to working units is affine.
        Vector<double> zero = Vector<double>.Build.Dense(Names.Count);
        Tangent = Matrix<double>.Build.DenseOfColumnVectors(Names.Select((_, j) => At(zero.MapIndexed((k, _) => k == j ? 1.0 : 0, Zeros.Include)).ToVector() - At(zero).ToVector()));
    }

    public List<string> Names { get; }

    public Equations Equations { get; }

    public Matrix<double> Tangent { get; }

    public Point At(Vector<double> values)
    {
        Regression regression = problem.Regression;
        double Value(string name) => Names.IndexOf(name) is >= 0 and int at ? values[at] : 0;
        Vector<double> slopes = regression.Transform.Solve(Vector<double>.Build.Dense([.. regression.Names.Select(Value)]) - regression.Origin);
        int df = periods.Length - factors - problem.Specification.KnownFactors;
        return new Point(
            slopes,
            Value("sigma2") / regression.Scale / regression.Scale,
            regression.HasTimeEffects ? (Vector<double>.Build.Dense(periods.Length, t => Value($"time_effect[{periods[t]}]")) / regression.Scale) - regression.PeriodMeans(slopes) : null,
            Matrix<double>.Build.Dense(periods.Length, factors, (t, c) => t == df + c ? 1 : Value($"factor{c + 1}[{periods[t]}]")),
            regression.HasUnitEffects);
    }

    /// <summary>The robust equations are stated times σ².</summary>
    public double ScaleAt(Vector<double> values) => problem.Model.Estimator is IfeDspdEstimator.Robust or IfeDspdEstimator.RobustFull ? values[Names.IndexOf("sigma2")] : 1;

    public Vector<double> Score(Vector<double> values) => ScaleAt(values) * Tangent.TransposeThisAndMultiply(Equations.Score(At(values)));

    public Matrix<double> UnitTerms(Vector<double> values) => ScaleAt(values) * ((FactorEquations)Equations).UnitTerms(At(values)).ToMatrix() * Tangent;

    public Matrix<double> Quadratic(Vector<double> values, Func<Point, Matrix<double>> form) => Math.Pow(ScaleAt(values), 2) * Tangent.TransposeThisAndMultiply(form(At(values)) * Tangent);

    public int RowOf(string unit) => problem.Design.Sample.Ids.IndexOf(unit);

    public Matrix<double> Select(Matrix<double> matrix, IEnumerable<string> names)
    {
        int[] chosen = [.. names.Select(name => Names.IndexOf(name))];
        return Dense.Select(matrix, chosen, chosen);
    }
}
