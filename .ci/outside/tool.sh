# The tool installs, fits a real panel from a map, and writes a report.
dotnet tool install SpatialPanel.Cli --version "$RELEASE" --source "$CLONE/artifacts/packages" --tool-path tool
export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(type -P dotnet)")")}
tool/spatialpanel fe-sdpd --data "$CLONE/samples/data/munnell.csv" --unit state --time year --periods 1981:1986 \
  --formula "log(gsp) ~ log(emp) + unemp" --spatial-lag "$CLONE/samples/data/us48.geojson" --id state --report report.html | tee output
grep '^spatial_lag ' output
grep -q '<title>Unit effects' report.html
