using SpatialPanel.Impacts;
using SpatialPanel.Kernel;

namespace SpatialPanel;

public abstract partial class FitResult
{
    private const int MostHorizons = 1_000;

    /// <summary>
    /// Each regressor's direct, indirect and total impacts: in the short run, by horizon, and in the long run if the process
    /// is stable; by period where coefficients or weights vary.
    /// </summary>
    /// <param name="horizons">Also the cumulative impacts from 1 to this many periods after the change.</param>
    /// <param name="draws">Errors from this many seeded normal draws of the coefficients; with 0, by the delta method.</param>
    /// <param name="options">By default those of the fit.</param>
    /// <param name="progress">Receives reports from a long computation.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="BadInputException">The number of horizons or draws is out of range.</exception>
    public ImpactTable Impacts(int horizons = 0, int draws = 0, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        RequireHorizons(horizons);
        if (draws is not (0 or (>= 20 and <= 1_000_000)))
        {
            throw new BadInputException($"The number of draws must be from 20 to 1,000,000, or 0 for the delta method; it is {draws}.");
        }

        options ??= Options;
        using Work.Scope scope = options.Begin(progress, cancellation);
        return new ImpactEstimator(this, horizons, draws, options).Estimate();
    }

    private static void RequireHorizons(int horizons)
    {
        if (horizons is < 0 or > MostHorizons)
        {
            throw new BadInputException($"The number of horizons must be from 0 to {Phrase.Integer(MostHorizons)}; it is {horizons}.");
        }
    }
}
