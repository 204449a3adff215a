using SpatialPanel.Kernel;

namespace SpatialPanel.Impacts;

/// <summary>Why there is no long run.</summary>
internal static class Instability
{
    // Beyond this the radius itself is slow to find, though which side of 1 it lies on is not.
    private const int LargestMeasured = 2_000;

    public static string Explain(LagSystem system) =>
        $"The long run is withheld: the fitted process is not stable (its largest root is {(system.Size <= LargestMeasured ? Phrase.Number(system.TimeRadius) : "1 or more")}), "
        + "so the response to a lasting change never settles. Ask for finite horizons instead.";

    public static BadInputException Overflow(int horizons) =>
        new($"The responses overflow within {Phrase.Count(horizons, "period")}, since the fitted process is explosive. Ask for fewer horizons.");
}
