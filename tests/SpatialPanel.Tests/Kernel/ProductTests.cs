using SpatialPanel.Kernel;

namespace SpatialPanel.Tests.Kernel;

public class ProductTests
{
    [Theory]
    [MemberData(nameof(KernelCases.Kinds), MemberType = typeof(KernelCases))]
    public void Sparse_products_equal_dense_ones_at_every_width(string kind)
    {
        CsrMatrix w = KernelCases.Make(kind).Matrix;
        foreach (int width in Enumerable.Range(1, 42).Append(77))
        {
            Block x = RandomWeights.NormalBlock(w.Size, width, 1), z = RandomWeights.NormalBlock(w.Size, width, 2), u = RandomWeights.NormalBlock(w.Size, width, 3);
            var expected = (0.7 * w.ToDense() * x.ToMatrix()) - (2 * z.ToMatrix()) + (3 * u.ToMatrix());
            w.Multiply(x, z, 0.7, -2, z, 3, u).ShouldBeCloseTo(expected);
        }
    }

    [Fact]
    public void Block_products_equal_dense_ones_in_every_shape()
    {
        var random = new RandomStream(4);
        for (int trial = 0; trial < 150; trial++)
        {
            int rows = 1 + random.Index(400), left = 1 + random.Index(35), right = 1 + random.Index(trial % 10 == 0 ? 300 : 35);
            Block a = RandomWeights.NormalBlock(rows, left, trial), b = RandomWeights.NormalBlock(rows, right, -trial - 1);
            var cross = a.ToMatrix().TransposeThisAndMultiply(b.ToMatrix());
            a.Cross(b).ShouldBeCloseTo(cross);
            a.Times(cross).ShouldBeCloseTo(a.ToMatrix() * cross);
            a.ColumnDots(a).ShouldBeCloseTo(a.Cross(a).Diagonal());
        }
    }

    [Fact]
    public void Sparse_algebra_equals_dense_algebra()
    {
        CsrMatrix a = RandomWeights.Asymmetric(40, 1, islands: 3).Matrix, b = RandomWeights.Asymmetric(40, 2).Matrix;
        int[] units = new RandomStream(1).Permutation(40)[..25];
        a.Transpose.ToDense().ShouldBeCloseTo(a.ToDense().Transpose());
        SparseAlgebra.Add(2, a, -3, b).ToDense().ShouldBeCloseTo((2 * a.ToDense()) - (3 * b.ToDense()));
        SparseAlgebra.Product(a, b).ToDense().ShouldBeCloseTo(a.ToDense() * b.ToDense());
        SparseAlgebra.Select(a, units).ToDense().ShouldBeCloseTo(Dense.Select(a.ToDense(), units, units));
    }

    [Fact]
    public void Sums_are_identical_on_any_number_of_threads()
    {
        Block x = RandomWeights.NormalBlock(60_000, 9, 1);
        double[] Sums(int threads)
        {
            using var scope = Work.Begin(threads, null, default);
            return [x.Dot(x), .. x.Cross(x).Enumerate(), .. x.ColumnSums()];
        }

        Sums(5).Should().Equal(Sums(1));
    }
}
