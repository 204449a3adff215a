namespace SpatialPanel.Models.SpatialErrorSdpd;

/// <summary>The positions in δ, the parameters that are not concentrated out. Those that a variant lacks stay zero.</summary>
internal static class Delta
{
    public const int TimeLag = 0, SpatialError = 1, PhiMu = 2, EffectsSpatial = 3, PhiZeta = 4;

    /// <summary>kappa or c, when m is estimated.</summary>
    public const int Start = 5;

    public const int Count = 6;
}
