using SpatialPanel.Data;
using SpatialPanel.Design;
using static SpatialPanel.Tests.Data.Tables;

namespace SpatialPanel.Tests.Data;

public class FormulaTests
{
    private const string Text = "id,t,y,x,z,g,h,odd name\nB,1,4,8,1,b,u,7\nB,2,5,16,2,c,v,7\nB,3,6,32,3,c,u,7\nA,1,1,1,4,a,v,9\nA,2,2,2,5,a,u,9\nA,3,3,4,6,b,v,9\n";

    [Theory]
    [InlineData("x", 4, 32)]
    [InlineData("X", 4, 32)]
    [InlineData("t", 3, 3)]
    [InlineData("`odd name`", 9, 7)]
    [InlineData("x:z", 24, 96)]
    [InlineData("I(x - z - 1)", -3, 28)]
    [InlineData("I(x / 2 / 2 + z * +2)", 13, 14)]
    [InlineData("I((x + z) * .5e1)", 50, 175)]
    [InlineData("I(-z^2)", -36, -9)]
    [InlineData("I(x * 2^3^2 * 2^-9)", 4, 32)]
    [InlineData("sqrt(x * x)", 4, 32)]
    [InlineData("exp(2 * log(z))", 36, 9)]
    [InlineData("lag(x)", 2, 16)]
    [InlineData("lag(x, 2)", 1, 8)]
    [InlineData("lag(x, 0)", 4, 32)]
    [InlineData("diff(x)", 2, 16)]
    [InlineData("diff(diff(x))", 1, 8)]
    [InlineData("lag(diff(x))", 1, 8)]
    public void A_term_has_its_value_in_the_last_period(string term, double forA, double forB)
    {
        Regressor regressor = Design($"y ~ {term}").Regressors.Single();
        regressor.Values.Row(0)[^1].Should().BeApproximately(forA, 1e-12);
        regressor.Values.Row(1)[^1].Should().BeApproximately(forB, 1e-12);
    }

    [Theory]
    [InlineData("y~log( x )+`odd name`+x : z", "log( x )|odd name|x:z")]
    [InlineData("y ~ 1", "")]
    [InlineData("y ~ C(g)", "C(g)[a]|C(g)[b]|C(g)[c]")]
    [InlineData("y ~ C(g) + 1", "C(g)[b]|C(g)[c]")]
    [InlineData("y ~ C(h) + C(g)", "C(h)[u]|C(h)[v]|C(g)[b]|C(g)[c]")]
    [InlineData("y ~ x:C(h)", "x:C(h)[u]|x:C(h)[v]")]
    [InlineData("y ~ x:C(h) + x", "x:C(h)[v]|x")]
    [InlineData("y ~ x:C(h) + x:C(g)", "x:C(h)[u]|x:C(h)[v]|x:C(g)[b]|x:C(g)[c]")]
    [InlineData("y ~ 1 + C(id):C(h)", "C(id)[A]:C(h)[v]|C(id)[B]:C(h)[u]|C(id)[B]:C(h)[v]")]
    [InlineData("y ~ 1 + C(id) + C(h) + C(id):C(h)", "C(id)[B]|C(h)[v]|C(id)[B]:C(h)[v]")]
    [InlineData("y ~ C(x)", "C(x)[1]|C(x)[2]|C(x)[4]|C(x)[8]|C(x)[16]|C(x)[32]")]
    [InlineData("y ~ 1 + C(t) + lag(x)", "C(t)[3]|lag(x)")]
    [InlineData("log(y / x) ~ log(x)", "log(x)")]
    public void Regressors_are_named_as_written(string formula, string names) => string.Join('|', Design(formula).Regressors.Select(regressor => regressor.Name)).Should().Be(names);

    [Fact]
    public void A_dummy_marks_its_level() => Design("y ~ 1 + x:C(g) + x").Regressors[1].Values.Data.Should().Equal(0, 0, 0, 0, 16, 32);

    [Fact]
    public void Period_dummies_are_in_order_of_time() =>
        Design("y ~ 1 + C(t)", "id,t,y\nA,Feb 2000,1\nA,Jan 2000,1\nA,Dec 1999,1\n").Regressors.Select(regressor => regressor.Name).Should().Equal("C(t)[Jan 2000]", "C(t)[Feb 2000]");

    [Theory]
    [InlineData("y ~ x", false, false)]
    [InlineData("y ~ x", true, true)]
    [InlineData("y ~ x + 1", false, true)]
    [InlineData("y ~ x - 1", true, false)]
    [InlineData("y ~ -1 + x", true, false)]
    [InlineData("y ~ 0 + x", true, false)]
    public void The_formula_overrides_an_implied_intercept(string formula, bool implied, bool has) => Design(formula, needs: new() { ImpliesIntercept = implied }).HasIntercept.Should().Be(has);

