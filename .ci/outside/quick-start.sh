# A fresh clone runs the quick start. Release reuses what packing has built.
(cd "$CLONE" && dotnet run --project samples/QuickStart -c Release) | tee output
grep '^space_time_lag ' output
