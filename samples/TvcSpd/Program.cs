using System.Globalization;
using SpatialPanel;

// The two applications of Xu (2020), beside the printed figures that can be reproduced. docs/tvc-spd.md lists those that cannot.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
static string Data(string name) => Path.Combine(AppContext.BaseDirectory, name);

PanelData states = PanelData.ReadCsv(Data("munnell.csv"), unit: "state", time: "year");
SpatialWeights us48 = SpatialWeights.Read(Data("us48.gal")).RowStandardize();
var production = new TvcSpdModel("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp") { SpatialLag = us48 };
TvcSpdModel withError = production with { SpatialError = us48, ErrorVaries = true };
(string Name, TvcSpdModel Model)[] models =
[
    ("lag, unit", production),
    ("lag, two-way", production with { Effects = Effects.TwoWay }),
    ("lag and error, unit", withError),
    ("lag and error, two-way", withError with { Effects = Effects.TwoWay }),
];
(int Last, string[] Robust, string[] Naive)[] printedTests =
[
    (1986, ["321", "328", "289", "326"], ["1621", "3189", "-", "1556"]),
    (1974, ["68.14", "18.22", "38.43", "19.57"], ["215.6", "22.34", "-", "33.08"]),
    (1973, ["9.37", "8.69", "10.61", "11.43"], ["10.24", "9.59", "-", "7.07"]),
];

Console.WriteLine("Public capital: are all coefficients constant? (section 2.5.2)");
Console.WriteLine($"{"Years",-11}{"Model, effects",-24}{"df",4}{"Robust",9}{"printed",9}{"p",8}{"Naive",10}{"printed",9}");
foreach ((int last, string[] robust, string[] naive) in printedTests)
{
    foreach ((int row, (string name, TvcSpdModel model)) in models.Index())
    {
        HomogeneityTest test = model.TestHomogeneity(states.SelectPeriods(1970, last));
        Console.WriteLine($"{$"1970-{last}",-11}{name,-24}{test.Robust.DegreesOfFreedom,4}{test.Robust.Statistic,9:F2}{robust[row],9}{test.Robust.PValue,8:F3}{test.Naive.Statistic,10:F2}{naive[row],9}");
    }
}

Console.WriteLine("The robust statistics are within 5% of print; the thesis does not give its cumulant estimators.");
Console.WriteLine("A dash stands for a printed value that cannot be reproduced.\n");
Console.WriteLine(models[1].Model.ScanBreaks(states.SelectPeriods(1970, 1976)));

PanelData cigarettes = PanelData.ReadCsv(Data("cigarettes.csv"), unit: "state", time: "year");
SpatialWeights us46 = SpatialWeights.Read(Data("us46.gal")).RowStandardize();
var demand = new TvcSpdModel("log(sales) ~ log(price) + log(pop16) + log(ndi) + log(pimin)") { SpatialLag = us46, SpatialError = us46, Effects = Effects.TwoWay };
double[] printedEstimates = [-.5544, -.6359, -.6372, .0738, .0716, .0760, .1790, .1323, .1494, .3163, .3625, .3152, .2903, .2928, .2490, -.1522];
double[] printedErrors = [.0909, .0919, .0903, .2158, .2152, .2147, .1508, .1512, .1572, .1774, .1624, .1587, .2923, .2913, .3006, .3587];

Console.WriteLine("\nCigarette demand, 1963-1965, two-way effects (Table 3.5a)");
Console.WriteLine($"{"",-19}{"Estimate",9}{"printed",9}{"s.e.",9}{"printed",9}");
foreach ((Coefficient c, double estimate, double error) in demand.Fit(cigarettes.SelectPeriods(1963, 1965)).Coefficients.Zip(printedEstimates, printedErrors))
{
    Console.WriteLine($"{c.Name,-19}{c.Estimate,9:F4}{estimate,9:F4}{c.StdError,9:F4}{error,9:F4}");
}

TvcSpdResult whole = demand.Fit(cigarettes);
double[] printedLags =
[
    -.3097, -.3347, -.4187, -.4218, -.4491, -.4072, -.3694, -.4012, -.4642, -.4185, -.4257, -.4173, -.4327, -.3734, -.3782, -.3544,
    -.4816, -.4570, -.3586, -.3594, -.3135, -.2629, -.3072, -.3548, -.2818, -.2989, -.2737, -.1809, -.1444, -.0855, .6495,
];
Console.WriteLine("\nCigarette demand, 1963-1992, two-way effects (Table 3.5c, whose printed slopes are wrong)");
Console.WriteLine($"{"",-19}{"Estimate",9}{"printed",9}");
foreach ((Coefficient c, double estimate) in whole.ByPeriod("spatial_lag").Values.Append(whole.Coefficients["spatial_error"]).Zip(printedLags))
{
    Console.WriteLine($"{c.Name,-19}{c.Estimate,9:F4}{estimate,9:F4}");
}

Console.WriteLine($"\n{whole.Summary()}");
