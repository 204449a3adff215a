// Did the coefficients of state output change in the early 1970s? (Xu 2020)
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/tvc-spd.fsx`.
#r "nuget: SpatialPanel, 0.1.0"

open SpatialPanel

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "munnell.csv", unit = "state", time = "year").SelectPeriods(1970, 1975)
let w = SpatialWeights.Read(data "us48.gal").RowStandardize()

let model = TvcSpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", SpatialLag = w, Effects = Effects.TwoWay)
printfn $"{model.TestHomogeneity panel}\n"

let fit = model.Fit panel
printfn $"{fit}\n\nThe elasticity of employment:"

for KeyValue(year, slope) in fit.ByPeriod "log(emp)" do
    match Option.ofNullable slope.StdError with
    | Some error -> printfn $"  {year} %.3f{slope.Estimate} (%.3f{error})"
    | None -> printfn $"  {year} %.3f{slope.Estimate}"
