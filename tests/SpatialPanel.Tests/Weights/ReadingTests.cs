using System.Text;
using static SpatialPanel.Tests.Weights.WeightsCases;

namespace SpatialPanel.Tests.Weights;

public class ReadingTests
{
    private const string Path = "a: b=1 | b: a=1 c=1 | c: b=1 | d:";
    private const string Named = "a: b=0.5 | b: a=2 c=1 | c: d=3 | d: a=1";
    private const string Numbered = "1: 2=0.5 | 2: 1=2 3=1 | 3: 4=3 | 4: 1=1";
    private const string Market = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData("w.gal", "4\na 1\nb\nb 2\nc a\nc 1\nb\nd 0\n\n", Path)]
    [InlineData("w.GAL", "0 4 my layer id\r\na 1\r\nb\r\nb 2\r\na\tc \r\nc 1\r\nb\r\nd 0", Path)]
    [InlineData("w.txt", "4\ra 1\rb\rb 2\rc a\rc 1\rb\rd 0\r\u001a", Path)]
    [InlineData("w", "0 4 map id\na 1\nb\nb 2\nc a\nc 1\nb\nd 0\n", Path)]
    [InlineData("w.txt", "4\na b\nb a c\nc b\nd\n", Path)]
    [InlineData("w.txt", "4\n1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "1: 2=1 4=1 | 2: 1=1 3=1 | 3: 2=1 4=1 | 4: 1=1 3=1")]
    [InlineData("w.txt", "4\n1 2 3 4\n2 1\n3 1\n4 1\n", "1: 2=1 3=1 4=1 | 2: 1=1 | 3: 1=1 | 4: 1=1")]
    [InlineData("w.txt", "4\na 0 .5 0 0\nb 2 0 1 0\nc 0 0 0 3\nd 1 0 0 0\n", Named)]
    [InlineData("w.txt", "4\n0 .5 0 0\n2 0 1 0\n0 0 0 3\n1 0 0 0\n", Numbered)]
    [InlineData("w.gwt", "0 4 map id\na b 0.5\nb c 1\nb a 2\nc d 3\nd a 1\n", Named)]
    [InlineData("w.dat", "4\na b 0.5\nb c 1\nb a 2\nc d 3\nd a 1\n", Named)]
    [InlineData("w.gwt", "0 4 map id\n1 4 1\n4 1 1\n", "1: 4=1 | 4: 1=1 | 2: | 3:")]
    [InlineData("w.gwt", "0 3 map id\n1 2 1\n3 2 1\n", "1: 2=1 | 3: 2=1 | 2:")]
    [InlineData("w.txt", "ID\na b 0.5\nb c 1\nb a 2\nc d 3\nd a 1\nd d 0", Named)]
    [InlineData("w.csv", "a,b,0.5\nb,c,1\nb,a,2\nc,d,3\nd,a,1\n", Named)]
    [InlineData("w.csv", "1,2,0.5\n2,3,1\n2,1,2\n3,4,3\n4,1,1\n", Numbered)]
    [InlineData("w.csv", "i;j;w\n1;2;0,5\n2;3;1\n2;1;2\n3;4;3\n4;1;1\n", Numbered)]
    [InlineData("w.csv", "\"\",weight,to,from\n1,.5,b,a\n2,1,c,b\n3,2,a,b\n4,3,d,c\n5,1,a,d\n", Named)]
    [InlineData("w.csv", "source,target\nNew York,\"Ohio, US\"\n", "New York: Ohio, US=1 | Ohio, US:")]
    [InlineData("w.csv", "0,.5,0,0\n2,0,1,0\n0,0,0,3\n1,0,0,0\n", Numbered)]
    [InlineData("w.txt", "  0 0,5 0 0\n  2 0 1 0\n\n  0 0 0 3\n  1 0 0 0\n", Numbered)]
    [InlineData("w.csv", "V1,V2,V3,V4\n0,.5,0,0\n2,0,1,0\n0,0,0,3\n1,0,0,0\n", Numbered)]
    [InlineData("w.csv", "1,2,3,4\n0,.5,0,0\n2,0,1,0\n0,0,0,3\n1,0,0,0\n", Numbered)]
    [InlineData("w.csv", "a,b,c,d\n0,.5,0,0\n2,0,1,0\n0,0,0,3\n1,0,0,0\n", Named)]
    [InlineData("w.csv", "a,0,.5,0,0\nb,2,0,1,0\nc,0,0,0,3\nd,1,0,0,0\n", Named)]
    [InlineData("w.csv", "id,d,c,b,a\na,0,0,.5,0\nb,0,1,0,2\nc,3,0,0,0\nd,0,0,0,1\n", Named)]
    [InlineData("w.csv", "My weights;;;;\n;;;;\n;a;b;c;d\na;0;0,5;0;0\nb;2;0;1;0\nc;0;0;0;3\nd;1;0;0;0\n;;;;\n", Named)]
    [InlineData("w.tsv", "\ta\tb\tc\td\na\t0\t0.5\t0\t0\nb\t2\t0\t1\t0\nc\t0\t0\t0\t3\nd\t1\t0\t0\t0\n", Named)]
    [InlineData("w.txt", "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 .5 0 0\n\"b\" 2 0 1 0\n\"c\" 0 0 0 3\n\"d\" 1 0 0 0\n", Named)]
    [InlineData("w.csv", "\"\",a,b,c,d\n1,0,.5,0,0\n2,2,0,1,0\n3,0,0,0,3\n4,1,0,0,0\n", Named)]
    [InlineData("w.csv", ",V1,V2,V3,V4\na,0,.5,0,0\nb,2,0,1,0\nc,0,0,0,3\nd,1,0,0,0\n", Named)]
    [InlineData("w.csv", ",New.York,X01001\n01001,2,0\nNew York,0,1\n", "01001: New York=2 | New York: 01001=1")]
    [InlineData("w.csv", "id;a;b\na;0;1.234,5\nb;2 000;0\n", "a: b=1234.5 | b: a=2000")]
    [InlineData("w.csv", "id,Ko\u0308ln,b\nK\u00f6ln,0,1\nb,2,0\n", "Köln: b=1 | b: Köln=2")]
    [InlineData("w.gal", "2\nKo\u0308ln 1\nb\nb 1\nK\u00f6ln\n", "Köln: b=1 | b: Köln=1")]
    [InlineData("w.csv", "# note\n#,b,a\na,1,0\nb,0,2\n", "a: b=1 | b: a=2")]
    [InlineData("w.csv", "0,1,0\n1,0,1\n0,1,0\n", "1: 2=1 | 2: 1=1 3=1 | 3: 2=1")]
    [InlineData("w.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a: b=1 | b: a=1 c=1 | c: b=1")]
    [InlineData("w.csv", "id,a,b\na,0,1\nb,2,0\n", "a: b=1 | b: a=2")]
    [InlineData("w.txt", Market + "coordinate real general\n% note\n4 4 6\n1 2 .5\n2 3 1\n2 1 2\n3 4 3e0\n4 1 1\n4 2 0\n", Numbered)]
    [InlineData("w.mtx", Market + "coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "1: 2=1 | 2: 1=1 3=1 | 3: 2=1")]
    [InlineData("w.mtx", Market + "array real general\n2 2\n0\n3\n4\n0\n", "1: 2=4 | 2: 1=3")]
    [InlineData("w.mtx", Market + "array integer symmetric\n3 3\n0\n1\n2\n0\n3\n0\n", "1: 2=1 3=2 | 2: 1=1 3=3 | 3: 1=2 2=3")]
    [InlineData("w.mtx", Market + "array real skew-symmetric\n3 3\n1\n2\n3\n", "1: 2=-1 3=-2 | 2: 1=1 3=-3 | 3: 1=2 2=3")]
    public void Each_dialect_gives_the_matrix_that_it_holds(string name, string text, string rows) => Read(name, text).Rows().Should().Be(rows);

    [Theory]
    [InlineData("w.gal", "", null, "empty")]
    [InlineData("w.gal", "2\na 1\nb\nb 1\nz\n", 5, "neighbour z")]
    [InlineData("w.gal", "2\n01 1\n2\n2 1\n1\n", 5, "padding")]
    [InlineData("w.gal", "2\na 2\nb\nb 1\na\n", 3, "declares 2 neighbours but lists 1")]
    [InlineData("w.gal", "2\na 2\nb b\nb 1\na\n", 3, "from a to b is given a second time")]
    [InlineData("w.gal", "2\na 0\na 0\n", 3, "second record")]
    [InlineData("w.gal", "1\na 0\nb 0\n", 3, "goes on")]
    [InlineData("w.gal", "2000000000\na 0\n", 1, "limit")]
    [InlineData("w.gwt", "0 40000000 a b\n1 2 1\n", 1, "limit")]
    [InlineData("w.gwt", "0 2 a b\n1 2 NaN\n2 1 1\n", 2, "finite")]
    [InlineData("w.gwt", "0 2 a b\n1 2 1e999\n2 1 1\n", 2, "finite")]
    [InlineData("w.gwt", "0 2 a b\n1 2 1,500\n2 1 1\n", 2, "thousands")]
    [InlineData("w.gwt", "0 2 a b\n1 2 0,5\n2 1 0.5\n", 2, "one decimal mark")]
    [InlineData("w.gwt", "0 2 a b\n1 2 1\n2 3 1\n3 1 1\n", null, "name 3")]
    [InlineData("w.mtx", Market + "coordinate real general\n2 2 9000000000\n", 2, "limit")]
    [InlineData("w.mtx", Market + "array real general\n90000 90000\n", 2, "limit")]
    [InlineData("w.mtx", Market + "coordinate real general\n2 3 0\n", 2, "square")]
    [InlineData("w.mtx", Market + "coordinate real general\n2 2 1\n0 1 1\n", 3, "from 1 to 2")]
    [InlineData("w.mtx", Market + "coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n", 4, "second time")]
    [InlineData("w.mtx", Market + "coordinate complex general\n2 2 0\n", 1, "header")]
    [InlineData("w.csv", "0,1,0,0\n1,0,NA,0\n0,1,0,1\n0,0,1,0\n", 2, "field 3 is 'NA'")]
    [InlineData("w.csv", "NA,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", 1, "'NA'")]
    [InlineData("w.csv", "0,1,0,0\n1,,1,0\n0,1,0,1\n0,0,1,0\n", 2, "empty")]
    [InlineData("w.csv", "0,1,0,0\n1,0,1\n0,1,0,1\n0,0,1,0\n", 2, "expected 4 fields")]
    [InlineData("w.csv", "id,a,b,x\na,0,1,0\nb,1,0,1\nc,0,1,0\n", 1, "columns x")]
    [InlineData("w.csv", "0,11,12,13\n11,0,1,0\n12,1,0,1\n13,0,1,0\n", 1, "ids or weights")]
    [InlineData("w.csv", "1,2,1\n2,3,1\n3,1,1\n", null, "matrix or a list")]
    [InlineData("w.csv", "left,right\na,b\nb,c\nc,a\n", 1, "header or a link")]
    [InlineData("w.csv", "id,from,to\n1,a,b\n2,b,a\n", 1, "which column")]
    [InlineData("w.csv", "id;a;b\na;0;1.234\nb;2;0\n", 2, "thousands")]
    [InlineData("w.json", "{}", null, "map")]
    public void A_faulty_file_is_refused_by_name_and_line(string name, string text, int? line, string fault)
    {
        BadInputException error = Refusal(() => Read(name, text));
        error.Message.Should().StartWith(name).And.Contain(fault);
        (error.File, error.Line).Should().Be((name, line));
    }

    [Fact]
    public void A_stated_format_settles_an_ambiguous_table()
    {
        Read("w.csv", "1,2,1\n2,3,1\n3,1,1\n", WeightsFormat.EdgeList).Rows().Should().Be("1: 2=1 | 2: 3=1 | 3: 1=1");
        Read("w.csv", "1,2,1\n2,3,1\n3,1,1\n", WeightsFormat.Dense).Describe().Sum.Should().Be(15);
    }

    [Theory]
    [InlineData("ID;Unknown", false)]
    [InlineData("VERSION@10.1;UNIQUEID@ID;FIXEDWEIGHTS@True", true)]
    public void Both_layouts_of_SWM_are_read(string header, bool oneWeightARow)
    {
        SpatialWeights w = Matrix(new[,] { { 0, .5, .5 }, { 0, 0, 0 }, { 2, 0, 0 } }, "7", "3", "12");
        Read("w.bin", Swm(header, oneWeightARow, w)).Rows().Should().Be(w.Rows());
    }

    [Fact]
    public void Ids_survive_each_encoding()
    {
        const string Text = "2\nKöln 1\nGenève\nGenève 1\nKöln\n";
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            Read("w.txt", [.. encoding.GetPreamble(), .. encoding.GetBytes(Text)]).Units.Should().Equal("Köln", "Genève");
        }
    }

    [Fact]
    public void An_overlong_field_is_refused() => Refusal(() => Read("w.gal", $"1\n{new string('a', 1001)} 0\n")).Message.Should().Contain("limit of 1,000");

    [Fact]
    public void A_missing_file_is_bad_input() => Refusal(() => SpatialWeights.Read("no-such.gal")).File.Should().Be("no-such.gal");

    [SkippableTheory]
    [InlineData("NY_nb.gal", 281, 1522, "", 1522)]
    [InlineData("ncCC89.gal", 100, 394, "37055 37095", 394)]
    [InlineData("us48_abbr_queen.gal", 48, 214, "", 214)]
    [InlineData("baltk4.GWT", 211, 844, "", 4505.365116)]
    [InlineData("baltim.tri.k12.kwt", 211, 2532, "", 950.387176)]
    [InlineData("wmat.mtx", 49, 232, "", 49.0023)]
    [InlineData("ldbc-undirected-example.mtx", 9, 24, "", 11.36)]
    [InlineData("karate.mtx", 34, 156, "", 156)]
    [InlineData("Wd2.csv", 91, 8190, "", 91.00006077)]
    [InlineData("Wqueen_fromGeoda_NB_MAT.csv", 48, 214, "", 214)]
    [InlineData("spat_sym_us.txt", 46, 188, "", 188)]
    [InlineData("stata_full.txt", 56, 224, "5 9 10 11 12 14 15", 28)]
    [InlineData("stata_sparse.txt", 56, 224, "5 9 10 11 12 14 15", 224)]
    [InlineData("ohio.swm", 88, 462, "", 462)]
    [InlineData("us48_CONTIGUITY_EDGES_ONLY.swm", 48, 210, "", 210)]
    [InlineData("arcgis_txt.txt", 3, 6, "", 0.6262)]
    [InlineData("virginia_queen.gal", 136, 586, "", 586)]
    [InlineData("virginia_rook.gal", 136, 574, "", 574)]
    public void Files_of_other_programs_read_as_libpysal_reads_them_with_or_without_their_extension(string name, int units, int links, string islands, double sum)
    {
        string path = Files.ThirdParty("weights-formats", name);
        foreach (WeightsDescription w in new[] { SpatialWeights.Read(path).Describe(), Read("nameless", File.ReadAllBytes(path)).Describe() })
        {
            (w.Units, w.Links, string.Join(' ', w.Islands)).Should().Be((units, links, islands));
            w.Sum.Should().BeApproximately(sum, 1e-6);
            w.Warnings.Any(warning => warning.Contains("distances", StringComparison.Ordinal)).Should().Be(name == "baltk4.GWT");
        }
    }
}
