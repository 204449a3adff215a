using MathNet.Numerics.LinearAlgebra;
using SpatialPanel.Weights;
using static SpatialPanel.Tests.Weights.WeightsCases;

namespace SpatialPanel.Tests.Weights;

public class OperationTests
{
    private static readonly SpatialWeights Line = SpatialWeights.Lattice(1, 4).WithIds(["a", "b", "c", "d"]);

    [Fact]
    public void A_subset_is_scaled_again_and_its_new_islands_are_reported()
    {
        SpatialWeights part = Line.RowStandardize().KeepIslands().Subset(["d", "b", "a"]);
        (part.Rows(), part.Scaling).Should().Be(("d: | b: a=1 | a: b=1", WeightsScaling.Row));
        part.CheckForFit().Should().ContainSingle().Which.Should().Contain("1 unit without neighbours").And.Contain(": d.");
        part.KeepIslands().RowStandardize().WithIds(["x", "y", "z"]).CheckForFit().Should().BeEmpty();
        Line.SpectralStandardize().Subset(["a", "b", "c"]).NeighborsOf("a")["b"].Should().BeApproximately(Math.Sqrt(0.5), 1e-14);
        Refusal(() => Line.Subset(["a", "z"])).Unit.Should().Be("z");
    }

    [Theory]
    [InlineData(5, 6, 1e-13)]
    [InlineData(40, 45, 1e-9)]
    public void Spectral_scaling_divides_by_the_known_radius_of_a_grid(int rows, int columns, double tolerance) =>
        (1 / SpatialWeights.Lattice(rows, columns, Contiguity.Rook).SpectralStandardize().NeighborsOf("1")["2"])
            .Should().BeApproximately((2 * double.CosPi(1.0 / (rows + 1))) + (2 * double.CosPi(1.0 / (columns + 1))), tolerance);

    [Fact]
    public void Scaling_does_not_depend_on_the_order_of_units()
    {
        SpatialWeights w = SpatialWeights.FromMatrix(RandomWeights.Asymmetric(40, 3, neighbours: 9).ToMatrix().PointwiseSqrt()), reversed = w.Subset(w.Units.Reverse());
        w.Units.Should().AllSatisfy(unit => reversed.RowStandardize().NeighborsOf(unit).Should().BeEquivalentTo(w.RowStandardize().NeighborsOf(unit)));
        reversed.SpectralStandardize().NeighborsOf("7").Should().BeEquivalentTo(w.SpectralStandardize().NeighborsOf("7"));
    }

    [Fact]
    public void Dropping_islands_also_drops_the_units_that_it_strands() =>
        Matrix(new double[,] { { 0, 0, 0, 0 }, { 1, 0, 0, 0 }, { 0, 1, 0, 1 }, { 0, 0, 1, 0 } }).DropIslands().Rows().Should().Be("3: 4=1 | 4: 3=1");

    [Fact]
    public void Islands_that_a_file_only_counts_can_be_named()
    {
        SpatialWeights w = Read("w.gwt", "0 3 map fips\n37001 37003 1\n37003 37001 1\n");
        IdMismatch.Describe(w, new IdList(["37001", "37003", "37005"]), "the panel").Message.Should().Contain("AddIslands");
        w.AddIslands(["37005", "37001"]).Units.Should().Equal("37001", "37003", "37005");
        Refusal(() => w.AddIslands(["1", "2"])).Message.Should().Contain("1 unnamed island");
        Line.AddIslands(["a", "e"]).Islands.Should().Equal("e");
    }

    [Fact]
    public void Higher_orders_follow_shortest_paths()
    {
        Line.HigherOrder(2).Rows().Should().Be("a: c=1 | b: d=1 | c: a=1 | d: b=1");
        Line.HigherOrder(2, includeLower: true).Rows().Should().Be("a: b=1 c=1 | b: a=1 c=1 d=1 | c: a=1 b=1 d=1 | d: b=1 c=1");
        Line.HigherOrder(int.MaxValue).LinkCount.Should().Be(0);
    }

    [Fact]
    public void Lists_and_labels_build_what_they_say()
    {
        SpatialWeights.FromNeighbors(new Dictionary<string, string[]> { ["x"] = ["z", "y"], ["y"] = [], ["z"] = ["x"] }).Rows().Should().Be("x: y=1 z=1 | y: | z: x=1");
        SpatialWeights.Groups(["p", "q", "r"], ["north", "south", "north"]).Rows().Should().Be("p: r=1 | q: | r: p=1");
        SpatialWeights.Groups([2, 1]).Rows().Should().Be("1: 2=1 | 2: 1=1 | 3:");
    }

    [Fact]
    public void A_fit_refuses_a_diagonal_until_it_is_dropped()
    {
        SpatialWeights kernel = Read("w.kwt", "0 2 map id\n1 1 1\n1 2 0.25\n2 1 0.25\n2 2 1\n").RowStandardize();
        Refusal(kernel.CheckForFit).Message.Should().Contain("DropDiagonal");
        kernel.DropDiagonal().Rows().Should().Be("1: 2=1 | 2: 1=1");
    }

