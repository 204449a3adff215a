using static SpatialPanel.IO.Tests.Maps.MapFiles;

namespace SpatialPanel.IO.Tests.Maps;

public sealed class UnitMapTests : IDisposable
{
    private const string Ring = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (2 1, 3 1, 3 3, 2 3, 2 1))";

    private static readonly string[] Squares = [Box(0, 0, 1, 1), Box(1, 0, 2, 1), Box(0, 1, 1, 2), Box(1, 1, 2, 2)];

    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Formats => [".shp", ".geojson"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_corner_joins_queen_neighbours_but_not_rook(string format)
    {
        UnitMap map = Map(format, Squares);
        map.ToWeights().Links().Should().Be("ab ac ad bc bd cd");
        map.ToWeights(Contiguity.Rook).Links().Should().Be("ab ac bd cd");
        map.ToWeights(Contiguity.Rook, snap: 0).Links().Should().Be("ab ac bd cd");
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Borders_need_no_shared_vertices(string format)
    {
        Map(format, Box(0, 0, 3, 1), Box(1, 1, 2, 2)).ToWeights(Contiguity.Rook).Links().Should().Be("ab");
        Map(format, "POLYGON ((0 0, 3 0, 3 1, 0 0))", "POLYGON ((1 0.333333333333, 2 0.666666666667, 1 2, 1 0.333333333333))").ToWeights(Contiguity.Rook).Links().Should().Be("ab");
        Map(format, Ring, Box(2, 1, 3, 3)).ToWeights(Contiguity.Rook).Links().Should().Be("ab");
    }

    [Fact]
    public void Two_points_of_contact_are_not_an_edge()
    {
        UnitMap map = Map(".geojson", Box(0, 0, 4, 1), "POLYGON ((1 1, 2 2, 3 1, 2 3, 1 1))");
        (map.ToWeights().Links(), map.ToWeights(Contiguity.Rook).Links()).Should().Be(("ab", ""));
    }

    [Fact]
    public void Snapping_closes_slivers_without_turning_corners_into_edges()
    {
        var random = new Random(1);
        double Off(int at) => at + (0.002 * (random.NextDouble() - 0.5));
        UnitMap map = Map(".geojson", [.. Enumerable.Range(0, 25).Select(k => Box(Off(k % 5), Off(k / 5), Off((k % 5) + 1), Off((k / 5) + 1)))]);
        map.ToWeights().LinkCount.Should().BeLessThan(SpatialWeights.Lattice(5, 5).LinkCount);
        Enum.GetValues<Contiguity>().Should().AllSatisfy(kind => map.ToWeights(kind, snap: 0.003).ToMatrix().Equals(SpatialWeights.Lattice(5, 5, kind).ToMatrix()).Should().BeTrue());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_centroid_allows_for_holes_and_parts(string format)
    {
        UnitMap map = Map(format, Ring, "MULTIPOLYGON (((10 0, 11 0, 11 1, 10 1, 10 0)), ((20 0, 23 0, 23 1, 20 1, 20 0)))");
        map.Centroids().X.Should().Equal([(32 - 5) / 14.0, (10.5 + (3 * 21.5)) / 4], (a, b) => Math.Abs(a - b) < 1e-12);
        map.RingsOf("a").Select(ring => ring.Count).Should().Equal(5, 5);
    }

    [Fact]
    public void A_unit_across_the_date_line_has_its_centroid_there() =>
        Map(".geojson", "MULTIPOLYGON (((179 0, 180 0, 180 1, 179 1, 179 0)), ((-180 0, -179 0, -179 1, -180 1, -180 0)))").Centroids().X[0].Should().BeApproximately(180, 1e-12);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Points_give_distance_weights_but_no_contiguity(string format)
    {
        UnitMap map = Map(format, "POINT (0 0)", "POINT (1 0)", "POINT (5 0)");
        SpatialWeights.DistanceBand(map.Centroids(geographic: true), 112).Links().Should().Be("ab");
        Assert.Throws<BadInputException>(() => map.ToWeights()).Message.Should().Contain("--nearest");
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Ids_come_from_the_named_field(string format)
    {
        string path = Write(folder, format, Squares);
        UnitMap.Read(path, "code").Units.Should().Equal("1001", "1002", "1003", "1004");
        UnitMap.Read(path).ToWeights().HasIds.Should().BeFalse();
        Assert.Throws<BadInputException>(() => UnitMap.Read(path, "FIPS")).Message.Should().Contain("NAME, CODE");
    }

    [Theory]
    [InlineData("\"NAME\":\"b\"", "\"NAME\":\"a\"", "several features have the NAME a")]
    [InlineData("\"NAME\":\"b\"", "\"NAME\":null", "feature 2 has no value")]
    [InlineData("\"geometry\":", "\"geometry\":null,\"other\":", "unit a has no shape")]
    [InlineData("\"Polygon\"", "\"LineString\"", "feature 1")]
    public void A_faulty_feature_is_named(string good, string bad, string message)
    {
        string path = folder.Write("bad.json", File.ReadAllText(Write(folder, ".json", Squares)).Replace(good, bad, StringComparison.Ordinal));
        Assert.Throws<BadInputException>(() => UnitMap.Read(path, "NAME")).Message.Should().Contain(message);
    }

    [Theory]
    [InlineData(".shp", ".shp")]
    [InlineData(".shp", ".dbf")]
    [InlineData(".geojson", ".geojson")]
    public void A_damaged_map_reads_or_is_refused_and_a_cut_one_is_refused(string format, string part)
    {
        string path = Write(folder, format, [Ring, .. Squares]);
        byte[] whole = File.ReadAllBytes(Path.ChangeExtension(path, part));
        Exception Outcome(byte[] bytes)
        {
            folder.Write("map" + part, bytes);
            return Record.Exception(() => UnitMap.Read(path, "NAME") is var map ? (map.ToWeights(Contiguity.Rook), map.Centroids()) : default);
        }

        Enumerable.Range(0, 300).Select(seed => Outcome(FileDamage.Of(whole, seed))).Should().OnlyContain(error => error == null || error is BadInputException);
        Enumerable.Range(0, whole.Length / 4).Select(quarter => Outcome(whole[..(4 * quarter)])).Should().AllBeOfType<BadInputException>();
    }

    [SkippableTheory]
    [InlineData("virginia.shp", Contiguity.Queen, "FIPS", "virginia_queen.gal")]
    [InlineData("virginia.json", Contiguity.Queen, "FIPS", "virginia_queen.gal")]
    [InlineData("virginia.shp", Contiguity.Rook, "POLY_ID", "virginia_rook.gal")]
    [InlineData("virginia.json", Contiguity.Rook, "POLY_ID", "virginia_rook.gal")]
    public void The_map_of_Virginia_gives_its_published_neighbours(string name, Contiguity contiguity, string id, string answer)
    {
        UnitMap map = UnitMap.Read(Files.ThirdParty("weights-formats", name), id);
        SpatialWeights expected = SpatialWeights.Read(Files.ThirdParty("weights-formats", answer)).Subset(map.Units);
        map.ToWeights(contiguity).Links().Should().Be(expected.Links());
        map.IsGeographic.Should().BeTrue();
    }

    private UnitMap Map(string format, params string[] shapes) => UnitMap.Read(Write(folder, format, shapes), "NAME");
}
