using System.Text;
using SpatialPanel.Data;
using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class MutationTests
{
    [Theory]
    [InlineData("id,t,y,x\nA,1990,1.5,\"1,234\"\nA,1991,NA,2\n\"B, é\",1990,3e2,4\n\"B, é\",1991,5,6\n", "utf-8", false)]
    [InlineData("Title\r\nid;t;y;x\r\nA;31.01.1990;1.234,5;a\r\nA;28.02.1990;2,5;b\r\n", "utf-16", false)]
    [InlineData("id t y x\n1 A 1990Q4 1 2\n2 A 1991Q1 3 4\n", "utf-8", false)]
    [InlineData("id\ty1990\ty1991\tx\nA\t1\t2\t3\nB\t4\t5\t6\n", "utf-8", true)]
    public void A_damaged_file_is_read_or_refused(string text, string encoding, bool wide) =>
        Damage.ShouldBeReadOrRefused(Encoding.GetEncoding(encoding).GetBytes(text), 500, bytes => Read(bytes, new() { Wide = wide ? ["y"] : [] }).BalanceFor("y ~ x").Panel.Axis.RequireNoGap());

    [Fact]
    public void Damaged_periods_are_ordered_or_refused()
    {
        foreach (string run in PeriodTests.Runs)
        {
            Damage.ShouldBeReadOrRefused(Encoding.UTF8.GetBytes(run), 100, bytes => PeriodAxis.Order([.. Encoding.UTF8.GetString(bytes).Split('|').Distinct()]));
        }
    }

    [Theory]
    [InlineData("log(y) ~ lag(x, 1) + diff(z):C(h) + `odd name` - 1")]
    [InlineData("y ~ I((x + 2.5e1) / -z^2) + sqrt(exp(z)) + C(g) + 1")]
    public void A_damaged_formula_is_evaluated_or_refused(string formula) =>
        Damage.ShouldBeReadOrRefused(Encoding.UTF8.GetBytes(formula), 600, bytes => FormulaTests.Design(Encoding.UTF8.GetString(bytes)));

    [Fact]
    public void A_file_cut_inside_a_row_is_refused_or_noted()
    {
        const string Text = "id,t,y,x\nAB,1990,1.5,25\nCD,1990,\"2\",35\nAB,1991,3.5,45\nCD,1991,4.5,\"55\"\n";
        foreach (int length in Enumerable.Range(1, Text.Length - 2).Where(length => Text[length - 1] != '\n'))
        {
            string cut = Text[..length], lastRow = cut.Split('\n')[^1];
            if (length > 8 && lastRow.Count(c => c == ',') == 3 && lastRow.Count(c => c == '"') % 2 == 0)
            {
                Read(cut).Notes.Should().ContainSingle().Which.Should().Contain("cut short");
            }
            else
            {
                Refusal(() => Read(cut));
            }
        }
    }
}
