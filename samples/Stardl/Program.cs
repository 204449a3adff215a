using System.Globalization;
using SpatialPanel;
using SpatialPanel.Simulation;

// Cigarette demand in 46 states. Thirty years are few for an equation for each state, so the model is small, and its warnings matter.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
const string Price = "log(price/cpi)";
PanelData panel = PanelData.ReadCsv(Path.Combine(AppContext.BaseDirectory, "cigarettes.csv"), unit: "state", time: "year");
SpatialWeights w = SpatialWeights.Read(Path.Combine(AppContext.BaseDirectory, "us46.gal")).RowStandardize();
var model = new StardlModel($"log(sales) ~ {Price} + log(ndi/cpi)") { SpatialLag = w, TimeLags = 1, RegressorLags = 0, DurbinTerms = false };

StardlResult fit = model.Fit(panel);
Console.WriteLine(fit.Summary());

var horizons = new MultiplierOptions { Horizons = [0, 1, 2, 5, 10] };
StardlMultipliers multipliers = fit.DynamicMultipliers(horizons);
ByHorizon<MeanGroupEstimate> elasticity = multipliers.MeanGroup(Price);
Console.WriteLine("\nThe mean price elasticity of a state whose neighbours' sales stay as they are:");
foreach (int years in elasticity.Horizons)
{
    Console.WriteLine($"  after {years,2} years  {elasticity[years].Estimate,7:F3} ({elasticity[years].DispersionStdError:F3})");
}

Console.WriteLine(elasticity.LongRun is { } limit ? $"  in the long run {limit.Estimate,7:F3} ({limit.DispersionStdError:F3}), median {limit.Median:F3}" : "  in the long run: withheld");

StardlConnectedness network = fit.Connectedness(Price, horizons);
Console.WriteLine("\nThe states whose prices move others most, next to how much others move them, after five years:");
foreach ((string state, UnitConnectedness role) in network.Tables[5].Units.OrderByDescending(unit => unit.Value.AbsoluteInfluence?.Estimate).Take(5))
{
    Console.WriteLine($"  {state}  influence {role.AbsoluteInfluence?.Estimate:F2}  dependence {role.AbsoluteDependence?.Estimate:F2}  spill-out {role.SpillOut.Estimate,6:F2} ({role.SpillOut.StdError:F2})");
}

foreach (string warning in multipliers.Warnings.Concat(network.Warnings))
{
    Console.WriteLine($"Warning: {warning}");
}

// The kind of panel that the model is made for.
SimulatedPanel simulated = new StardlSimulator { Units = 25, Periods = 1000 }.Simulate(seed: 1);
var recovered = (StardlResult)simulated.Model.Fit(simulated.Data);
Console.WriteLine("\nA simulated panel of 25 units and 1,000 periods:\n                  true mean  mean group  intervals that hold the truth");
foreach (string term in recovered.MeanGroup.Keys.Where(term => term != "intercept"))
{
    Coefficient[] own = [.. recovered.ByUnit(term).Values];
    int covered = own.Count(c => c.Lower <= simulated.Truth[c.Name] && simulated.Truth[c.Name] <= c.Upper);
    Console.WriteLine($"  {term,-16}{own.Average(c => simulated.Truth[c.Name]),9:F3}{recovered.MeanGroup[term].Estimate,12:F3}  {covered} of {own.Length}");
}
