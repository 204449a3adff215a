# A new F# script fits a real panel with the packed library, and F# Interactive shows the fit as its summary alone.
cat >study.fsx <<END
#i "nuget: $CLONE/artifacts/packages"
#r "nuget: SpatialPanel, $RELEASE"
open SpatialPanel
let panel = PanelData.ReadCsv("$CLONE/samples/data/munnell.csv", "state", "year").SelectPeriods(1981, 1986)
let w = SpatialWeights.Read("$CLONE/samples/data/us48.gal").RowStandardize()
let fit = FeSdpdModel("log(gsp) ~ log(emp) + unemp", SpatialLag = w).Fit panel
END
echo '#quit;;' | dotnet fsi --use:study.fsx | tee output
grep '^spatial_lag ' output
if grep -E 'Coefficients =|(error|warning) FS' output; then exit 1; fi