    [Theory]
    [InlineData("3", "4", "5", true)]
    [InlineData("0.03", "0.04", "0.05", true)]
    [InlineData("0.9", "0.1", "0.2", false)]
    [InlineData("1", "1", "1", false)]
    public void A_fit_refuses_values_that_look_like_distances_until_the_caller_decides(string ab, string ac, string bc, bool refused)
    {
        SpatialWeights w = Read("w.gwt", $"0 3 map id\na b {ab}\na c {ac}\nb a {ab}\nb c {bc}\nc a {ac}\nc b {bc}\n");
        (Record.Exception(() => w.RowStandardize().Subset(["c", "b", "a"]).CheckForFit()) is BadInputException).Should().Be(refused);
        new[] { w.InvertDistances(), w.Binarize(), w.KeepValues() }.Should().AllSatisfy(decided => decided.CheckForFit().Should().BeEmpty());
        w.InvertDistances(2).NeighborsOf("a")["c"].Should().BeApproximately(Math.Pow(w.NeighborsOf("a")["c"], -2), 1e-10);
    }

    [Fact]
    public void An_edge_list_without_mutual_links_is_doubted()
    {
        SpatialWeights w = Read("w.csv", "from,to\na,b\nb,c\nc,a\n");
        w.CheckForFit().Should().ContainSingle().Which.Should().Contain("Symmetrize");
        w.Symmetrize().Rows().Should().Be("a: b=1 c=1 | b: a=1 c=1 | c: a=1 b=1");
        w.Symmetrize().CheckForFit().Should().BeEmpty();
    }

    [Fact]
    public void An_edge_list_with_two_spellings_of_an_id_is_doubted() =>
        Read("w.csv", "from,to\nGraz,Bern\nBern,Graz\nGRAZ.,Bern\n").CheckForFit().Should().ContainSingle().Which.Should().Contain("'Graz', 'GRAZ.'");

    [Fact]
    public void Padding_is_diagnosed_and_ignored_only_on_request()
    {
        SpatialWeights w = SpatialWeights.Lattice(1, 3).WithIds(["01001", "01003", "37001"]);
        var panel = new IdList(["37001", "1003", "1001"]);
        Refusal(() => w.Layout.PositionsIn(panel, "the panel")).Message.Should().Contain("'1003' and '01003'").And.Contain("MatchIdPadding");
        w.MatchIdPadding(panel).Units.Should().Equal("1001", "1003", "37001");
        w.MatchIdPadding(["1001.0", "3.7001e+04"]).Units.Should().Equal("1001.0", "01003", "3.7001e+04");
        Refusal(() => w.MatchIdPadding(["1001", "001001"])).Message.Should().Contain("cannot be ignored");
    }

    [Theory]
    [InlineData("KÃ¶ln", "encoding")]
    [InlineData("Ｋöln", "case, spaces")]
    public void Ids_that_nearly_match_are_diagnosed(string spelling, string hint) =>
        IdMismatch.Describe(SpatialWeights.Lattice(1, 2).WithIds([spelling, "Bern"]), new IdList(["Köln", "Bern"]), "the panel").Message.Should().Contain(hint);

    [Fact]
    public void A_matrix_without_ids_is_not_matched_by_position() =>
        Refusal(() => SpatialWeights.Lattice(1, 3).Layout.PositionsIn(new IdList(["AL", "AR", "AZ"]), "the panel")).Message.Should().Contain("no ids").And.Contain("WithIds");

    [Fact]
    public void Weights_that_cannot_be_used_are_refused_with_the_reason()
    {
        SpatialWeights negative = Matrix(new double[,] { { 0, -1 }, { 1, 0 } });
        negative.CheckForFit().Should().ContainSingle().Which.Should().Contain("1 negative weight");
        (Func<object> Action, string Reason)[] cases =
        [
            (negative.RowStandardize, "from 1 to 2 is -1"),
            (() => Matrix(new[,] { { 0, 1 }, { double.NaN, 0 } }, "a", "b"), "from b to a is NaN"),
            (() => Matrix(new double[2, 3]), "2 by 3"),
            (() => Matrix(new double[2, 2], "a", "a"), "occurs twice"),
            (() => Matrix(new double[2, 2], "a"), "2 units but 1 id"),
            (() => Matrix(new double[2, 2]).CheckForFit(), "no links"),
            (() => Matrix(new double[,] { { 0, 1 }, { 0, 0 } }).SpectralStandardize(), "radius is zero"),
            (() => Matrix(new[,] { { 1e308, 1e308 }, { 1, 0 } }).RowStandardize(), "too large"),
            (() => Line.RowStandardize().Symmetrize(), "weight back"),
            (() => Line.HigherOrder(0), "at least 1"),
            (() => Line.InvertDistances(double.NaN), "power"),
            (() => SpatialWeights.Lattice(0, 3), "0 by 3"),
            (() => SpatialWeights.Lattice(100_000, 100_000), "limits"),
            (() => SpatialWeights.Lattice(2, 2, (Contiguity)7), "contiguity"),
            (() => SpatialWeights.Groups([100_000]), "limits"),
            (() => SpatialWeights.FromNeighbors(new Dictionary<string, List<string>> { ["a"] = ["b"] }), "no list of its own"),
            (() => SpatialWeights.FromMatrix(Matrix<double>.Build.Dense(0, 0)), "0 by 0"),
        ];
        cases.Should().AllSatisfy(test => Refusal(test.Action).Message.Should().Contain(test.Reason));
    }
}
