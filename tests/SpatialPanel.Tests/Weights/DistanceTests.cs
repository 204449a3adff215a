using static SpatialPanel.Tests.Weights.WeightsCases;

namespace SpatialPanel.Tests.Weights;

public class DistanceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_index_finds_what_comparing_every_pair_finds(bool geographic)
    {
        var random = new Random(5);
        int[] all = [.. Enumerable.Range(0, 200)];
        string[] ids = [.. all.Select(unit => $"u{unit}")];
        double[] x = [.. all.Select(_ => (360 * random.NextDouble()) - 180)], y = [.. all.Select(_ => (180 * random.NextDouble()) - 90)];
        double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        double Distance(int i, int j) => !geographic ? double.Hypot(x[i] - x[j], y[i] - y[j])
            : 2 * 6371.0088 * Math.Asin(Math.Sqrt(Haversine(y[i] - y[j]) + (double.CosPi(y[i] / 180) * double.CosPi(y[j] / 180) * Haversine(x[i] - x[j]))));
        Locations points = geographic ? Locations.Geographic(ids, x, y) : Locations.Planar(ids, x, y);
        double band = geographic ? 2500 : 30;
        (SpatialWeights nearest, SpatialWeights within, SpatialWeights inverse) = (SpatialWeights.Nearest(points, 5), SpatialWeights.DistanceBand(points, band), SpatialWeights.InverseDistance(points, 2));
        foreach (int i in all)
        {
            int[] others = [.. all.Where(j => j != i).OrderBy(j => Distance(i, j))];
            nearest.Matrix.ColumnsOf(i).ToArray().Should().Equal(others.Take(5).Order());
            within.Matrix.ColumnsOf(i).ToArray().Should().Equal(others.Where(j => Distance(i, j) <= band).Order());
            others.Max(j => Math.Abs((inverse.Matrix[i, j] * Distance(i, j) * Distance(i, j)) - 1)).Should().BeLessThan(1e-10);
        }
    }

    [Fact]
    public void Ties_go_to_the_first_id_whatever_the_order_and_the_rounding()
    {
        Locations line = Locations.Planar(["c", "m", "a"], [0.1, 0.2, 0.30000000000000004], [0, 0, 0]);
        SpatialWeights.Nearest(line, 1).NeighborsOf("m").Keys.Should().Equal("a");
        SpatialWeights.Nearest(line.Subset(["a", "m", "c"]), 1).NeighborsOf("m").Keys.Should().Equal("a");
        SpatialWeights.Nearest(line, 1).CheckForFit().Should().ContainSingle().Which.Should().Contain("1 unit (m)");
        SpatialWeights.Nearest(line, 1, includeTies: true).NeighborsOf("m").Keys.Should().Equal("c", "a");
        SpatialWeights.DistanceBand(line, 0.1).LinkCount.Should().Be(4);
    }

    [Fact]
    public void Units_in_one_place_are_neighbours_and_are_reported()
    {
        Locations points = Locations.Planar(["a", "b", "c", "d"], [0, 0, 5, 6], [1, 1, 1, 1]);
        SpatialWeights w = SpatialWeights.Nearest(points, 1);
        w.Rows().Should().Be("a: b=1 | b: a=1 | c: d=1 | d: c=1");
        w.CheckForFit().Should().ContainSingle().Which.Should().Contain("a = b");
        Refusal(() => SpatialWeights.InverseDistance(points)).Message.Should().Contain("a, b are in one place");
    }

    [Fact]
    public void Islands_are_linked_to_their_nearest_unit()
    {
        Locations points = Locations.Planar(["a", "b", "c"], [0, 1, 9], [0, 0, 0]);
        SpatialWeights.DistanceBand(points, 2).LinkIslands(points.Subset(["c", "a", "b"])).Rows().Should().Be("a: b=1 | b: a=1 c=1 | c: b=1");
    }

    [Fact]
    public void Bad_coordinates_and_sizes_are_refused()
    {
        Locations points = Locations.Planar(["a", "b"], [0, 1], [0, 1]);
        Refusal(() => Locations.Planar(["a", "b"], [0, double.NaN], [0, 1])).Unit.Should().Be("b");
        Refusal(() => Locations.Geographic(["a"], [40], [-100])).Message.Should().Contain("Longitude comes first");
        Refusal(() => SpatialWeights.Nearest(points, 2)).Message.Should().Contain("less than the 2 units");
        Refusal(() => SpatialWeights.DistanceBand(points, double.NaN)).Message.Should().Contain("positive");
        double[] many = [.. Enumerable.Range(0, 25_000).Select(unit => (double)unit)];
        Refusal(() => SpatialWeights.InverseDistance(Locations.Planar(IdList.Numbered(many.Length), many, many))).Message.Should().Contain("cut-off");
    }
}
