using SpatialPanel;

string data = AppContext.BaseDirectory;
var panel = PanelData.ReadCsv(Path.Combine(data, "munnell.csv"), unit: "state", time: "year").SelectPeriods(1981, 1986);
var w = SpatialWeights.Read(Path.Combine(data, "us48.gal")).RowStandardize();

var model = new FeSdpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialLag = w, SpaceTimeLag = w };
FeSdpdResult fit = model.Fit(panel);

Console.WriteLine(fit.Summary());
