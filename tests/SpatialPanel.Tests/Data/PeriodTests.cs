using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class PeriodTests
{
    public static TheoryData<string> Runs =>
    [
        "8|9|10|11", "-2|-1|0|1", "1960|1970|1980|1990", "98|99|00|01", "08|09|10|11", "t8|t9|t10|t11", "Wave 8|Wave 9|Wave 10|Wave 11", "FY98|FY99|FY00|FY01",
        "1998/99|1999/00|2000/01|2001/02", "2000-01|2001-02|2002-03|2003-04", "1990-1994|1995-1999|2000-2004|2005-2009",
        "1999Q3|1999Q4|2000Q1|2000Q2", "Q3 1999|Q4 1999|Q1 2000|Q2 2000", "3Q99|4Q99|1Q00|2Q00", "1999-q3|1999-q4|2000-q1|2000-q2", "19993|19994|20001|20002",
        "1999.5|1999.75|2000|2000.25", "1999.3|1999.4|2000.1|2000.2", "1999:3|1999:4|2000:1|2000:2", "1999h1|1999h2|2000h1|2000h2",
        "1999m11|1999m12|2000m1|2000m2", "1999-11|1999-12|2000-01|2000-02", "199911|199912|200001|200002", "11/1999|12/1999|1/2000|2/2000", "1999.09|1999.10|1999.11|1999.12",
        "1999.09|1999.1|1999.11|1999.12", "1999.833|1999.917|2000|2000.083", "Nov 1999|Dec 1999|Jan 2000|Feb 2000", "Nov-99|Dec-99|Jan-00|Feb-00", "1999 November|1999 December|2000 January|2000 February",
        "January|February|March|April", "Okt 1999|Nov 1999|Dez 1999|Jän 2000", "mai 2000|juin 2000|juil. 2000|août 2000",
        "1999w51|1999w52|2000w1|2000w2", "2020-W52|2020-W53|2021-W01|2021-W02",
        "1999-12-31|2000-01-31|2000-02-29|2000-03-31", "1999-01-01|2000-01-01|2001-01-01|2002-01-01", "1999-12-30|1999-12-31|2000-01-01|2000-01-02", "19991230|19991231|20000101|20000102",
        "43831|43862|43891|43922", "43830|44196|44561|44926", "2021-01-29|2021-02-26|2021-03-31|2021-04-30", "31.12.1999|31.03.2000|30.06.2000|30.09.2000", "12/18/99|12/25/99|1/1/00|1/8/00", "1/1/1999|1/1/2000|1/1/2001|1/1/2002",
        "01nov1999|01dec1999|01jan2000|01feb2000", "Nov 1, 1999|Dec 1, 1999|Jan 1, 2000|Feb 1, 2000",
        "2000-01-01T22:00:00Z|2000-01-01T23:00:00Z|2000-01-02T00:00:00Z|2000-01-02T01:00:00Z", "1/13/2000 11:00 AM|1/13/2000 12:00 PM|1/13/2000 1:00 PM|1/13/2000 2:00 PM",
    ];

    [Theory]
    [MemberData(nameof(Runs))]
    public void Periods_are_ordered_in_time_and_a_gap_is_found(string run)
    {
        string[] labels = run.Split('|');
        PanelData whole = Of([labels[2], labels[0], labels[3], labels[1]]);
        whole.Periods.Should().Equal(labels);
        whole.Values("x").Should().Equal(1, 3, 0, 2);
        whole.Axis.RequireNoGap();

        PanelData holed = Of([labels[0], labels[1], labels[3]]);
        holed.Invoking(panel => panel.Axis.RequireNoGap()).Should().Throw<BadInputException>().WithMessage($"*between periods {labels[1]} and {labels[3]}*--consecutive*");
        holed.WithConsecutivePeriods().Axis.RequireNoGap();
        holed.SelectPeriods(labels[0], labels[1]).Axis.RequireNoGap();
    }

    [Fact]
    public void Ambiguous_dates_are_refused_until_their_order_is_given()
    {
        string[] labels = ["01/02/2020", "02/01/2020", "03/01/2020"];
        Refusal(() => Of(labels)).Message.Should().Contain("1 February 2020 or 2 January 2020").And.Contain("--date-order");
        Of(labels, DateOrder.MonthFirst).Periods.Should().Equal(labels);
        Of(labels, DateOrder.DayFirst).Periods.Should().Equal("02/01/2020", "03/01/2020", "01/02/2020");
        Refusal(() => Of(["01/02/2020", "13/02/2020"], DateOrder.MonthFirst)).Period.Should().Be("13/02/2020");
    }

    [Theory]
    [InlineData("1990|1991|1992Q1", "1992Q1")]
    [InlineData("year|1991|1992", "year")]
    [InlineData("1990Q4|1990Q5", "1990Q5")]
    [InlineData("2021-02-28|2021-02-29", "2021-02-29")]
    [InlineData("Nov|Dec|Jan", "Nov")]
    [InlineData("Jul|Aug|Sep|Oct|Nov|Dec|Jan|Feb|Mar|Apr|May|Jun", "Jul")]
    [InlineData("before|after", "before")]
    [InlineData("Jan 1990|Foo 1990", "Foo 1990")]
    [InlineData("1|99999999999999999999", "99999999999999999999")]
    public void A_period_that_has_no_place_in_time_is_named(string labels, string odd) => Refusal(() => Of(labels.Split('|'))).Period.Should().Be(odd);

    [Fact]
    public void Two_spellings_of_a_period_are_one_period()
    {
        Of(["1990.0", "1991.0"]).Periods.Should().Equal("1990", "1991");
        Refusal(() => Of(["1990Q1", "1990 q1"])).Message.Should().Contain("already has a row");
    }

    [Fact]
    public void A_year_selects_all_its_periods()
    {
        PanelData panel = Of(["1989Q4", "1990Q1", "1990Q2", "1991Q1", "1991Q2", "1992Q1"]);
        panel.SelectPeriods(1990, 1991).Values("x").Should().Equal(1, 2, 3, 4);
        panel.SelectPeriods("1990q2", "1991q1").Periods.Should().Equal("1990Q2", "1991Q1");
        Refusal(() => panel.SelectPeriods(1991, 1990)).Message.Should().Contain("earlier one first");
        Refusal(() => panel.SelectPeriods(1990, 1993)).Message.Should().Contain("run from 1989Q4 to 1992Q1");
    }

    private static PanelData Of(string[] labels, DateOrder order = DateOrder.Auto) => PanelData.FromArrays(
        [.. labels.Select(_ => "A")], labels, new Dictionary<string, double[]> { ["x"] = [.. labels.Select((_, at) => (double)at)] }, options: new() { DateOrder = order });
}
