namespace SpatialPanel.IO.Tests.Panels;

public sealed class StataTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public static TheoryData<int> Formats => [110, 111, 113, 114, 115, 117, 118, 119];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_type_is_read_in_both_byte_orders(int format)
    {
        foreach (bool bigEndian in new[] { false, true })
        {
            PanelData panel = Read(new DtaFile(format, bigEndian).Write());
            panel.Units.Should().Equal("Zürich");
            "bilfd".Select(name => panel[$"{name}"]["Zürich", "1990"]).Should().Equal(format >= 113 ? 100 : 126, -300, 70_000, 1.5, -0.1);
            "bilfd".Select(name => panel[$"{name}"]["Zürich", "1991"]).Should().OnlyContain(value => double.IsNaN(value));
        }
    }

    [Theory]
    [InlineData("%td", 59, "1960-02-29", "1960-03-01")]
    [InlineData("%-tdCCYY-NN-DD", -1, "1959-12-31", "1960-01-01")]
    [InlineData("%tw", 51, "1960w52", "1961w1")]
    [InlineData("%tm", -1, "1959m12", "1960m1")]
    [InlineData("%tq", 123, "1990q4", "1991q1")]
    [InlineData("%th", 1, "1960h2", "1961h1")]
    [InlineData("%ty", 1990, "1990", "1991")]
    [InlineData("%tc", 1000, "1960-01-01 00:00:01", "1960-01-01 00:00:01.001")]
    public void Periods_are_read_as_Stata_shows_them(string format, int first, string earlier, string later) =>
        Read(new DtaFile(118, false, format, first).Write()).Periods.Should().Equal(earlier, later);

    [Fact]
    public void Labelled_ids_are_codes_unless_labels_are_asked_for()
    {
        string path = folder.Write("p.dta", new DtaFile(115).Write());
        PanelData codes = PanelReader.Read(path, "kind", "t");
        codes.Units.Should().Equal("1", "2");
        codes.Notes.Should().ContainSingle().Which.Should().Contain("--value-labels");
        PanelReader.Read(path, "kind", "t", new() { ValueLabels = true }).Units.Should().Equal("farm", "city");
    }

    [Fact]
    public void Encoded_periods_are_ordered_by_their_labels() =>
        PanelReader.Read(folder.Write("p.dta", new DtaFile(118) { Labels = ["Feb 1990", "Jan 1990"] }.Write()), "id", "kind").Periods.Should().Equal("Jan 1990", "Feb 1990");

    [Theory]
    [InlineData(115)]
    [InlineData(117)]
    public void A_truncated_file_is_refused(int format)
    {
        // Before format 117 nothing marks the end, so a cut between the last row and the value labels is a whole file.
        byte[] whole = new DtaFile(format).Write();
        int[] accepted = [.. Enumerable.Range(0, whole.Length).Where(length => length % 13 == 0 || length > whole.Length - 250).Where(length => Record.Exception(() => Read(whole[..length])) is not BadInputException)];
        accepted.Should().Equal(format == 115 ? [whole.Length - 84] : []);
    }

    [Theory]
    [InlineData(110)]
    [InlineData(114)]
    [InlineData(117)]
    [InlineData(119)]
    public void A_damaged_file_is_read_or_refused(int format) => Damage.ShouldBeReadOrRefused(new DtaFile(format, false, "%td").Write(), 400, bytes => Read(bytes));

    [Theory]
    [InlineData(0, 108, "has Stata format 108")]
    [InlineData(0, 'i', "is not a Stata data file")]
    [InlineData(9, 0x20, "declares more than it holds")]
    [InlineData(9, 0x7F, "The limits are")]
    [InlineData(6, 1, "truncated or damaged")]
    public void A_header_that_cannot_be_right_is_refused(int at, byte value, string words)
    {
        byte[] bytes = new DtaFile(114).Write();
        (bytes[at], bytes[2]) = (value, value == 'i' ? (byte)',' : bytes[2]);
        this.Invoking(tests => tests.Read(bytes)).Should().Throw<BadInputException>().WithMessage($"*p.dta*{words}*");
    }

    [SkippableFact]
    public void Baltagis_cigarette_file_has_its_known_sums()
    {
        PanelData panel = PanelReader.Read(Files.ThirdParty("weights-formats", "baltagi_cigar.dta"), "state", "year");
        (panel.Units.Count, panel.Periods.Count, panel.Columns.Count).Should().Be((46, 30, 8));
        new[] { "logc", "logp", "logy" }.Select(name => panel[name].Sum(cell => cell.Value)).Should().Equal([6614.886849, -146.857492, 6272.445780], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    private PanelData Read(byte[] bytes) => PanelReader.Read(folder.Write("p.dta", bytes), "id", "t");
}
