using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Benchmarks;

internal sealed class IfeDspdScaling : IBenchmark
{
    public string Name => "ife-dspd";

    public string Description => "[n=UNITS ...] [VARIANT ...]: IFE-DSPD with one factor and standard errors, by default at 10,000 and 100,000 units.";

    public void Run(string[] arguments)
    {
        ILookup<bool, string> isSize = arguments.ToLookup(argument => argument.StartsWith("n=", StringComparison.Ordinal));
        int[] sizes = [.. isSize[true].Select(argument => int.Parse(argument[2..], CultureInfo.InvariantCulture))];
        Isolated.PrintScaling<IfeDspdWorkload>($"IFE-DSPD, full model {string.Join(' ', isSize[false])}", sizes.Length > 0 ? sizes : [10_000, 100_000], [.. isSize[false]]);
    }
}

internal sealed class IfeDspdAccuracy : IBenchmark
{
    public string Name => "ife-dspd-accuracy";

    public string Description => "[VARIANT ...]: probed against exact IFE-DSPD fits at 1,600 units, on each kind of W and at both strengths.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| W | Strength | Colours | Largest shift, in standard errors | Largest change of a standard error | Warned |\n|---|--:|--:|--:|--:|---|");
        string[] named = [.. arguments.Intersect(BenchmarkWeights.Kinds)];
        foreach (string kind in named.Length > 0 ? named : BenchmarkWeights.Kinds)
        {
            foreach (string strength in (string[])["0.3", "0.9"])
            {
                (IfeDspdModel model, PanelData data) = IfeDspdWorkload.Build(1_600, [kind, strength, .. arguments]);
                IfeDspdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed }), exact = model.Fit(data, new FitOptions { Accuracy = Accuracy.Exact });
                var pairs = probed.Coefficients.Zip(exact.Coefficients).ToList();
                double? shift = pairs.Max(pair => Math.Abs(pair.First.Estimate - pair.Second.Estimate) / pair.Second.StdError);
                double change = pairs.Max(pair => Math.Abs((pair.First.StdError / pair.Second.StdError) - 1 ?? double.NaN));
                Console.WriteLine($"| {kind} | {strength} | {probed.ProbeColours?.ToString(CultureInfo.InvariantCulture) ?? "exact"} | {shift:F4} | {change:P2} | {(probed.Warnings.Except(exact.Warnings).Any() ? "yes" : "no")} |");
            }
        }
    }
}

/// <summary>How often real panels have no stable root.</summary>
internal sealed class IfeDspdWindows : IBenchmark
{
    public string Name => "ife-dspd-windows";

    public string Description => "[FOLDER]: fits windows of both sample panels (in samples/data) and counts those without a stable root.";

    public void Run(string[] arguments)
    {
        string folder = arguments.FirstOrDefault() ?? Path.Combine("samples", "data");
        Console.WriteLine("| Panel | Factors | Fits | No root | Several roots | Weak factor | Any warning | Windows without any root |\n|---|---|--:|--:|--:|--:|--:|--:|");
        Survey(folder, "munnell", "us48", "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp");
        Survey(folder, "cigarettes", "us46", "log(sales) ~ log(price / cpi) + log(ndi / cpi)");
    }

    // Every window of 6 and of 10 years, with each kind of effects, with and without a spatial error.
    private static void Survey(string folder, string name, string weights, string formula)
    {
        PanelData panel = PanelData.ReadCsv(Path.Combine(folder, $"{name}.csv"), "state", "year");
        SpatialWeights w = SpatialWeights.Read(Path.Combine(folder, $"{weights}.gal")).RowStandardize();
        PanelData[] windows = [.. from length in (int[])[6, 10]
                                  from first in Enumerable.Range(0, panel.Periods.Count - length + 1)
                                  select panel.SelectPeriods(panel.Periods[first], panel.Periods[first + length - 1])];
        foreach (int? factors in (int?[])[1, 2, null])
        {
            IfeDspdModel[] models = [.. from effects in (Effects[])[Effects.None, Effects.Unit, Effects.Time, Effects.TwoWay]
                                        from error in (SpatialWeights?[])[null, w]
                                        select new IfeDspdModel(formula) { SpatialLag = w, SpaceTimeLag = w, SpatialError = error, Effects = effects, Factors = factors }];
            var fits = new IfeDspdResult?[windows.Length][];
            Work.Each(windows.Length, window => fits[window] = [.. models.Select(model => TryFit(model, windows[window]))]);
            IfeDspdResult[] found = [.. fits.SelectMany(window => window).OfType<IfeDspdResult>()];
            int Warned(string words) => found.Count(fit => fit.Warnings.Any(warning => warning.Contains(words, StringComparison.Ordinal)));
            int all = windows.Length * models.Length;
            Console.WriteLine($"| {name} | {factors?.ToString(CultureInfo.InvariantCulture) ?? "auto"} | {all} | {all - found.Length} | {Warned("stable roots")} | {Warned("superfluous")} | {Warned("")} | {fits.Count(window => window.All(fit => fit is null))} of {windows.Length} |");
        }
    }

    private static IfeDspdResult? TryFit(IfeDspdModel model, PanelData window)
    {
        try
        {
            return model.Fit(window);
        }
        catch (NoSolutionException)
        {
            return null;
        }
    }
}
