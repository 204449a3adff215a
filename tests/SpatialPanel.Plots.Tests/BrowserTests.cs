using SpatialPanel.IO;

namespace SpatialPanel.Plots.Tests;

public class BrowserTests
{
    private const string Column = "<img src=x onerror=hit=1>";
    private const string Unit = "</svg><script>hit=1</script>";

    [SkippableFact]
    public void Names_that_are_markup_show_as_text_and_the_page_fits_a_phone_without_a_request()
    {
        using Browser browser = Browser.Start();
        using var folder = new TemporaryFolder();
        (string page, string drawing) = Write(folder);
        foreach (int width in new[] { 1200, 375 })
        {
            browser.Open(page, width);
            ((string)browser.Evaluate("document.querySelector('main').innerText")).Should().ContainAll(Column, Unit);
            ((int)browser.Evaluate("document.documentElement.scrollWidth")).Should().BeLessThanOrEqualTo(width);
            ((double)browser.Evaluate("Math.min(...[...document.querySelectorAll('svg text')].map(t => t.getBoundingClientRect()).filter(r => r.width).map(r => Math.max(r.width, r.height)))")).Should().BeGreaterThan(9);
            ShouldShowNamesAsText(browser, [Column, Unit]);
        }

        browser.Open(drawing, 1200);
        ShouldShowNamesAsText(browser, [Unit]);
        IEnumerable<string> requests = browser.Events.Where(message => (string)message["method"] == "Network.requestWillBeSent").Select(message => (string)message["params"]["request"]["url"]);
        requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)).Distinct().Should().BeEquivalentTo(new Uri(page).AbsoluteUri, new Uri(drawing).AbsoluteUri);

        // A blocked script or request, or a malformed drawing, would be logged.
        browser.Events.Where(message => (string)message["method"] == "Log.entryAdded").Select(message => (string)message["params"]["entry"]["text"]).Should().BeEmpty();
    }

    private static void ShouldShowNamesAsText(Browser browser, string[] names)
    {
        ((string)browser.Evaluate("typeof hit + ' ' + document.querySelectorAll('script, img, parsererror').length")).Should().Be("undefined 0");
        browser.Evaluate("[...document.querySelectorAll('text')].map(t => t.textContent)").AsArray().Select(text => (string)text).Should().Contain(names);
    }

    private static (string Page, string Drawing) Write(TemporaryFolder folder)
    {
        string Renamed(string file, string from, string to) => File.ReadAllText(Files.Sample(file)).Replace(from, to, StringComparison.Ordinal);
        string csv = Renamed("munnell.csv", "\nAL,", $"\n{Unit},").Replace("unemp", Column, StringComparison.Ordinal);
        PanelData panel = PanelData.ReadCsv(folder.Write("panel.csv", csv), "state", "year");
        UnitMap map = UnitMap.Read(folder.Write("map.geojson", Renamed("us48.geojson", "\"AL\"", $"\"{Unit}\"")), "state");
        StardlResult fit = new StardlModel($"log(gsp) ~ `{Column}`") { SpatialLag = map.ToWeights().RowStandardize(), RegressorLags = 0, DurbinTerms = false }.Fit(panel);
        (string page, string drawing) = (Path.Combine(folder.Path, "report.html"), Path.Combine(folder.Path, "units.svg"));
        new HtmlReport(fit) { Map = map, Title = Unit, Command = Column, Figures = [Figures.Map(map, fit.UnitEffects, Column)] }.Save(page);
        Figures.UnitCoefficients(fit, "spatial_lag").Save(drawing);
        return (page, drawing);
    }
}
