using SpatialPanel.Models.Stardl;

namespace SpatialPanel;

/// <summary>The stability conditions of a STARDL fit; each radius must be below one. They are computed when first read.</summary>
public sealed class StardlStability
{
    private readonly StardlSystem system;

    internal StardlStability(StardlSystem system) => this.system = system;

    /// <summary>Whether the spatial and the time radius are below one, as long-run diffusion multipliers need.</summary>
    public bool IsStable => system.Instability is null;

    /// <summary>The spectral radius of diag(spatial lags) W. Single spatial lags may exceed one while this does not.</summary>
    public double SpatialRadius => system.Lags.SpatialRadius;

    /// <summary>The modulus of the largest root of the whole system in time.</summary>
    public double TimeRadius => system.Lags.TimeRadius;

    /// <summary>The modulus of the largest root of each unit's own time lags, on which its long-run dynamic multipliers rest.</summary>
    public IReadOnlyDictionary<string, double> UnitRadius => field ??= system.Data.Sample.ByUnit(system.UnitRadii);
}
