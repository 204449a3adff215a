using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;
using SpatialPanel.IO;
using static SpatialPanel.Plots.Tests.Examples;

namespace SpatialPanel.Plots.Tests;

public class FigureTests
{
    private static readonly Dictionary<string, (Func<Figure> Draw, string[] Words)> Kinds = new()
    {
        ["coefficients"] = (() => Figures.Coefficients(Fe), ["Estimate", "Coefficient", "time_lag", "log(emp)"]),
        ["comparison"] = (() => Figures.Coefficients(new FitComparison(("FE", Fe), ("IFE", Ife))), ["FE", "IFE", "spatial_lag"]),
        ["mean group"] = (() => Figures.Coefficients(Stardl), ["spatial_lag", Price]),
        ["units"] = (() => Figures.UnitCoefficients(Stardl, "spatial_lag"), ["Unit", "AL", "WY"]),
        ["paths"] = (() => Figures.Paths(Tvc), ["Period", "1981", "spatial_lag"]),
        ["impacts"] = (() => Figures.Impacts(Fe.Impacts()), ["Short run", "Long run", "Indirect"]),
        ["impacts by horizon"] = (() => Figures.Impacts(Fe.Impacts(10), "log(emp)"), ["Periods since the change", "Long run"]),
        ["impacts by period"] = (() => Figures.Impacts(Tvc.Impacts()), ["Period", "1981"]),
        ["multipliers"] = (() => Figures.Multipliers(Stardl.DynamicMultipliers()), ["Mean group", "W:log(sales)"]),
        ["one unit's multipliers"] = (() => Figures.Multipliers(Stardl.DynamicMultipliers(), Price, "OH"), ["Dynamic multipliers of OH"]),
        ["heat map"] = (() => Figures.Connectedness(Stardl.Diffusion(Price, new() { Horizons = [2], Intervals = MultiplierIntervals.None }), 2), ["Step in", "Effect on", "AL"]),
        ["dependence"] = (() => Figures.DependenceInfluence(Stardl.Connectedness(Price, new() { Horizons = [2] })), ["External dependence", "Systemic influence"]),
        ["factors"] = (() => Figures.Factors(Ife), ["Factor 1", "1982"]),
        ["selection"] = (() => Figures.FactorSelection(Ife.Selection), ["Number of factors", "Criterion"]),
        ["score"] = (() => Figures.Score(Fe.Model.ScoreInterval(Short)), ["Time lag under the null", "Score statistic"]),
        ["moran"] = (() => Figures.Moran(PanelTests.Moran(Short["unemp"], W)), ["Standardised value", "Its spatial lag"]),
        ["map"] = (() => Figures.Map(Map, Short["unemp"].OfPeriod("1986"), "Unemployment"), ["Longitude", "Latitude", "Unemployment"]),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_figure_is_labelled_at_both_widths_and_the_same_on_every_run(string kind)
    {
        Figure figure = Kinds[kind].Draw();
        figure.Texts().Should().Contain(Kinds[kind].Words);
        figure.Texts(width: 360).Should().Contain(Kinds[kind].Words[0]);
        figure.ToSvg().Should().Be(figure.ToSvg()).And.NotContain("NaN");
    }

    [Fact]
    public void Points_stand_where_the_axis_says()
    {
        Figure figure = Figures.Coefficients(Fe, "time_lag", "log(emp)", "space_time_lag");
        double[] drawn = [.. figure.Elements("ellipse").Select(point => (double)point.Attribute("cx"))];
        double CentreOf(XElement text) => double.Parse(((string)text.Attribute("transform")).Split('(', ' ')[1], CultureInfo.InvariantCulture);
        (double Value, double At)[] ticks = [.. figure.Elements("text").Where(text => text.Value.Length < 6 && char.IsDigit(text.Value[^1]))
            .Select(text => (double.Parse(text.Value.Replace('−', '-'), CultureInfo.InvariantCulture), CentreOf(text)))];
        double Read(double x) => ticks[0].Value + ((x - ticks[0].At) * (ticks[^1].Value - ticks[0].Value) / (ticks[^1].At - ticks[0].At));
        drawn.Select(Read).Should().Equal(new[] { "time_lag", "log(emp)", "space_time_lag" }, (value, name) => Math.Abs(value - Fe.Coefficients[name].Estimate) < 1e-3);
    }

    [Fact]
    public void A_map_colours_the_right_unit_and_leaves_holes_open()
    {
        using var folder = new TemporaryFolder();
        UnitMap map = UnitMap.Read(folder.Write("map.geojson", """
            {"type":"FeatureCollection","features":[
            {"type":"Feature","properties":{"id":"core"},"geometry":{"type":"Polygon","coordinates":[[[1,1],[8,1],[8,8],[1,8],[1,1]]]}},
            {"type":"Feature","properties":{"id":"ring"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[1,1],[8,1],[8,8],[1,8],[1,1]]]}}]}
            """), "id");
        using SKBitmap picture = SKBitmap.Decode(Figures.Map(map, new Dictionary<string, double> { ["ring"] = 1, ["core"] = -1 }, "v").ToPng(400, 400));
        (picture.Width, picture.Height).Should().Be((800, 800));
        picture.GetPixel(400, 300).Should().Be(SKColor.Parse("#08386B"));
    }

    [Fact]
    public void The_sample_map_has_the_neighbours_of_the_sample_weights()
    {
        SpatialWeights drawn = Map.ToWeights();
        W.Units.Should().AllSatisfy(state => drawn.NeighborsOf(state).Keys.Should().BeEquivalentTo(W.NeighborsOf(state).Keys, state));
    }

    [Fact]
    public void The_heat_map_has_effects_in_rows_and_steps_in_columns()
    {
        StardlResult fit = SimulatedStardl(3);
        StardlDiffusion diffusion = fit.Diffusion(fit.Regressors[0]);
        (XElement[] texts, DiffusionMatrix matrix) = (Figures.Connectedness(diffusion, 1).Elements("text"), diffusion.Matrices[1]);
        float[] Place(int target, int source) =>
            [.. ((string)texts.Single(text => text.Value == matrix[matrix.Targets[target], matrix.Sources[source]].Estimate.ToString("G3", CultureInfo.InvariantCulture)).Attribute("transform"))
                .Split('(', ' ', ')')[1..3].Select(number => float.Parse(number, CultureInfo.InvariantCulture))];
        Place(0, 2)[0].Should().BeGreaterThan(Place(2, 0)[0]);
        Place(0, 2)[1].Should().BeLessThan(Place(2, 0)[1]);
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1e12, 0)]
    [InlineData(1, 1e9)]
    [InlineData(0, 5)]
    [InlineData(0, 0)]
    public void Ticks_stay_distinct_at_any_scale(double scale, double shift)
    {
        string[] labels = [.. new Drawing.Extent(shift - scale, shift + (2 * scale)).Padded().Ticks(5).Select(tick => tick.Label)];
        labels.Should().HaveCountGreaterThan(2).And.OnlyHaveUniqueItems();
        Figures.Map(Map, Map.Units.Select((unit, i) => KeyValuePair.Create(unit, shift + (scale * i))), "v").ToSvg().Should().NotContain("NaN");
    }

