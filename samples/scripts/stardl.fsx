// Cigarette demand with an equation for each state (Shin and Thornton 2019).
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/stardl.fsx`.
#r "nuget: SpatialPanel, 0.1.0"

open SpatialPanel

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "cigarettes.csv", unit = "state", time = "year")
let w = SpatialWeights.Read(data "us46.gal").RowStandardize()

let price = "log(price/cpi)"
let fit = StardlModel($"log(sales) ~ {price} + log(ndi/cpi)", SpatialLag = w, RegressorLags = 0, DurbinTerms = false).Fit panel
printfn $"{fit}\n"

let multipliers = fit.DynamicMultipliers(MultiplierOptions(Horizons = [ 0; 1; 5; 10 ]))
let elasticity = multipliers.MeanGroup price

for years in elasticity.Horizons do
    printfn $"Mean price elasticity after %2d{years} years: %.3f{elasticity[years].Estimate}"

multipliers.Warnings |> Seq.iter (printfn "Warning: %s")
