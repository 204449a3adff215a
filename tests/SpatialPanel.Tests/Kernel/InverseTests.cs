using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Kernel;

public class InverseTests
{
    [Theory]
    [MemberData(nameof(KernelCases.Kinds), MemberType = typeof(KernelCases))]
    public void Every_solver_equals_the_dense_inverse(string kind)
    {
        SpatialOperator w = KernelCases.Make(kind);
        foreach (double strength in new[] { -0.8, 0.3, 0.95 })
        {
            double lambda = strength / w.Spectrum.RadiusBound;
            var inverse = w.DenseFilter(lambda).Inverse();
            int sweeps = (int)SeriesSolver.SweepsFor(Math.Abs(strength), w.Spectrum.IsReal, 1e-13);
            IBlockSolver[] solvers =
            [
                w.Factor(lambda),
                new SeriesSolver(w.Matrix, lambda, Math.Abs(strength), w.Spectrum.IsReal, sweeps),
                new KrylovSolver(w.FilterMatrix(lambda), 1e-13),
                w.Inverse(lambda, 10),
            ];
            foreach ((IBlockSolver solver, int width) in solvers.SelectMany(_ => new[] { 1, 37 }, (solver, width) => (solver, width)))
            {
                Block b = RandomWeights.NormalBlock(w.Size, width, width);
                solver.SolveTransposed(b).ShouldBeCloseTo(inverse.Transpose() * b.ToMatrix());
                var expected = inverse * b.ToMatrix();
                solver.Solve(b, b).ShouldBeCloseTo(expected);
            }
        }
    }

    [Theory]
    [MemberData(nameof(KernelCases.Kinds), MemberType = typeof(KernelCases))]
    public void Selected_inversion_and_the_determinant_are_exact(string kind)
    {
        SpatialOperator w = KernelCases.Make(kind);
        double lambda = 0.85 / w.Spectrum.RadiusBound;
        SparseFactor factor = w.Factor(lambda);
        var inverse = w.DenseFilter(lambda).Inverse();
        factor.LogAbsDeterminant.Should().BeApproximately(Math.Log(w.DenseFilter(lambda).Determinant()), 1e-10);
        factor.Invert().Diagonal().ShouldBeCloseTo(inverse.Diagonal());
        factor.Invert().DiagonalOfProduct(w.Matrix).ShouldBeCloseTo((w.Matrix.ToDense() * inverse).Diagonal());
    }

    [Fact]
    public void A_full_matrix_is_inverted_whole_for_many_right_hand_sides()
    {
        SpatialOperator w = RandomWeights.Asymmetric(205, seed: 4, neighbours: 204).Operator();
        IBlockSolver solver = w.Inverse(0.9, w.Size).Should().BeOfType<FullInverse>().Subject;
        Block b = RandomWeights.NormalBlock(w.Size, 9, 1);
        solver.Solve(b).ShouldBeCloseTo(w.DenseFilter(0.9).Solve(b.ToMatrix()));
        solver.SolveTransposed(b).ShouldBeCloseTo(w.DenseFilter(0.9).Transpose().Solve(b.ToMatrix()));
    }

    [Fact]
    public void Conjugate_gradients_solve_a_positive_definite_system()
    {
        CsrMatrix filter = KernelCases.Make("asymmetric with islands").FilterMatrix(0.6), square = SparseAlgebra.Product(filter.Transpose, filter);
        Block b = RandomWeights.NormalBlock(square.Size, 5, 1);
        Krylov.ConjugateGradient((x, y) => square.Multiply(x, y), b, new Block(b.Rows, 5), 1e-13).ShouldBeCloseTo(square.ToDense().Solve(b.ToMatrix()));
    }
}
