// State output with common shocks that hit each state differently (Li, Miao and Yang 2024).
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/ife-dspd.fsx`.
#r "nuget: SpatialPanel, 0.1.0"

open SpatialPanel

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "munnell.csv", unit = "state", time = "year").SelectPeriods(1981, 1986)
let w = SpatialWeights.Read(data "us48.gal").RowStandardize()

// Without Factors, the fit chooses their number.
let fit =
    IfeDspdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", SpatialLag = w, SpaceTimeLag = w, Factors = 1).Fit panel

printfn $"{fit}\n\nThe largest loadings:"

for KeyValue(state, loading) in fit.Loadings[0] |> Seq.sortByDescending _.Value |> Seq.take 3 do
    printfn $"  {state} %.3f{loading}"
