using static SpatialPanel.Tests.Weights.WeightsCases;

namespace SpatialPanel.Tests.Weights;

public sealed class WritingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("w.gal")]
    [InlineData("w.gwt")]
    [InlineData("w.mtx")]
    public void A_written_file_reads_back_equal(string name)
    {
        string[] odd = ["New York", "01001", "1001", "\"q\" x", "%", "#1", "São,Paulo", "0"];
        for (int seed = 0; seed < 8; seed++)
        {
            SpatialWeights w = RandomWeights.Asymmetric(20, seed, islands: seed % 3).WithIds([.. odd, .. Enumerable.Range(20, 12).Select(id => $"u{id}")]);
            w = w.Subset(seed % 2 == 0 ? w.Units : w.Units.Reverse());
            w = name == "w.gal" ? w.Binarize() : w;
            RoundTrip(w, name).Rows().Should().Be(w.Rows());
        }
    }

    [Fact]
    public void A_short_last_row_that_is_meant_reads_back()
    {
        var values = SpatialWeights.Lattice(4, 4).ToMatrix();
        values[15, 14] = 0;
        RoundTrip(SpatialWeights.FromMatrix(values), "w.gwt").ToMatrix().Equals(values).Should().BeTrue();
    }

    [Theory]
    [InlineData("w.gwt")]
    [InlineData("w.mtx")]
    public void The_decision_on_distances_is_written_too(string name)
    {
        SpatialWeights distances = Read("d.gwt", "0 3 map id\n1 2 5\n2 1 5\n2 3 7\n3 2 7\n3 1 0\n");
        Refusal(RoundTrip(distances, name).CheckForFit).Message.Should().Contain("distances");
        RoundTrip(distances, name).Binarize().LinkCount.Should().Be(5);
        RoundTrip(distances.KeepValues(), name).CheckForFit().Should().BeEmpty();
    }

    [Fact]
    public void GAL_refuses_to_lose_values() => Refusal(() => RoundTrip(SpatialWeights.Lattice(2, 2).RowStandardize(), "w.gal")).Message.Should().Contain("GAL holds no values");

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("w.gal", "good");
        Assert.Throws<BadInputException>(() => AtomicFile.WriteText(path, text =>
        {
            text.Write(new string('x', 200_000));
            throw new IOException("The disk is full.");
        })).Message.Should().Contain("disk is full");
        File.ReadAllText(path).Should().Be("good");
        Directory.GetFileSystemEntries(folder.Path).Should().Equal(path);
    }

    [Fact]
    public void A_missing_folder_is_bad_input() => Refusal(() => RoundTrip(SpatialWeights.Lattice(2, 2), "none/w.gal")).Message.Should().Contain("folder does not exist");

    private SpatialWeights RoundTrip(SpatialWeights w, string name)
    {
        w.Write(Path.Combine(folder.Path, name));
        return SpatialWeights.Read(Path.Combine(folder.Path, name));
    }
}
