using SpatialPanel.Simulation;
using SpatialPanel.Tests.Support;

namespace SpatialPanel.Tests.Models.TvcSpd;

internal static class TvcSpdCases
{
    /// <summary>Four periods with asymmetric W and M that do not commute.</summary>
    public static TvcSpdSimulator Design(int units = 40) => new()
    {
        Weights = RandomWeights.Asymmetric(units, 1),
        ErrorWeights = RandomWeights.Asymmetric(units, 2),
        Periods = 4,
        SpatialError = [0.4],
        RegressorNoise = 2,
        Errors = ErrorLaw.ChiSquare,
    };

    public static (TvcSpdModel Model, PanelData Data) Draw(this TvcSpdSimulator simulator, long seed = 1)
    {
        SimulatedPanel panel = simulator.Simulate(seed);
        return ((TvcSpdModel)panel.Model, panel.Data);
    }

    /// <summary>The panel with one column added or replaced, optionally with its rows in reverse.</summary>
    public static PanelData With(this PanelData data, string column, Func<PanelValue, double> value, bool reversed = false)
    {
        PanelValue[] cells = [.. reversed ? data["y"].Reverse() : data["y"]];
        Dictionary<string, double[]> columns = data.Columns.ToDictionary(name => name, name => cells.Select(cell => data[name][cell.Unit, cell.Period]).ToArray());
        columns[column] = [.. cells.Select(value)];
        return PanelData.FromArrays([.. cells.Select(cell => cell.Unit)], [.. cells.Select(cell => cell.Period)], columns);
    }

    public static double At(this PanelData data, string column, PanelValue cell) => data[column][cell.Unit, cell.Period];

    /// <summary>Estimates agree within the tolerance in standard errors, and standard errors relatively, once divided by the scale.</summary>
    public static void ShouldMatch(this FitResult actual, FitResult expected, double tolerance = 1e-7, Func<string, double> scale = null, double? errorTolerance = null)
    {
        foreach (Coefficient wanted in expected.Coefficients)
        {
            if ((scale?.Invoke(wanted.Name) ?? 1) is double factor and not double.NaN)
            {
                (actual.Coefficients[wanted.Name].Estimate / factor).Should().BeApproximately(wanted.Estimate, tolerance * wanted.StdError.Value, wanted.Name);
                (actual.Coefficients[wanted.Name].StdError / factor).Should().BeApproximately(wanted.StdError, (errorTolerance ?? tolerance) * wanted.StdError.Value, wanted.Name);
            }
        }
    }
}
