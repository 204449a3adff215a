using SpatialPanel.Kernel;
using SpatialPanel.Variance;

namespace SpatialPanel.Models.Stardl;

/// <summary>
/// Resamples whole periods of residuals, which keeps their dependence across units. The response is rebuilt from its observed
/// initial values, the regressors and any common component, and the model is refitted.
/// </summary>
internal sealed class RecursiveBootstrap
{
    private readonly StardlSystem system;
    private readonly Block residuals;
    private readonly Block exogenous;

    /// <param name="system">The fitted equations.</param>
    /// <param name="residuals">u over the fitted periods.</param>
    public RecursiveBootstrap(StardlSystem system, Block residuals)
    {
        StardlData data = system.Data;
        this.system = system;

        // Whatever the lags of y and the residuals leave of y is held fixed.
        int[] slots = system.SlotsOf(data.Response);
        exogenous = data.Response.Values.Slice(data.Design.InitialPeriods, data.Periods).Add(-1, residuals);
        this.residuals = residuals.Copy();
        for (int i = 0; i < data.Units; i++)
        {
            Array.ForEach(slots, slot => Spans.AddScaled(-system.Coefficients[i, slot], data.Columns[slot].Of(i), exogenous.Row(i)));

            // Without intercepts the residuals have a mean, which is no part of the errors.
            System.Numerics.Tensors.TensorPrimitives.Subtract(residuals.Row(i), residuals.Row(i).ToArray().Average(), this.residuals.Row(i));
        }
    }

    public MultiplierTable Run(IMultipliers multipliers, Block values, MultiplierOptions what, FitOptions options, FitOptions fitOptions)
    {
        int periods = system.Data.Periods;
        Resamples<Block> draws = Resampling.Run(what.Draws, options.Seed, "Bootstrap", (draw, random) =>
            Refit(what.ListedDraws?[draw] ?? [.. Enumerable.Range(0, periods).Select(_ => random.Index(periods))], fitOptions) is { } refitted ? multipliers.Values(refitted) : null);
        if (2 * draws.Failed > what.Draws)
        {
            throw new NoSolutionException($"{draws.Failed} of {what.Draws} bootstrap samples have no solution, so the rest say little. Use the delta method, fewer terms, or a bound on the spatial lags.");
        }

        return Percentiles(values, draws, options.ConfidenceLevel);
    }

    // A draw in which a figure does not exist could lie beyond either end, so it counts against both.
    private static MultiplierTable Percentiles(Block values, Resamples<Block> draws, double level)
    {
        Block errors = MultiplierTable.Missing(values.Rows, values.Columns), lower = errors.Copy(), upper = errors.Copy();
        int count = draws.Values.Count, mostAbsent = 0;
        foreach (int at in Enumerable.Range(0, values.Data.Length).Where(at => double.IsFinite(values.Data[at])))
        {
            double[] present = [.. draws.Values.Select(draw => draw.Data[at]).Where(double.IsFinite).Order()];
            int absent = count - present.Length;
            double position = ((count - 1) * (1 - level) / 2) - absent;
            mostAbsent = Math.Max(mostAbsent, absent);
            errors.Data[at] = absent == 0 ? MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(present) : double.NaN;
            if (position >= 0 && present.Length > 1)
            {
                double tail = position / (present.Length - 1);
                (lower.Data[at], upper.Data[at]) = (Resampling.Quantile(present, tail), Resampling.Quantile(present, 1 - tail));
            }
        }

        string?[] warnings =
        [
            draws.Failed == 0 ? null : $"{draws.Failed} of {count + draws.Failed} bootstrap samples have no solution. The intervals describe the others, and may be too narrow.",
            mostAbsent == 0 ? null : $"The long run does not exist in up to {mostAbsent} of {count} bootstrap samples. They count as lying beyond both ends of an interval, which is withheld if they fill its tail.",
        ];
        return new MultiplierTable(values, errors, lower, upper, $"{Phrase.Number(100 * level)}%, percentiles of {Phrase.Count(count, "recursive bootstrap sample")}", [.. warnings.OfType<string>()]);
    }

    private StardlSystem? Refit(int[] periods, FitOptions options)
    {
        StardlData data = system.Data;
        int initial = data.Design.InitialPeriods;
        Block y = data.Response.Values.Copy();
        IEnumerable<Block> path = system.Lags.Forward(
            t => Block.Create(data.Units, 1, (i, _) => exogenous[i, t] + residuals[i, periods[t]]),
            Enumerable.Range(0, initial).Select(t => y.Slice(t, 1)));
        foreach ((int t, Block period) in path.Take(data.Periods).Index())
        {
            period.CopyColumns(0, 1, y, initial + t);
        }

        try
        {
            return new StardlSystem(data, StardlEstimation.Run(data.WithResponse(y), options).Coefficients);
        }
        catch (BadInputException)
        {
            // A resample can be collinear or fitted exactly where the data were not.
            return null;
        }
    }
}
