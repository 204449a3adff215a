// State output in a short dynamic panel with spatial errors (Su and Yang 2015).
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/error-sdpd.fsx`.
#r "nuget: SpatialPanel, 0.1.0"

open SpatialPanel

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "munnell.csv", unit = "state", time = "year").SelectPeriods(1981, 1986)
let w = SpatialWeights.Read(data "us48.gal").RowStandardize()

let fitWith effects =
    SpatialErrorSdpdModel("log(gsp) ~ log(emp) + unemp", SpatialError = w, Effects = effects).Fit panel

for effects in [ Effects.Random; Effects.Unit ] do
    try
        printfn $"{fitWith effects}\n"
    with :? NoSolutionException as failure ->
        printfn $"{effects} effects: {failure.Message}\n"
