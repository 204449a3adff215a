using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;

namespace SpatialPanel.Tests.AfterFit;

public class FormatTests
{
    private const string Awkward = @"[a]_b|c&d%e$f#g{h}~i^j\k<l>*""m"",λ--";

    private static GivenFit Fit(string name = "x", string warning = null) =>
        new GivenModel("y ~ 1", new() { [name] = -1.0 / 3, ["time_lag"] = 0.018 }) { Warning = warning }.Fit(Literal.Noise(5, 3));

    [Fact]
    public void Markdown_keeps_names_as_text() => Fit(Awkward, "1. <b>\nx").Render(ReportFormat.Markdown).Should()
        .Contain(@"| \[a\]\_b\|c\&d%e\$f\#g{h}\~i^j\\k\<l\>\*""m"",λ-- | -0.3333 | 0.0100 |")
        .And.Contain("| time_lag |")
        .And.EndWith(@"**Warning:** 1. \<b\> x");

    [Fact]
    public void Latex_keeps_names_as_text() => Fit(Awkward).Render(ReportFormat.Latex).Should()
        .Contain(@"{[}a]\_b\textbar{}c\&d\%e\$f\#g\{h\}\textasciitilde{}i\textasciicircum{}j\textbackslash{}k\textless{}l\textgreater{}*\texttt{""}m\texttt{""},$\lambda$-{}- & $-$0.3333 & ");

    [Theory]
    [InlineData(Awkward, Awkward)]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+x", "'+x")]
    [InlineData("-x", "'-x")]
    [InlineData(" @x", "' @x")]
    [InlineData("a\nb", "a\nb")]
    public void Csv_is_rectangular_at_full_precision_and_holds_no_formula(string name, string written)
    {
        FitResult fit = Fit(name, name);
        string[][] rows = Read(Reportable.RenderAll([fit, new TestTable("Tests", fit.Wald("time_lag = 0"))], ReportFormat.Csv));
        rows.Should().OnlyContain(row => row.Length == rows[0].Length);
        rows[0][..4].Should().Equal("section", "name", "Estimate", "Std. error");
        rows[1][1..3].Should().Equal(written, "-0.3333333333333333");
        rows[^1][^1].Should().Be(written);
    }

    [Fact]
    public void Fits_stand_side_by_side_with_stars_errors_and_their_warnings()
    {
        var table = new FitComparison(("A", Fit("x")), ("B", Fit("z", "Take care.")));
        table.Render(ReportFormat.Markdown).Should()
            .Contain(@"| x | -0.3333\*\*\* |  |" + "\n|  | (0.0100) |  |")
            .And.Contain(@"| time_lag | 0.0180\* | 0.0180\* |")
            .And.EndWith("B: Take care.");
        Read(table.Render(ReportFormat.Csv))[2][1..4].Should().Equal("x (std. error)", "0.01", "");
        JsonNode.Parse(table.Render(ReportFormat.Json))["fits"].AsArray().Select(fit => (string)fit["label"]).Should().Equal("A", "B");
        FluentActions.Invoking(() => new FitComparison(("A", Fit()), ("A", Fit()))).Should().Throw<BadInputException>();
    }

    [Fact]
    public void A_long_latex_table_is_cut_into_pages()
    {
        string latex = new PanelTable(("y", Literal.Noise(30, 3)["y"])).Render(ReportFormat.Latex);
        latex.Split(@"\begin{tabular}").Should().HaveCount(4);
        latex.Split(@"\\").Should().HaveCount(90 + 3 + 1);
    }

    private static string[][] Read(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return [.. rows];
    }
}
