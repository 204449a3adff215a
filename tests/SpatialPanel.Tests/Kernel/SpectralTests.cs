using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Kernel;

public class SpectralTests
{
    [Theory]
    [MemberData(nameof(KernelCases.Kinds), MemberType = typeof(KernelCases))]
    public void Functions_of_one_parameter_equal_dense_algebra(string kind)
    {
        SpatialOperator w = KernelCases.Make(kind);
        Probes exact = Probes.Exact(w.Graph);
        foreach (double strength in new[] { 0, 0.2, -0.7, 0.9, 0.999 })
        {
            double lambda = strength / w.Spectrum.RadiusBound;
            Matrix<double> g = w.Matrix.ToDense() * w.DenseFilter(lambda).Inverse();
            LogDeterminant found = w.LogDeterminant(lambda, exact);
            new[] { found.Value, found.TraceG }.ShouldBeCloseTo([Math.Log(w.DenseFilter(lambda).Determinant()), g.Trace()], 1e-10);
            found.TraceGSquared.Should().BeApproximately((g * g).Trace(), 1e-7 * (g * g).Trace());
            w.ResolventDiagonals(lambda, exact).Column(0).ShouldBeCloseTo(g.Diagonal(), 1e-10);
            w.ResolventDiagonals(lambda, exact).Column(1).ShouldBeCloseTo((g * g).Diagonal(), 1e-7);
        }
    }

    [Fact]
    public void A_table_does_not_depend_on_what_was_asked_before()
    {
        SpatialOperator fresh = KernelCases.Make("queen"), used = KernelCases.Make("queen");
        Probes first = Probes.Exact(fresh.Graph), second = Probes.Exact(used.Graph);
        used.ResolventDiagonals(0.9, second);
        used.LogDeterminant(0.3, second).Should().Be(fresh.LogDeterminant(0.3, first));
        used.ResolventDiagonals(0.3, second).Data.Should().Equal(fresh.ResolventDiagonals(0.3, first).Data);
    }

    [Fact]
    public void The_parameter_space_comes_from_the_spectrum()
    {
        Spectrum groups = SpatialWeights.Groups([3, 5, 7]).RowStandardize().Operator().Spectrum;
        groups.Lower.Should().BeApproximately(-2, 1e-12);
        (groups.Admits(-1.9), groups.Admits(-2), groups.Admits(0.99), groups.Admits(1)).Should().Be((true, false, true, false));

        Spectrum large = SpatialWeights.Lattice(30, 30, Contiguity.Rook).Operator().Spectrum;
        double radius = 4 * Math.Cos(Math.PI / 31);
        large.Radius.Should().BeApproximately(radius, 1e-9);
        large.Upper.Should().BeInRange(0.999 / radius, 1.000001 / radius);
        large.Lower.Should().BeInRange(-1.000001 / radius, -0.999 / radius);
    }

    [Fact]
    public void Exact_probes_give_the_triangle_in_the_order_asked_for()
    {
        SpatialOperator w = KernelCases.Make("asymmetric with islands");
        int[] rank = new RandomStream(5).Permutation(w.Size);
        Matrix<double> lower = w.DenseFilter(0.5).Inverse().MapIndexed((i, j, value) => rank[j] < rank[i] ? value : 0);
        double[] x = RandomWeights.NormalBlock(w.Size, 1, 1).Data;
        IBlockSolver solver = w.Inverse(0.5, w.Size);
        Probes.Exact(w.Graph, rank).LowerTriangleTimes((b, y) => solver.Solve(b, y), x).ShouldBeCloseTo(lower * Vector<double>.Build.Dense(x));
    }

    [Theory]
    [InlineData(true, 0.3)]
    [InlineData(true, 0.9)]
    [InlineData(false, 0.3)]
    [InlineData(false, 0.9)]
    public void Probed_traces_keep_the_accuracy_promise(bool lattice, double lambda)
    {
        const int Periods = 5;
        SpatialOperator w = (lattice ? SpatialWeights.Lattice(40, 40).RowStandardize() : RandomWeights.Asymmetric(1600, 1, neighbours: 6)).Operator();
        ProbePlan plan = ProbePlan.Choose([w], lambda, Periods, Accuracy.Probed);
        LogDeterminant exact = w.LogDeterminant(lambda, Probes.Exact(w.Graph));
        plan.Probes.IsExact.Should().BeFalse();
        (Math.Abs(w.LogDeterminant(lambda, plan.Probes).TraceG - exact.TraceG) * Math.Sqrt(Periods / (2 * exact.TraceGSquared))).Should().BeLessThan(0.02);
    }
}
