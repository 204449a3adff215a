using SpatialPanel.Kernel;
using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Models.FeSdpd;

internal static class Panels
{
    public const string Production = "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp";

    /// <summary>Three different asymmetric matrices, two regressors and unequal variances.</summary>
    public static FeSdpdSimulator Design(int units = 40) => new()
    {
        Weights = RandomWeights.Asymmetric(units, 1),
        SpaceTimeWeights = RandomWeights.Asymmetric(units, 2),
        ErrorWeights = RandomWeights.Asymmetric(units, 3),
        Regressors = 2,
        Periods = 4,
        Heteroskedasticity = Heteroskedasticity.Random,
    };

    public static (FeSdpdModel Model, PanelData Data) Draw(FeSdpdSimulator design, long seed = 1)
    {
        SimulatedPanel panel = design.Simulate(seed);
        return ((FeSdpdModel)panel.Model, panel.Data);
    }

    /// <summary>The panel with one column changed, and with its rows shuffled if a seed is given.</summary>
    public static PanelData Changed(PanelData panel, string column, Func<PanelValue, double> change, long? shuffle = null)
    {
        PanelValue[] cells = [.. panel["y"]];
        cells = shuffle is long seed ? [.. new RandomStream(seed).Permutation(cells.Length).Select(row => cells[row])] : cells;
        double[] Values(string name) => [.. cells.Select(cell => cell with { Value = panel[name][cell.Unit, cell.Period] }).Select(cell => name == column ? change(cell) : cell.Value)];
        return PanelData.FromArrays([.. cells.Select(cell => cell.Unit)], [.. cells.Select(cell => cell.Period)], panel.Columns.ToDictionary(name => name, Values));
    }

    /// <summary>Each coefficient and its standard error are the reference's times factor(name), within a share of a standard error.</summary>
    public static void ShouldMatch(this FitResult fit, FitResult reference, double estimates = 1e-6, double errors = 1e-6, Func<string, double> factor = null)
    {
        foreach (Coefficient expected in reference.Coefficients)
        {
            (Coefficient actual, double scale) = (fit.Coefficients[expected.Name], factor?.Invoke(expected.Name) ?? 1);
            (((actual.Estimate / scale) - expected.Estimate) / expected.StdError).Should().BeApproximately(0, estimates, expected.Name);
            (actual.StdError / scale / expected.StdError).Should().BeApproximately(1, errors, expected.Name);
        }
    }
}
