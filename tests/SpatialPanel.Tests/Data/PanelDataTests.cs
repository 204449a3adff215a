using System.Data;
using SpatialPanel.Design;
using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class PanelDataTests
{
    private const string Holed = "id,t,y,growth,other\nA,1,1,,\nA,2,2,1,\nB,1,3,,1\nC,1,5,,1\nC,2,NA,1,1\nD,1,7,,1\nD,2,8,1,1\n";

    [Fact]
    public void Arrays_take_any_ids_dates_and_categories()
    {
        PanelData panel = PanelData.FromArrays(
            [1e15, 1e15], [new DateOnly(2001, 1, 1), new DateOnly(2000, 1, 1)], new Dictionary<string, double[]> { ["x"] = [2, 1] }, new Dictionary<string, string[]> { ["kind"] = ["b", null] });
        panel.Units.Should().Equal("1000000000000000");
        panel.Periods.Should().Equal("2000-01-01", "2001-01-01");
        panel.Values("x").Should().Equal(1, 2);
        panel.Column("kind").Texts.Should().Equal(null, "b");
    }

    [Fact]
    public void Arrays_are_copied_and_checked()
    {
        double[] x = [1, 2];
        Dictionary<string, double[]> columns = new() { ["x"] = x };
        PanelData panel = PanelData.FromArrays(["A", "A"], [1, 2], columns);
        x[0] = 9;
        panel.Values("x").Should().Equal(1, 2);
        Refusal(() => PanelData.FromArrays(["A"], [1], columns)).Column.Should().Be("x");
        Refusal(() => PanelData.FromArrays(["A", null], [1, 2], columns)).Message.Should().StartWith("Row 2: the row has no unit id");
        Refusal(() => PanelData.FromArrays<string, int>([], [], new Dictionary<string, double[]>())).Message.Should().Contain("no rows");
    }

    [Fact]
    public void Records_give_a_column_for_each_member()
    {
        PanelData panel = PanelData.FromRecords([new { Id = 7, Year = 2001, X = (decimal?)null, On = true }, new { Id = 7, Year = 2000, X = (decimal?)1.5m, On = false }], "id", "year");
        panel.Columns.Should().Equal("Id", "Year", "X", "On");
        panel.Values("x").Should().Equal(1.5, double.NaN);
        panel.Values("On").Should().Equal(0, 1);
        panel.Values("Year").Should().Equal(2000, 2001);
        PanelData.FromRecords([("A", 1, 2.5)], "Item1", "Item2").Values("Item3").Should().Equal(2.5);
    }

    [Fact]
    public void A_data_reader_is_read_with_its_nulls()
    {
        using var table = new DataTable { Columns = { { "id", typeof(string) }, { "t", typeof(DateTime) }, { "x", typeof(float) } } };
        table.Rows.Add("A  ", new DateTime(2000, 2, 1), DBNull.Value);
        table.Rows.Add("A", new DateTime(2000, 1, 1), 0.5f);
        using DataTableReader reader = table.CreateDataReader();
        PanelData panel = PanelData.FromDataReader(reader, "id", "t");
        panel.Periods.Should().Equal("2000-01-01", "2000-02-01");
        panel.Values("x").Should().Equal(0.5, double.NaN);
    }

    [Theory]
    [InlineData("id,x2000,x1999,area\nA,2,1,10\nB,4,3,20\n")]
    [InlineData("id;X_2000;area;X_1999\nA;2,0;10;1\nB;4;20;3\nSource\n")]
    [InlineData("Title\nid,area,1999,2000\nA,10,1,2\nB,20,3,4\n")]
    [InlineData("id,area,1999 [YR1999],2000 [YR2000]\nA,10,1,2\nB,20,3,4\n")]
    public void A_wide_table_becomes_long(string text)
    {
        PanelData panel = Read(text, new() { Wide = ["x"] });
        panel.Periods.Should().Equal("1999", "2000");
        panel.Values("x").Should().Equal(1, 2, 3, 4);
        panel.Values("area").Should().Equal(10, 10, 20, 20);
    }

    [Fact]
    public void Wide_variables_keep_to_their_own_columns()
    {
        const string Text = "id,pop90,pop91,pop1690,pop1691,z.91\nA,1,2,3,4,5\n";
        PanelData panel = Read(Text, new() { Wide = ["pop", "pop16", "z"] });
        panel.Values("pop").Should().Equal(1, 2);
        panel.Values("pop16").Should().Equal(3, 4);
        panel.Values("z").Should().Equal(double.NaN, 5);
        Refusal(() => Read(Text, new() { Wide = ["gdp"] })).Column.Should().Be("gdp");
        Refusal(() => Read("id,x1,x_1\nA,1,2\n", new() { Wide = ["x"] })).Message.Should().Contain("x1, x_1");
    }

    [Fact]
    public void Units_are_selected_and_dropped_by_id()
    {
        PanelData panel = Read(Holed);
        panel.SelectUnits(["D", "A"]).Values("y").Should().Equal(1, 2, 7, 8);
        panel.DropUnits(["B", "C"]).Units.Should().Equal("A", "D");
        panel.DropUnits(["B"]).DropUnits(["C"]).SourceUnits.Should().Equal(panel.Units);
        Refusal(() => panel.SelectUnits(["A", "Z"])).Unit.Should().Be("Z");
        Refusal(() => panel.DropUnits(panel.Units)).Message.Should().Contain("no unit");
    }

    [Fact]
    public void Balancing_reports_its_losses()
    {
        BalancedPanel balanced = Read(Holed).BalanceFor("log(y) ~ growth + C(t)");
        balanced.Panel.Units.Should().Equal("A", "D");
        balanced.Dropped.Should().Equal(new DroppedUnit("B", "2", null), new DroppedUnit("C", "2", "y"));
        balanced.ToString().Should().Be("Balancing dropped 2 of 4 units and 3 rows: B (no row in 2), C (no y in 2).");
        new Sample(balanced.Panel.SelectPeriods(2, 2)).Warnings.Should().Equal(balanced.ToString());
    }

    [Fact]
    public void Balancing_looks_at_the_columns_and_periods_that_it_is_given()
    {
        Read(Holed).Balance().Panel.Units.Should().Equal("D");
        Read(Holed).SelectPeriods(1, 1).Balance(["y"]).Dropped.Should().BeEmpty();
        Refusal(() => Read(Holed).DropUnits(["D"]).Balance()).Message.Should().Contain("drop them all");
    }
}
