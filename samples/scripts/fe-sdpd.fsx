// State output in a short dynamic panel with fixed effects (Li and Yang 2020).
// Run `dotnet pack` once, then `dotnet fsi samples/scripts/fe-sdpd.fsx`.
#r "nuget: SpatialPanel, 0.1.0"

open SpatialPanel

let data name = $"{__SOURCE_DIRECTORY__}/../data/{name}"
let panel = PanelData.ReadCsv(data "munnell.csv", unit = "state", time = "year").SelectPeriods(1981, 1986)
let w = SpatialWeights.Read(data "us48.gal").RowStandardize()

let fitBy estimator =
    FeSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp", SpatialLag = w, SpaceTimeLag = w, Estimator = estimator).Fit panel

let fit = fitBy FeSdpdEstimator.Robust
printfn $"{fit}\n"

// QML is biased in a panel this short.
let comparison = FitComparison(dict<string, FitResult> [ "Robust", fit; "QML", fitBy FeSdpdEstimator.Qml ])
printfn $"{comparison}\n"

let employment = fit.Impacts().ShortRun "log(emp)"
printfn $"Short-run impact of employment: direct %.3f{employment.Direct.Estimate}, indirect %.3f{employment.Indirect.Estimate}"
