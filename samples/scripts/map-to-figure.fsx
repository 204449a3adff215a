// From a CSV file and a map to a table, figures and a report, which are written to the current folder.
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/map-to-figure.fsx`.
#r "nuget: SpatialPanel.Plots, 0.1.0"

open SpatialPanel
open SpatialPanel.IO
open SpatialPanel.Plots

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "munnell.csv", unit = "state", time = "year").SelectPeriods(1981, 1986)
let map = UnitMap.Read(data "us48.geojson", idField = "state")
let w = map.ToWeights().RowStandardize()

let fit = FeSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", SpatialLag = w, SpaceTimeLag = w).Fit panel
printfn $"{fit}"

Figures.Impacts(fit.Impacts(horizons = 10)).Save "impacts.png"
Figures.Map(map, panel["unemp"].OfPeriod "1986", "Unemployment in 1986 (%)").Save "unemployment.svg"
fit.SaveReport("report.html", map)
