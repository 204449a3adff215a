using System.IO.Compression;
using System.Text;
using Microsoft.Data.Analysis;

namespace SpatialPanel.IO.Tests.Panels;

public sealed class ExcelTests : IDisposable
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // A cell is a number, text, an error (#), a date's serial number (@) or a number shown with five digits (=).
    private const string Sheet = "Output by county\n\nid|t|x\n=1001|@36526|1.5\n=1001|@36557|#N/A\nB|@36526|2,5\nB|@36557|4\n\nSource: a survey";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_sheet_with_the_panel_is_read_as_it_is_shown()
    {
        PanelData panel = Read(Workbook("Read me|first", Sheet));
        panel.Units.Should().Equal("01001", "B");
        panel.Periods.Should().Equal("2000-01-01", "2000-02-01");
        panel["x"].Select(cell => cell.Value).Should().Equal(1.5, double.NaN, 2.5, 4);
        panel.Notes.Should().HaveCount(2).And.ContainMatch("*sheet 'S2'*").And.ContainMatch("*2 rows of titles or remarks (1, 9)*");
    }

    [Fact]
    public void Two_sheets_with_a_panel_need_a_choice()
    {
        byte[] book = Workbook(Sheet, "id|t|x\nC|1|7");
        Refusal(book).Should().Contain("S1, S2").And.Contain("--sheet");
        Read(book, new() { Sheet = "s2" }).Units.Should().Equal("C");
        Refusal(book, new() { Sheet = "S3" }).Should().Contain("no sheet 'S3'");
    }

    [Fact]
    public void A_wide_sheet_may_have_numbers_for_names() => Read(Workbook("id|1991|1990\nA|2|1"), new() { Wide = ["x"] })["x"].Select(cell => cell.Value).Should().Equal(1, 2);

    [Fact]
    public void A_fault_is_named()
    {
        Refusal(Workbook("id|t|x\nA|1|1\n\nA|1|2")).Should().Contain("p.xlsx, row 4: unit A already has a row for period 1 (row 2)");
        Refusal(Workbook("id|year|x\nA|1|1")).Should().Contain("no column 't'");
        Refusal(Workbook("")).Should().Contain("is empty");
        Refusal("id,t,x\nA,1,1\n"u8.ToArray()).Should().Contain("extension .csv");
    }

    [Fact]
    public void A_truncated_workbook_is_refused()
    {
        byte[] whole = Workbook(Sheet);
        Enumerable.Range(0, whole.Length).Where(length => length % 41 == 0).Should().AllSatisfy(length => Refusal(whole[..length]).Should().Contain("truncated"));
    }

    [Fact]
    public void A_workbook_that_declares_a_huge_size_is_not_unpacked()
    {
        const int HighByteOfSize = 27;
        byte[] book = Workbook(Sheet);
        foreach (int entry in Enumerable.Range(0, book.Length).Where(at => book.AsSpan(at).StartsWith("PK\u0001\u0002"u8)))
        {
            book[entry + HighByteOfSize] = 0x7F;
        }

        Refusal(book).Should().Contain("limit of 4 GiB");
    }

    [Fact]
    public void A_damaged_workbook_is_read_or_refused() => Damage.ShouldBeReadOrRefused(Encoding.UTF8.GetBytes(SheetXml(Sheet)), 200, bytes => Read(Pack(Encoding.UTF8.GetString(bytes))));

    [SkippableFact]
    public void The_Grunfeld_workbook_has_its_known_sums()
    {
        PanelData panel = PanelReader.Read(Files.ThirdParty("weights-formats", "Grunfeld.xlsx"), "firm", "year");
        (panel.Units.Count, panel.Periods[0], panel.Periods[^1]).Should().Be((11, "1935", "1954"));
        new[] { "invest", "value", "capital" }.Select(name => panel[name].Sum(cell => cell.Value)).Should().Equal([29328.618, 217487.117, 56563.879], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void A_data_frame_is_read_with_its_nulls()
    {
        var frame = new DataFrame(new StringDataFrameColumn("id", ["A", "A"]), new SingleDataFrameColumn("t", [1991f, 1990f]), new DoubleDataFrameColumn("x", [null, 0.1]));
        PanelData panel = PanelReader.FromDataFrame(frame, "id", "t");
        panel["x"].Should().Equal(new PanelValue("A", "1990", 0.1), new PanelValue("A", "1991", double.NaN));
    }

    private static string SheetXml(string rows)
    {
        static string Cell(string text) => text switch
        {
            ['#', ..] => $"t='e'><v>{text}</v>",
            ['@' or '=', .. var number] => $"s='{(text[0] == '@' ? 1 : 2)}'><v>{number}</v>",
            _ => text.All(c => c is '.' or (>= '0' and <= '9')) ? $"><v>{text}</v>" : $"t='inlineStr'><is><t>{text}</t></is>",
        };
        static string Row(string line, int row) => line.Length == 0 ? "" : $"<row r='{row + 1}'>{string.Concat(line.Split('|').Select((text, at) => $"<c r='{(char)('A' + at)}{row + 1}' {Cell(text)}</c>"))}</row>";
        return $"<worksheet {Main}><sheetData>{string.Concat(rows.Split('\n').Select(Row))}</sheetData></worksheet>";
    }

    private static byte[] Workbook(params string[] sheets) => Pack([.. sheets.Select(SheetXml)]);

    private static byte[] Pack(params string[] sheets)
    {
        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(k => $"<sheet name='S{k}' sheetId='{k}' r:id='r{k}'/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{Each(k => $"<Relationship Id='r{k}' Type='{Relations}/worksheet' Target='worksheets/sheet{k}.xml'/>")}</Relationships>"),
            ("xl/styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>"),
            .. sheets.Select((xml, k) => ($"xl/worksheets/sheet{k + 1}.xml", xml)),
        ];
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private PanelData Read(byte[] bytes, PanelReadOptions options = null) => PanelReader.Read(folder.Write("p.xlsx", bytes), "id", "t", options);

    private string Refusal(byte[] bytes, PanelReadOptions options = null) => this.Invoking(tests => tests.Read(bytes, options)).Should().Throw<BadInputException>().Which.Message;
}
