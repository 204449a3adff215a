using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Kernel;

public class LagSystemTests
{
    private const int Units = 30;
    private const int Horizon = 4;

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Responses_and_diagonals_equal_the_dense_recursion(bool byUnit, bool distinct)
    {
        (LagSystem system, LagTerm[] source) = Example(Units, byUnit, distinct);
        Block b = RandomWeights.NormalBlock(Units, 3, 1);
        Probes probes = system.Plan([source], Horizon, Accuracy.Auto).Probes;
        Block diagonals = system.Diagonals([source], Horizon, probes)[0];
        for (int h = 0; h <= Horizon; h++)
        {
            Matrix<double> d = Response(system.Terms, source, h);
            system.Steps(source, b).ElementAt(h).ShouldBeCloseTo(d * b.ToMatrix());
            system.TransposedSteps([source], b).ElementAt(h)[0].ShouldBeCloseTo(d.Transpose() * b.ToMatrix());
            diagonals.Column(h).ShouldBeCloseTo(d.Diagonal());
        }

        Matrix<double> limit = Response(system.Terms, source, 150);
        system.LongRun(source, b).ShouldBeCloseTo(limit * b.ToMatrix());
        system.TransposedLongRun(source, b).ShouldBeCloseTo(limit.Transpose() * b.ToMatrix());
        system.ExactLongRunDiagonals([source])[0].ShouldBeCloseTo(limit.Diagonal());
        system.Collapsed().Diagonals([LagSystem.AtOnce(source)], 0, probes)[0].Data.ShouldBeCloseTo(limit.Diagonal());
    }

    [Theory]
    [InlineData(Horizon)]
    [InlineData(null)]
    public void The_gradient_equals_a_numerical_one(int? horizon)
    {
        const int Unit = 7;
        const double Step = 1e-5;
        (LagSystem system, LagTerm[] source) = Example(Units, true, true);
        Block a = RandomWeights.NormalBlock(Units, 2, 1), b = RandomWeights.NormalBlock(Units, 2, 2);
        LagTerm[] all = [.. system.Terms, .. source];
        double Value(int moved, double step)
        {
            LagTerm[] terms = [.. all.Select((term, k) => term with { Coefficients = [.. term.Coefficients.Select((c, i) => k == moved && i == Unit ? c + step : c)] })];
            var other = new LagSystem(Units, terms[..^source.Length]);
            return a.Dot(horizon is int h ? other.Steps(terms[^source.Length..], b).ElementAt(h) : other.LongRun(terms[^source.Length..], b));
        }

        system.Gradient(source, a, b, horizon).Select(byUnit => byUnit[Unit]).ShouldBeCloseTo(all.Select((_, k) => (Value(k, Step) - Value(k, -Step)) / (2 * Step)), 1e-8);
    }

    [Theory]
    [InlineData(Units, true, true, 1)]
    [InlineData(Units, true, true, 2.5)]
    [InlineData(Units, false, false, 1)]
    [InlineData(Units, false, false, 2.5)]
    [InlineData(160, true, true, 2.5)]
    public void Radii_equal_those_of_the_dense_matrices(int units, bool byUnit, bool distinct, double strength)
    {
        (LagSystem system, _) = Example(units, byUnit, distinct, strength);
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(units), inverse = (identity - Sum(system.Terms, 0, units)).Inverse();
        Matrix<double> companion = (inverse * Sum(system.Terms, 1, units).Append(Sum(system.Terms, 2, units))).Stack(identity.Append(0 * identity));
        double radius = companion.Evd().EigenValues.Max(root => root.Magnitude);
        system.TimeRadius.Should().BeApproximately(radius, 1e-6);
        system.IsStable.Should().Be(radius < 1);
        system.SpatialRadius.Should().BeApproximately(Sum(system.Terms, 0, units).Evd().EigenValues.Max(root => root.Magnitude), 1e-6);
    }

    [Fact]
    public void The_series_for_a_large_system_solves_it()
    {
        (LagSystem system, _) = Example(2_100, true, false);
        Block b = RandomWeights.NormalBlock(system.Size, 2, 1);
        IBlockSolver solver = system.Equilibrium.Inverse(2);
        system.Equilibrium.Matrix.Times(solver.Solve(b)).Data.ShouldBeCloseTo(b.Data);
        system.Equilibrium.Matrix.Transpose.Times(solver.SolveTransposed(b)).Data.ShouldBeCloseTo(b.Data);
    }

    private static (LagSystem System, LagTerm[] Source) Example(int units, bool byUnit, bool distinct, double strength = 1)
    {
        var random = new RandomStream(3);
        SpatialOperator Weights() => new(CsrMatrix.FromEntries(units, Enumerable.Range(0, 3 * units).Select(k => (k / 3, ((k / 3) + 1 + random.Index(9)) % units, random.Uniform(0.1, 0.5)))));
        SpatialOperator w = Weights(), second = distinct ? Weights() : w, third = distinct ? Weights() : w;
        LagTerm Term(int lag, double size, SpatialOperator matrix = null) => new(lag, [.. Enumerable.Range(0, byUnit ? units : 1).Select(_ => size * random.Uniform(0.7, 1.3))], matrix);
        return (
            new LagSystem(units, [Term(0, 0.2, w), Term(1, 0.25 * strength), Term(1, 0.15 * strength, second), Term(2, 0.05), Term(2, -0.05, w)]),
            [Term(0, 1), Term(0, 0.5, third), Term(2, -0.7), Term(1, 0.3, third)]);
    }

    private static Matrix<double> Sum(IEnumerable<LagTerm> terms, int lag, int units) => Matrix<double>.Build.Dense(
        units, units, (i, j) => terms.Where(term => term.Lag == lag).Sum(term => term[i] * (term.W?.Matrix[i, j] ?? (i == j ? 1 : 0))));

    private static Matrix<double> Response(IReadOnlyList<LagTerm> terms, LagTerm[] source, int horizon)
    {
        Matrix<double>[] a = [.. Enumerable.Range(0, 3).Select(lag => Sum(terms, lag, Units))], p = [.. Enumerable.Range(0, 3).Select(lag => Sum(source, lag, Units))];
        Matrix<double> inverse = (Matrix<double>.Build.DenseIdentity(Units) - a[0]).Inverse(), last = 0 * inverse, before = last;
        for (int h = 0; h <= horizon; h++)
        {
            (last, before) = (inverse * ((a[1] * last) + (a[2] * before) + p.Take(h + 1).Aggregate((x, y) => x + y)), last);
        }

        return last;
    }
}
