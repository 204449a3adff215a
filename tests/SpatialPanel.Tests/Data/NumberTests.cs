using System.Globalization;
using SpatialPanel.Data;
using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class NumberTests
{
    [Fact]
    public void Every_number_is_rounded_as_the_runtime_rounds_it()
    {
        var random = new Random(3);
        string[] texts = [.. Enumerable.Range(0, 50_000).Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 18))).ToString($"{"GFE"[random.Next(3)]}{random.Next(1, 20)}", CultureInfo.InvariantCulture))];
        texts.Where(text => NumberText.Parse(text, out double value) == Spelling.Text || value != double.Parse(text, CultureInfo.InvariantCulture)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("1,23,4")]
    [InlineData("12 34")]
    [InlineData("1e")]
    [InlineData("12%")]
    [InlineData("2²")]
    [InlineData("0x10")]
    [InlineData("1-2")]
    [InlineData("--1")]
    [InlineData("1.234,5.6")]
    public void What_only_looks_like_a_number_is_text(string text) => NumberText.Parse(text, out _).Should().Be(Spelling.Text);

    [Theory]
    [InlineData("1.234;2,5", 1234)]
    [InlineData("1.234;2.5", 1.234)]
    [InlineData("1,234;2,5", 1.234)]
    [InlineData("1,234;1,000,000", 1234)]
    [InlineData("-1,001;0.500", -1001)]
    [InlineData("12,34,567.5;1", 1234567.5)]
    [InlineData("1.234.567;2.5", 1234567)]
    public void Other_numbers_settle_the_decimal_mark(string fields, double x) => Read($"id;t;x;z\nA;1;{fields}\n").Values("x").Should().Equal(x);

    [Theory]
    [InlineData("id;t;x;z\nA;1;1.234;7\n", 1.234, 1234)]
    [InlineData("id,t,x,z\nA,1,\"1,234\",7\n", 1234, 1.234)]
    public void A_number_that_nothing_settles_is_refused_on_use(string text, double withPoint, double withComma)
    {
        Read(text).Values("z").Should().Equal(7);
        BadInputException error = Refusal(() => Read(text)["x"]);
        (error.Line, error.Column).Should().Be((2, "x"));
        error.Message.Should().Contain("--decimal");
        Read(text, new() { DecimalMark = '.' }).Values("x").Should().Equal(withPoint);
        Read(text, new() { DecimalMark = ',' }).Values("x").Should().Equal(withComma);
    }

    [Fact]
    public void A_mark_that_is_taken_from_another_column_is_noted() => Read("id;t;x;z\nA;1;1.234;2,5\n").Notes.Should().ContainSingle().Which.Should().Contain("mark of x was taken to be ','");

    [Fact]
    public void A_lone_point_between_commas_is_a_decimal_point() => Read("id,t,x\nA,1,1.234\n").Values("x").Should().Equal(1.234);

    [Fact]
    public void A_number_with_the_wrong_mark_is_not_read_as_one() => Read("id;t;x\nA;1;1,5\nA;2;2,5\nA;3;3.5\n").Column("x").Texts.Should().Equal(null, null, "3.5");

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData(".")]
    [InlineData(".b")]
    [InlineData("..")]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("n/a")]
    public void Missing_values_are_recognised(string spelling) => Read($"id,t,x\nA,1,{spelling}\nA,2,{spelling}\nA,3,5\n").Column("x").IsMissing(0).Should().BeTrue();

    [Fact]
    public void In_a_column_of_text_NA_is_a_category() => Read("id,t,region\nA,1,NA\nB,1,EU\nC,1,\n").Column("region").Texts.Should().Equal("NA", "EU", null);

    [Fact]
    public void Truth_values_are_one_and_zero() => Read("id,t,x\nA,1,TRUE\nA,2,FALSE\nA,3,NA\n").Values("x").Should().Equal(1, 0, double.NaN);

    [Fact]
    public void The_caller_can_add_missing_values()
    {
        PanelColumn x = Read("id,t,x\n-999,1,-999.0\n-999,2,(D)\n-999,3,3\n", new() { MissingValues = ["-999", "(D)"] }).Column("x");
        x.Numbers.Should().Equal(double.NaN, double.NaN, 3);
        x.Texts.Should().BeNull();
    }
}
