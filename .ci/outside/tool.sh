# The tool installs, fits a real panel from a map, and writes a report. The native drawing library must not write to standard error.
dotnet tool install SpatialPanel.Cli --version "$RELEASE" --source "$CLONE/artifacts/packages" --tool-path tool
export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(type -P dotnet)")")}
tool/spatialpanel fe-sdpd --data "$CLONE/samples/data/munnell.csv" --unit state --time year --periods 1981:1986 \
  --formula "log(gsp) ~ log(emp) + unemp" --spatial-lag "$CLONE/samples/data/us48.geojson" --id state --report report.html >output 2>errors || echo "exit status $?" >>errors
cat output errors
test ! -s errors
grep '^spatial_lag ' output
grep -q '<title>Unit effects' report.html
