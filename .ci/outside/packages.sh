# The four packages are made, and hold what they should.
(cd "$CLONE" && dotnet pack -p:PackageVersion="$RELEASE")
feed=$CLONE/artifacts/packages
[ "$(ls "$feed"/*.nupkg | wc -l)" = 4 ]

for name in SpatialPanel SpatialPanel.IO SpatialPanel.Plots SpatialPanel.Cli; do
  test -s "$feed/$name.$RELEASE.snupkg"
  unzip -Z1 "$feed/$name.$RELEASE.nupkg" >files
  for file in README.md LICENSE THIRD-PARTY.md; do grep -x "$file" files; done
  grep -E "/(${name%.Cli})\.xml$" files
  if grep -E '\.(csv|gal|geojson)$' files; then exit 1; fi
done

unzip -p "$feed/SpatialPanel.$RELEASE.nupkg" SpatialPanel.nuspec >core.nuspec
if grep -E '<dependency id="(ScottPlot|Skia|NetTopology|Spectre|System\.CommandLine)' core.nuspec; then exit 1; fi
