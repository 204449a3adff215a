# A new C# project fits a real panel with the packed library, and writes a report.
dotnet new console --name Study --output . --no-restore
echo "<configuration><packageSources><add key=\"spatialpanel\" value=\"$CLONE/artifacts/packages\" /></packageSources></configuration>" >nuget.config
dotnet add package SpatialPanel.Plots --version "$RELEASE"
cp "$CLONE"/samples/data/{munnell.csv,us48.geojson} .
cat >Program.cs <<'END'
using SpatialPanel;
using SpatialPanel.IO;
using SpatialPanel.Plots;

var panel = PanelData.ReadCsv("munnell.csv", unit: "state", time: "year").SelectPeriods(1981, 1986);
var map = UnitMap.Read("us48.geojson", idField: "state");
var fit = new FeSdpdModel("log(gsp) ~ log(emp) + unemp") { SpatialLag = map.ToWeights().RowStandardize() }.Fit(panel);
Console.WriteLine(fit.Summary());
fit.SaveReport("report.html", map);
END
dotnet run --no-restore | tee output
grep '^spatial_lag ' output
grep -q '<svg' report.html
