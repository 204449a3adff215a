using System.Xml.Linq;
using SpatialPanel.IO;
using SpatialPanel.Simulation;

namespace SpatialPanel.Plots.Tests;

/// <summary>Fits that several tests draw, each made once.</summary>
internal static class Examples
{
    public const string Production = "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp";
    public const string Price = "log(price/cpi)";

    public static PanelData Short { get; } = Files.Munnell().SelectPeriods(1981, 1986);

    public static SpatialWeights W { get; } = Files.Us48();

    public static UnitMap Map { get; } = UnitMap.Read(Files.Sample("us48.geojson"), "state");

    public static FeSdpdResult Fe { get; } = new FeSdpdModel(Production) { SpatialLag = W, SpaceTimeLag = W }.Fit(Short);

    public static TvcSpdResult Tvc { get; } = new TvcSpdModel(Production) { SpatialLag = W }.Fit(Short);

    public static IfeDspdResult Ife { get; } = new IfeDspdModel(Production) { SpatialLag = W, SpaceTimeLag = W, MostFactors = 2 }.Fit(Short);

    public static StardlResult Stardl { get; } = new StardlModel($"log(sales) ~ {Price} + log(ndi/cpi)") { SpatialLag = Files.Us46(), RegressorLags = 0, DurbinTerms = false }.Fit(Files.Cigarettes());

    public static StardlResult SimulatedStardl(int units)
    {
        SimulatedPanel panel = new StardlSimulator { Units = units, Periods = 100 }.Simulate(seed: 1);
        return (StardlResult)panel.Model.Fit(panel.Data);
    }

    /// <summary>Every piece of text in the drawing.</summary>
    public static string[] Texts(this Figure figure, int width = 760) => [.. figure.Elements("text", width).Select(text => text.Value)];

    public static XElement[] Elements(this Figure figure, string name, int width = 760) => [.. XElement.Parse(figure.ToSvg(width)).Descendants().Where(element => element.Name.LocalName == name)];
}
