using System.Globalization;
using SpatialPanel.Kernel;

namespace SpatialPanel.Benchmarks;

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
