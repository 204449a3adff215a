using System.Globalization;
using SpatialPanel;

// State output in 1981-86, with common shocks to which each state responds in its own way.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
PanelData panel = PanelData.ReadCsv(Path.Combine(AppContext.BaseDirectory, "munnell.csv"), unit: "state", time: "year").SelectPeriods(1981, 1986);
SpatialWeights w = SpatialWeights.Read(Path.Combine(AppContext.BaseDirectory, "us48.gal")).RowStandardize();
var model = new IfeDspdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialLag = w, SpaceTimeLag = w };

// Without a number of factors the fit chooses one, and shows every candidate.
IfeDspdResult fit = model.Fit(panel);
Console.WriteLine(fit.Summary());

if (fit.Loadings.Count > 0)
{
    Console.WriteLine($"The largest loadings on the first factor: {string.Join(", ", fit.Loadings[0].OrderByDescending(state => state.Value).Take(3).Select(state => state.Key))}\n");
}

// The time lag depends on how the common shocks are modelled far more than its standard error suggests.
Console.WriteLine("The time lag with one factor:");
foreach (Effects effects in new[] { Effects.None, Effects.Unit, Effects.Time, Effects.TwoWay })
{
    try
    {
        Coefficient timeLag = (model with { Factors = 1, Effects = effects }).Fit(panel).Coefficients["time_lag"];
        Console.WriteLine($"  {effects,-8}{timeLag.Estimate:F3} ({timeLag.StdError:F3})");
    }
    catch (NoSolutionException)
    {
        Console.WriteLine($"  {effects,-8}no stable root");
    }
}
