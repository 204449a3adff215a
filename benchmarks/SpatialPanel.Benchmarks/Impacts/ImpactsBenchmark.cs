using System.Globalization;

namespace SpatialPanel.Benchmarks;

/// <summary>The cost of impacts beside that of the FE-SDPD fit that they follow. They reuse the tables that the fit made of W.</summary>
internal sealed class ImpactsBenchmark : IBenchmark
{
    private const int WarmUpUnits = 2_500;

    private static readonly string[] Designs = ["lattice", "lattice,0.9", "lattice,two-w", "nearest", "hubs"];

    public string Name => "impacts";

    public string Description => "Impacts beside the fit: [UNITS] [DESIGN ...], such as 100000 lattice,0.9.";

    public void Run(string[] arguments)
    {
        int units = arguments is [string size, ..] ? int.Parse(size, CultureInfo.InvariantCulture) : 100_000;
        Console.WriteLine($"CPU seconds at about {units:N0} units\n\n| Design | Fit | Short and long run | Share of the fit | Warnings |\n|---|--:|--:|--:|--:|");
        foreach (string design in arguments.Length > 1 ? arguments[1..] : Designs)
        {
            Measure(Math.Min(units, WarmUpUnits), design);
            (double fit, double impacts, int warnings) = Measure(units, design);
            Console.WriteLine($"| {design} | {fit:F2} | {impacts:F2} | {impacts / fit:P0} | {warnings} |");
        }
    }

    private static (double Fit, double Impacts, int Warnings) Measure(int units, string design)
    {
        (PanelModel model, PanelData data) = new FeSdpdWorkload().Build(units, new Variant(design.Split(',')));
        TimeSpan start = Environment.CpuUsage.TotalTime;
        FitResult fit = model.Fit(data);
        TimeSpan fitted = Environment.CpuUsage.TotalTime;
        ImpactTable impacts = fit.Impacts();
        return ((fitted - start).TotalSeconds, (Environment.CpuUsage.TotalTime - fitted).TotalSeconds, impacts.Warnings.Count - fit.Warnings.Count);
    }
}