    [Fact]
    public void An_axis_is_cut_only_for_values_far_from_the_rest()
    {
        double[] even = [.. Enumerable.Range(0, 100).Select(i => (double)i)];
        Drawing.Extent.OfBulk(even).Should().BeNull();
        Drawing.Extent cut = Drawing.Extent.OfBulk([.. even, 1e6]).Value;
        (even.All(cut.Holds), cut.Holds(1e6)).Should().Be((true, false));
    }

    [Fact]
    public void Figures_do_not_depend_on_the_culture()
    {
        (CultureInfo before, string usual) = (CultureInfo.CurrentCulture, Figures.Paths(Tvc).ToSvg());
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, CultureInfo.CurrentCulture) = (",", comma);
        string other = Figures.Paths(Tvc).ToSvg();
        CultureInfo.CurrentCulture = before;
        other.Should().Be(usual);
    }

    [Fact]
    public void No_character_of_a_name_vanishes() =>
        Figures.Coefficients(Fe).WithTitle("Łódź\0Αθήνα\nКиїв \U0010FFFD \uFFFF\uD800").Texts()[0].Should().StartWith("Łódź Αθήνα Київ [U+10FFFD] [U+FFFF]");

    [Fact]
    public void Bad_requests_name_the_culprit()
    {
        (Action Request, string Culprit)[] cases =
        [
            (() => Figures.Coefficients(Fe, "nope"), "'nope'"),
            (() => Figures.Paths(Tvc, "nope"), "'nope'"),
            (() => Figures.Impacts(Fe.Impacts(), "nope"), "'nope'"),
            (() => Figures.Impacts(Tvc.Impacts(), period: "1900"), "1981"),
            (() => Figures.Multipliers(Stardl.DynamicMultipliers(), unit: "nope"), "'nope'"),
            (() => Figures.Factors(Stardl), "no factor"),
            (() => Figures.Moran(PanelTests.Moran(Fe.Residuals, W), "1900"), "'1900'"),
            (() => Figures.Map(Map, new Dictionary<string, double> { ["AK"] = 1 }, "v"), "AK"),
            (() => Figures.Map(Map, new Dictionary<string, double> { ["AL"] = double.NaN }, "v"), "nothing to map"),
            (() => Figures.Coefficients(Fe).Save("figure.pdf"), ".png or .svg"),
            (() => Figures.Coefficients(Fe).ToPng(width: 0), "width"),
            (() => Figures.Paths(Tvc).ToSvg(height: 120), "at least"),
        ];
        cases.Should().AllSatisfy(bad => bad.Request.Should().Throw<BadInputException>().WithMessage($"*{bad.Culprit}*"));
    }
}
