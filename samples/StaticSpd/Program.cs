using SpatialPanel;

string data = AppContext.BaseDirectory;
var panel = PanelData.ReadCsv(Path.Combine(data, "munnell.csv"), unit: "state", time: "year");
var w = SpatialWeights.Read(Path.Combine(data, "us48.gal")).RowStandardize();

// Does output spill over between states, or do only the shocks?
var plain = new StaticSpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp");
StaticSpdResult lag = (plain with { SpatialLag = w }).Fit(panel);
StaticSpdResult error = (plain with { SpatialError = w }).Fit(panel);
StaticSpdResult both = (plain with { SpatialLag = w, SpatialError = w }).Fit(panel);

Console.WriteLine(new FitComparison(("Lag", lag), ("Error", error), ("Both", both)).Summary());
Console.WriteLine(both.LikelihoodRatio(error));
Console.WriteLine(both.Impacts().Summary());

// May the states' effects be treated as random?
Console.WriteLine(error.Model.CompareEffects(panel).Summary());
