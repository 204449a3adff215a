using System.Globalization;
using System.Text;
using SpatialPanel.Data;
using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class CsvTests
{
    private const string Clean = "id,t,x\nA,1,1234.5\nA,2,-2\nB,1,0.25\nB,2,4000\n";

    public static TheoryData<string> SavedForms =>
    [
        Clean,
        Clean.Replace("\n", "\r\n"),
        Clean.Replace('\n', '\r'),
        Clean.TrimEnd(),
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        Clean.Replace(',', '|'),
        Clean.Replace(",", "   "),
        Clean.Replace(",", " ,\u00A0"),
        Clean.Replace("\n", ",\n"),
        Clean.Replace("\n", "\n\n  \n,,\n"),
        Clean.ToUpperInvariant(),
        Clean + "\u001A",
        "sep=,\n" + Clean,
        "Output, by id and t,\n\n# 2020-01-01\n" + Clean + "\nSource: a survey\n",
        "```csv\n" + Clean + "```",
        "id,t,x\r\nA,1,1234.5\nA,2,-2\rB,1,0.25\r\nB,2,4000\n",
        "id,t,x\n,,dollars\nA,1,1234.5\nA,2,-2\nid,t,x\nB,1,0.25\nB,2,4000\n",
        "x,t,id\n-2,2,A\n4e3,2.0,B\n.25,1,B\n+1.2345E+03,1,A\n",
        "id;t;x\nA;1;1.234,5\nA;2;\u22122\nB;1;0,25\nB;2;4.000\n",
        "id;t;x\nA;1;1 234,5\nA;2;-2\nB;1;0,25\nB;2;4\u202F000\n",
        "id;t;x\nA;1;1'234.5\nA;2;-２\nB;1;0.25\nB;2;4'000\n",
        "id,t,x\nA,1, \"1,234.5\"\nA,2,-2\nB,1,0.25\nB,2,\"4,000\"\n",
        "id,t,x\n=\"A\",1,\"1234,5\"\nA,2,-2\nB,1,\"0,25\"\nB,2,4000\n",
        "\"\",\"id\",\"t\",\"x\"\n\"1\",\"A\",1,1234.5\n\"2\",\"A\",2,-2\n\"3\",\"B\",1,0.25\n\"4\",\"B\",2,4000\n",
        "\"id\" \"t\" \"x\"\n\"1\" \"A\" 1 1234.5\n\"2\" \"A\" 2 -2\n\"3\" \"B\" 1 0.25\n\"4\" \"B\" 2 4000\n",
        "id,t,x,note\nA,1,1234.5,\"two\nlines, \"\"quoted\"\"\"\nA,2,-2,\nB,1,0.25,a \"b\" c\nB,2,4000,#\n",
    ];

    [Theory]
    [MemberData(nameof(SavedForms))]
    public void A_file_as_people_save_it_reads_like_the_clean_one(string text)
    {
        PanelData panel = Read(text);
        panel.Units.Should().Equal("A", "B");
        panel.Periods.Should().Equal("1", "2");
        panel.Values("x").Should().Equal(1234.5, -2, 0.25, 4000);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_encoding_is_detected(string name, bool marked)
    {
        Encoding encoding = TextFile.Named(name);
        PanelData panel = Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("A", "Zürich€"))]);
        panel.Units.Should().Equal("Zürich€", "B");
        panel.Notes.Should().HaveCount(name == "windows-1252" ? 1 : 0);
    }

    [Theory]
    [InlineData("cp1251", "Москва")]
    [InlineData("shift_jis", "東京")]
    public void Another_code_page_can_be_named(string name, string id) =>
        Read(TextFile.Named(name).GetBytes(Clean.Replace("A", id)), new() { Encoding = name }).Units.Should().Equal(id, "B");

    [Fact]
    public void The_machine_locale_changes_nothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~" } };
        try
        {
            Read(Clean).Values("x").Should().Equal(1234.5, -2, 0.25, 4000);
            Read("id,t,x\nA,-1,1e-1\nA,0,1.23456789012345678\n").Values("x").Should().Equal(0.1, 1.23456789012345678);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Ids_stay_as_written() =>
        Read("id,t,x\n01001,1,1\n1001,1,1\nNA,1,1\n#5,1,1\n\"Doña, NM\",1,1\n\"Don\u0303a, NM\",2,1\n").Units.Should().Equal("01001", "1001", "NA", "#5", "Doña, NM");

    [Fact]
    public void Accents_and_spaces_match_however_they_are_stored() => Read("id,t,x\nDon\u0303a\u00A0Ana,1,7\n")["x"]["Doña Ana", "1"].Should().Be(7);

    [Fact]
    public void A_stray_byte_does_not_garble_the_rest_of_a_UTF8_file()
    {
        PanelData panel = Read([.. "id,t,x,note\nMünchën,1,1,Dürén\nGenève,1,2,"u8, 0xE9, 10]);
        panel.Units.Should().Equal("Münchën", "Genève");
        panel.Notes.Should().ContainSingle().Which.Should().Contain("a few bytes");
    }

    [Theory]
    [InlineData("id,t,x\nA,1,1\nB,1,2\n\nA,1,3\n", 5, "unit A already has a row for period 1 (line 2)")]
    [InlineData("id,t,x\nA,1,\"a\nb\"\nA,2\n", 4, "truncated")]
    [InlineData("id,t,x\nA,1,1\nA,2,1,5\n", 3, "4 fields, but the header has 3")]
    [InlineData("id,t,x\nA,1,1,5\nA,2,2,5\n", 2, "4 fields, but the header has 3")]
    [InlineData("id,t,x\nA,1,1\nTotal,,1\n", 3, "--last-line 2")]
    [InlineData("id,t,x\nA,1,1\n,2,1\n", 3, "no unit id")]
    [InlineData("id,t,x\nA,1,1\nA,NA,1\n", 3, "'NA' cannot be placed in time")]
    [InlineData("id,t,x\nA,1,\"1\nA,2,2\n", 2, "quote is not closed")]
    [InlineData("id,t,x,n\nA,1,1,5\"\nA,2,2,6\"\n", 2, "quote")]
    [InlineData("id,t,x\nA,1,1\nA", 3, "truncated")]
    [InlineData("id,t,x\nA,1,1\n\0\0\0\0", 3, "truncated")]
    [InlineData("A,1,1\nid,t,x\nz,1,1\n", 1, "looks like data")]
    public void A_fault_is_named_with_its_line(string text, int line, string words)
    {
        BadInputException error = Refusal(() => Read(text));
        (error.File, error.Line).Should().Be(("p.csv", line));
        error.Message.Should().Contain(words);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("id,t,x\n", "no rows of data")]
    [InlineData("A long title of many words\nid;year;x\nA;1;1\n", "no column 't'. Its columns are id, year, x.")]
    [InlineData("id,x1990,x1991,x1992\nA,1,2,3\n", "--wide")]
    [InlineData("id,t,t\nA,1,1\n", "do not name one each")]
    [InlineData("PK\u0003\u0004", "Excel workbook")]
    public void A_file_that_is_no_panel_is_told_why(string text, string words) => Refusal(() => Read(text)).Message.Should().Contain(words);

    [Fact]
    public void A_path_that_cannot_be_opened_is_bad_input()
    {
        using var folder = new TemporaryFolder();
        Refusal(() => PanelData.ReadCsv(Path.Combine(folder.Path, "none.csv"), "id", "t")).Message.Should().Contain("none.csv does not exist");
        Refusal(() => PanelData.ReadCsv(folder.Path, "id", "t")).Message.Should().Contain("is a folder");
        Refusal(() => PanelData.ReadCsv("", "id", "t")).Message.Should().Contain("empty");
    }

    [Fact]
    public void What_was_passed_over_is_noted()
    {
        Read(Clean).Notes.Should().BeEmpty();
        Read("Title\n" + Clean + "Source\n").Notes.Should().Equal("p.csv: skipped 2 lines of titles or remarks (1, 7).");
        Read(Clean[..^3]).Notes.Should().ContainSingle().Which.Should().Contain("line 5 has no line break");
    }

    [Fact]
    public void Options_bound_the_table_and_set_its_delimiter() =>
        Read("Z:1:1\nid:t:x\nA:1:2\nTotal::2\n", new() { HeaderLine = 2, LastLine = 3, Delimiter = ':' }).Values("x").Should().Equal(2);

    [Fact]
    public void Senseless_options_are_refused()
    {
        PanelReadOptions[] all = [new() { Delimiter = '"' }, new() { Delimiter = '§' }, new() { DecimalMark = ';' }, new() { HeaderLine = 0 }, new() { HeaderLine = 99 }, new() { DateOrder = (DateOrder)9 }, new() { Encoding = "klingon" }, new() { Wide = [""] }, new() { MissingValues = null }];
        all.Should().AllSatisfy(options => Refusal(() => Read(Clean, options)));
    }

    [Fact]
    public void A_repeated_column_name_matters_only_when_it_is_used()
    {
        PanelData panel = Read("id,t,x,y,y\nA,1,1,2,3\n");
        panel.Values("x").Should().Equal(1);
        Refusal(() => panel["y"]).Message.Should().Contain("2 columns named 'y'");
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Refusal(() => Read($"id,t,x\nA,1,{new string('7', PanelLimits.FieldLength + 1)}\n", new() { Delimiter = ',' })).Message.Should().Contain("limit is 4,000,000");
        Refusal(() => Read($"id,t,x\nA,1,\"{new string('7', 17_000_000)}", new() { Delimiter = ',' })).Message.Should().Contain("16 million");
        Refusal(() => Read($"id,t{new string(',', PanelLimits.Columns)}\n")).Message.Should().Contain("limit is 120,000");
        Refusal(() => Read($"id,t,x\n{new string('A', 1001)},1,1\n")).Message.Should().Contain("1,000 characters");
        Refusal(() => Read("id,t,x\n" + string.Concat(Enumerable.Range(0, 3000).Select(k => $"{k},{k},1\n")))).Message.Should().Contain("only 3,000 rows");
    }

    [Fact]
    public void Many_rows_in_any_order_land_in_their_cells()
    {
        int[] cells = [.. Enumerable.Range(0, 70_000)];
        new Random(1).Shuffle(cells);
        PanelData panel = Read("id,t,x\n" + string.Concat(cells.Select(cell => $"{cell / 7},{cell % 7},{cell}\n")));
        panel["x"].Count(cell => cell.Value == (7 * int.Parse(cell.Unit, CultureInfo.InvariantCulture)) + cell.Period[0] - '0').Should().Be(cells.Length);
    }
}
