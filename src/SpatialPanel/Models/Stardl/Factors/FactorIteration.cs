using SpatialPanel.Kernel;

namespace SpatialPanel.Models.Stardl;

/// <summary>When an iteration between factors and coefficients has ended. Convergence is linear, so it is judged by the parameters.</summary>
/// <param name="start">The fit without factors.</param>
/// <param name="method">"IPC" or "EM".</param>
/// <param name="advice">What to try if it fails.</param>
internal sealed class FactorIteration(StardlFit start, string method, string advice)
{
    private const int MostIterations = 10_000;
    private const double Tolerance = 1e-10;
    private const double CollapsedShare = 1e-6;

    private readonly double[] startVariances = start.Coefficients.Column(start.Data.VarianceSlot);
    private (double Change, int Iteration) best = (double.PositiveInfinity, 0);
    private double change;
    private int iterations;

    public Convergence Convergence => new(1, iterations, change);

    /// <exception cref="NoSolutionException">An error variance has collapsed, or the iteration does not settle.</exception>
    public bool HasSettled(StardlFit before, StardlFit after)
    {
        StardlData data = after.Data;
        if (data.IdsWhere(i => !(after.Sigma2(i) > CollapsedShare * startVariances[i])) is { Length: > 0 } collapsed)
        {
            throw Collapse(collapsed);
        }

        iterations++;
        change = Math.Max(FactorChange(before.Projection.Factors, after.Projection.Factors!, data.Periods), Enumerable.Range(0, data.Units).Max(i => Math.Max(
            Math.Abs(Math.Log(after.Sigma2(i) / before.Sigma2(i))),
            Math.Abs(after.Coefficients[i, 0] - before.Coefficients[i, 0]) * Math.Sqrt(after.Projection.C[i] / after.Projection.R[i]))));
        best = change < best.Change ? (change, iterations) : best;
        Work.Report($"Factors by {method}", Math.Clamp(Math.Log(best.Change) / Math.Log(Tolerance), 0, 1));

        // Rounding, or the tolerance of iterative solves, can put a floor under the change.
        if (change < Tolerance || (change < 1e-6 && iterations > best.Iteration + 30))
        {
            return true;
        }

        return iterations < MostIterations ? false : throw new NoSolutionException(
            $"The {method} iteration did not settle in {Phrase.Integer(MostIterations)} steps: a factor is too weak to be found, or is turning into one unit's error. {advice}");
    }

    public NoSolutionException Collapse(IEnumerable<string> units) => new(
        $"The {method} iteration has no interior solution: a factor is turning into the error of unit {Phrase.List(units)}, whose variance collapses to zero. {advice}");

    // Up to sign, relative to the factor's size.
    private static double FactorChange(Block? before, Block after, int periods) => before is null ? 1 : Enumerable.Range(0, after.Rows).Max(k =>
    {
        double[] gap = after.Row(k)[..periods].ToArray();
        double size = Spans.Dot(gap, gap);
        Spans.AddScaled(Spans.Dot(gap, before.Row(k)[..periods]) < 0 ? 1 : -1, before.Row(k)[..periods], gap);
        return Math.Sqrt(Spans.Dot(gap, gap) / size);
    });
}
