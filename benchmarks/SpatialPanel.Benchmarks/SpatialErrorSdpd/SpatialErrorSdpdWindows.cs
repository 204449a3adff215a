namespace SpatialPanel.Benchmarks;

/// <summary>What a user meets on real data: every six-year window of the two sample panels.</summary>
internal sealed class SpatialErrorSdpdWindows : IBenchmark
{
    private const int Length = 6;

    public string Name => "error-sdpd-windows";

    public string Description => "[FOLDER]: boundaries, second maxima and failures on windows of the panels in samples/data.";

    public void Run(string[] arguments)
    {
        string folder = arguments.FirstOrDefault() ?? Path.Combine("samples", "data");
        (string Name, string Weights, string Formula)[] panels =
        [
            ("munnell", "us48", "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp"),
            ("cigarettes", "us46", "log(sales) ~ log(price/cpi) + log(ndi/cpi)"),
        ];
        (Effects Effects, InitialCondition Initial)[] variants =
        [
            (Effects.Random, InitialCondition.Exogenous), (Effects.Random, InitialCondition.Stationary), (Effects.Random, InitialCondition.StartedBefore(6)), (Effects.Random, InitialCondition.Estimated),
            (Effects.Unit, InitialCondition.Stationary), (Effects.Unit, InitialCondition.StartedBefore(6)), (Effects.Unit, InitialCondition.Estimated),
        ];
        Console.WriteLine("| Panel | Effects | Initial | Windows | No solution | Ratio at 0 | Second maximum | Time lag ≥ 1 | Time lags |\n|---|---|---|--:|--:|--:|--:|--:|---|");
        foreach ((string name, string weights, string formula) in panels)
        {
            PanelData panel = PanelData.ReadCsv(Path.Combine(folder, name + ".csv"), "state", "year");
            var model = new SpatialErrorSdpdModel(formula) { SpatialError = SpatialWeights.Read(Path.Combine(folder, weights + ".gal")).RowStandardize(), Predictors = InitialPredictors.TimeMean };
            foreach ((Effects effects, InitialCondition initial) in variants)
            {
                SpatialErrorSdpdResult?[] windows = [.. panel.Periods.Zip(panel.Periods.Skip(Length - 1), (first, last) => TryFit(model with { Effects = effects, Initial = initial }, panel.SelectPeriods(first, last)))];
                SpatialErrorSdpdResult[] fits = [.. windows.OfType<SpatialErrorSdpdResult>()];
                double[] lags = [.. fits.Select(fit => fit.Coefficients["time_lag"].Estimate).DefaultIfEmpty(double.NaN)];
                Console.WriteLine(
                    $"| {name} | {(effects == Effects.Unit ? "fixed" : "random")} | {initial} | {windows.Length} | {windows.Length - fits.Length} | {fits.Count(fit => fit.AtBoundary.Count > 0)} "
                    + $"| {fits.Count(fit => fit.Convergence.OtherSolutions.Count > 0)} | {lags.Count(lag => lag >= 1)} | {lags.Min():F2} to {lags.Max():F2} |");
            }
        }
    }

    private static SpatialErrorSdpdResult? TryFit(SpatialErrorSdpdModel model, PanelData window)
    {
        try
        {
            return model.Fit(window);
        }
        catch (NoSolutionException error)
        {
            Console.Error.WriteLine($"{window.Periods[0]}, {model.Effects}, {model.Initial}: {error.Message}");
            return null;
        }
    }
}