    [Theory]
    [InlineData("", "character 1")]
    [InlineData("y x", "expected '~'")]
    [InlineData("y ~", "expected a column")]
    [InlineData("y ~ x +", "expected a column")]
    [InlineData("y ~ x * z", "a:b")]
    [InlineData("y ~ x^2", "inside I()")]
    [InlineData("y ~ x - z", "only the intercept")]
    [InlineData("y ~ odd name", "backticks")]
    [InlineData("y ~ `x", "closing backtick")]
    [InlineData("y ~ ln(x)", "'ln' is not a function")]
    [InlineData("y ~ log(x, 10)", "expected ')'")]
    [InlineData("y ~ lag(x, -1)", "whole number")]
    [InlineData("y ~ lag(x, 1.5)", "whole number")]
    [InlineData("y ~ log(C(g))", "cannot stand inside")]
    [InlineData("C(g) ~ x", "several dummies")]
    [InlineData("y ~ q", "no column 'q'. Its columns are id, t, y")]
    [InlineData("y ~ x + x", "occurs twice")]
    [InlineData("y ~ g", "line 2: column 'g' holds \"b\", not a number, for unit B in period 1")]
    [InlineData("y ~ log(z - 2)", "line 2: log(z - 2) is not a finite number for unit B in period 1")]
    [InlineData("y ~ W(x)", "needs a weights matrix")]
    [InlineData("y ~ lag(x, 3)", "Too few periods")]
    [InlineData("y ~ 1 + C(x * 0)", "single level")]
    [InlineData("y ~ C(x):C(z):C(x+1):C(z+1):C(x+2)", "more than 2,000")]
    [InlineData("y ~ lag(y)", "not exogenous")]
    [InlineData("y ~ diff(y)", "not exogenous")]
    [InlineData("y ~ x:Y", "not exogenous")]
    [InlineData("log(y) ~ lag(y)", "not exogenous")]
    [InlineData("log(y / x) ~ lag(log(y/x))", "not exogenous")]
    public void A_fault_is_named(string formula, string words) => Refusal(() => Design(formula)).Message.Should().Contain(words);

    [Fact]
    public void Length_and_nesting_are_limited()
    {
        foreach (string opening in new[] { "(", "-", "log(", "x^", "x+" })
        {
            Refusal(() => FormulaParser.Parse($"y ~ I({string.Concat(Enumerable.Repeat(opening, 20_000))}")).Message.Should().Contain("nest more than 64");
        }

        Refusal(() => FormulaParser.Parse(new string('y', 100_001))).Message.Should().Contain("limit is 100,000");
    }

    [Fact]
    public void Deep_differences_take_no_time()
    {
        string term = string.Concat(Enumerable.Repeat("diff(", 50)) + "x" + new string(')', 50);
        string text = "id,t,y,x\n" + string.Concat(Enumerable.Range(0, 51).Select(t => $"A,{t},0,{1L << t}\n"));
        Design($"y ~ {term}", text).Regressors[0].Values.Data.Should().Equal(1);
    }

    [Fact]
    public void Only_the_cells_that_the_model_reads_must_be_there()
    {
        const string Holed = "id,t,y,x,unused\nA,1,1,NA,\nA,2,2,5,oops\nA,3,3,6,\n";
        PanelDesign design = Design("y ~ x", Holed, new() { ResponseLags = 1 });
        design.Response.Data.Should().Equal(1, 2, 3);
        design.Regressors[0].Values.Data.Should().Equal(0, 5, 6);
        BadInputException error = Refusal(() => Design("y ~ x", Holed));
        (error.Line, error.Column, error.Unit, error.Period).Should().Be((2, "x", "A", "1"));
    }

    [Fact]
    public void Lags_in_the_formula_and_in_the_model_add_up()
    {
        PanelDesign design = Design("y ~ lag(x)", needs: new() { ResponseLags = 1, RegressorLags = 1 });
        design.Periods.Should().Equal("2", "3");
        design.Response.Data.Should().Equal(2, 3, 5, 6);
        design.Regressors[0].Values.Data.Should().Equal(1, 2, 8, 16);
    }

    [Theory]
    [InlineData("id,t,y\nA,1,1\nA,2,1\nB,2,1\n", "no row for unit B in period 1")]
    [InlineData("id,t,y\nA,1,1\nA,2,1\nA,4,1\n", "gap in time between periods 2 and 4")]
    [InlineData("id,t,y\nA,1,-Inf\n", "infinite")]
    public void A_hole_is_an_error_even_without_lags(string text, string words) => Refusal(() => Design("y ~ 1", text)).Message.Should().Contain(words);

    [Fact]
    public void A_Durbin_term_is_W_times_its_operand()
    {
        (PanelData panel, SpatialWeights w) = (Files.Munnell(), Files.Us48());
        var sample = new Sample(panel, new WeightsRole("Durbin", w));
        var design = new PanelDesign(sample, FormulaParser.Parse("gsp ~ W(log(emp)) + lag(W(`unemp`)) + W(`pc`)"), new() { Durbin = w });
        design.Regressors.Select(regressor => regressor.Name).Should().Equal("W:log(emp)", "lag(W(`unemp`))", "W:pc");
        var expected = w.ToMatrix() * MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfEnumerable(w.Units.Select(unit => Math.Log(panel["emp"][unit, "1980"])));
        PanelValues found = sample.ByUnitAndPeriod(design.Regressors[0].Values, design.Periods);
        w.Units.Select(unit => found[unit, "1980"]).Should().Equal(expected, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    // Without weights, the rows of a block are the units in order of id.
    internal static PanelDesign Design(string formula, string text = Text, DesignNeeds needs = null) => new(new Sample(Read(text)), FormulaParser.Parse(formula), needs ?? new());
}
