# The script of samples/scripts that is named runs on this run's packages, and writes every file that it names.
script=$CLONE/samples/scripts/$1
sed -i -E "s/^(#r \"nuget: SpatialPanel[.A-Za-z]*), [^\"]*/\1, $RELEASE/" "$script"
dotnet fsi --warnaserror+ "$script" | tee output
grep '^Estimator ' output
for file in $(grep -oE '[a-z-]+\.(png|svg|html)' "$script"); do test -s "$file"; done
