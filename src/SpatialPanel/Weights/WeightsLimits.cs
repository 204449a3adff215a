namespace SpatialPanel.Weights;

/// <summary>Sizes past which weights are refused before anything is allocated for them.</summary>
internal static class WeightsLimits
{
    public const int Units = 50_000_000;
    public const int Links = 500_000_000;
    public const int FieldLength = 1_000;
    public const int LineLength = 16 << 20;

    /// <summary>A header may declare this many units in a file of any size; beyond it, no more than one a byte.</summary>
    public const int UnitsInAnyFile = 100_000;

    private const double BytesPerUnit = 64;
    private const double BytesPerLink = 32;

    /// <summary>Refuses a W that is about to be built, if it is too large.</summary>
    public static void Require(double units, double links, string advice)
    {
        string size = $"W would have {Phrase.Number(units, 12)} units and {Phrase.Number(links, 12)} links";
        if (units > Units || links > Links)
        {
            throw new BadInputException($"{size}; the limits are {Phrase.Integer(Units)} and {Phrase.Integer(Links)}. {advice}");
        }

        if ((units * BytesPerUnit) + (links * BytesPerLink) > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new BadInputException($"{size}, which do not fit in memory. {advice}");
        }
    }
}
