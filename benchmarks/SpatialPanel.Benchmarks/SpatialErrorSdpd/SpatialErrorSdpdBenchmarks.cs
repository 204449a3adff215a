using System.Globalization;

namespace SpatialPanel.Benchmarks;

internal sealed class SpatialErrorSdpdScaling : IBenchmark
{
    public string Name => "error-sdpd";

    public string Description => "[UNITS...]: random and fixed effects with default standard errors, by default at 10,000 and 100,000 units.";

    public void Run(string[] arguments)
    {
        int[] sizes = arguments.Length == 0 ? [10_000, 100_000] : [.. arguments.Select(size => int.Parse(size, CultureInfo.InvariantCulture))];
        foreach (string effects in new[] { "random", "fixed" })
        {
            Isolated.PrintScaling<SpatialErrorSdpdWorkload>($"Spatial error, {effects} effects: queen lattice, strength 0.3, 6 periods", sizes, "lattice", "0.3", "6", effects);
        }
    }
}

internal sealed class SpatialErrorSdpdAccuracy : IBenchmark
{
    public string Name => "error-sdpd-accuracy";

    public string Description => "[UNITS [KIND...]]: probed against exact, by default at 1,600 units on every kind of W.";

    public void Run(string[] arguments)
    {
        int units = int.Parse(arguments.FirstOrDefault() ?? "1600", CultureInfo.InvariantCulture);
        Console.WriteLine("| W | Strength | Effects | Colours | Largest gap in estimates, in standard errors | Largest gap in standard errors | Warnings |\n|---|--:|---|--:|--:|--:|--:|");
        foreach (string[] variant in from kind in arguments.Length > 1 ? arguments[1..] : BenchmarkWeights.Kinds
                                     from strength in (string[])["0.3", "0.9"]
                                     from effects in (string[])["random", "fixed"]
                                     select new[] { kind, strength, "6", effects })
        {
            (SpatialErrorSdpdModel model, PanelData data) = SpatialErrorSdpdWorkload.Draw(units, variant);
            SpatialErrorSdpdResult probed = model.Fit(data, new FitOptions { Accuracy = Accuracy.Probed }), exact = model.Fit(data, new FitOptions { Accuracy = Accuracy.Exact });
            double Largest(Func<Coefficient, Coefficient, double?> gap) => exact.Coefficients.Zip(probed.Coefficients, (e, p) => Math.Abs(gap(e, p) / e.StdError ?? 0)).Max();
            Console.WriteLine(
                $"| {variant[0]} | {variant[1]} | {variant[3]} | {probed.ProbeColours} | {Largest((e, p) => p.Estimate - e.Estimate):F4} | {Largest((e, p) => p.StdError - e.StdError):P2} | {probed.Warnings.Count} |");
        }
    }
}
