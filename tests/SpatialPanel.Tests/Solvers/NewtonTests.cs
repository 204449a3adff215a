using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Solvers;

namespace SpatialPanel.Tests.Solvers;

public class NewtonTests
{
    private static Vector<double> At(params double[] values) => Vector<double>.Build.Dense(values);

    [Fact]
    public void Distinct_roots_are_found_and_told_stable_or_not()
    {
        IReadOnlyList<Root> roots = new NewtonRoot(p => At((p[0] - 0.5) * (p[0] - 1.3), p[0] - p[1])).SolveFrom([At(0, 0), At(0.2, 1), At(2, 0)]);
        roots.Select(root => root.Point[1]).ShouldBeCloseTo([0.5, 1.3]);
        roots.Select(root => root.IsStable).Should().Equal(true, false);
    }

    [Fact]
    public void A_minimum_of_the_residual_is_not_a_root() => new NewtonRoot(p => At((p[0] * p[0]) + 1e-4)).Solve(At(0.7)).Should().BeNull();

    [Fact]
    public void A_root_outside_the_parameter_space_is_not_returned() => new NewtonRoot(p => p[0] < 1 ? At(1.2 - p[0]) : null).Solve(At(0)).Should().BeNull();

    [Fact]
    public void A_bound_is_reached_exactly()
    {
        var search = new NewtonMaximum(p => new Objective(-Math.Pow(p[0] + 1, 2) - Math.Pow(p[1] - p[0] - 2, 2), At((-2 * (p[0] + 1)) + (2 * (p[1] - p[0] - 2)), -2 * (p[1] - p[0] - 2))))
        {
            Lower = At(0, double.NegativeInfinity),
        };
        Maximum found = search.Solve(At(0.7, 0));
        found.Point[0].Should().Be(0);
        found.Point[1].Should().BeApproximately(2, 1e-10);
        found.AtBound.Should().Equal(0);
    }

    [Fact]
    public void Maxima_come_highest_first_and_a_minimum_is_never_one()
    {
        var search = new NewtonMaximum(p => new Objective(-Math.Pow(p[0], 4) / 4 + Math.Pow(p[0], 3) / 3 + (p[0] * p[0]), At(-p[0] * (p[0] - 2) * (p[0] + 1))));
        search.SolveFrom([At(-0.2), At(0), At(0.1), At(3)]).Select(maximum => maximum.Point[0]).ShouldBeCloseTo([2, -1], 1e-10);
    }
}
