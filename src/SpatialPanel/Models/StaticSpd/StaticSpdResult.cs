using System.Text.Json.Nodes;
using SpatialPanel.Models.StaticSpd;
using SpatialPanel.Reporting;
using SpatialPanel.Results;

namespace SpatialPanel;

/// <summary>
/// A fitted <see cref="StaticSpdModel"/>. Under random effects <c>phi_mu</c> is the variance of the effects over <c>sigma2</c>, and
/// <see cref="FitResult.UnitEffects"/> holds the best linear prediction of the part of each unit's error that lasts.
/// </summary>
public sealed partial class StaticSpdResult : FitResult
{
    internal StaticSpdResult(FitParts parts)
        : base(parts)
    {
    }

    /// <summary>The model that was fitted.</summary>
    public new StaticSpdModel Model => (StaticSpdModel)base.Model;

    /// <summary>The variance of the random effects, <c>phi_mu</c> times <c>sigma2</c>; null under fixed effects.</summary>
    public double? EffectsVariance => IsRandom ? Coefficients[RandomEffectsData.Ratio].Estimate * Coefficients["sigma2"].Estimate : null;

    private bool IsRandom => Model.Effects == Effects.Random;

    // Null where the two forms are one model.
    private StaticSpdErrorForm? ErrorForm => IsRandom && Model.SpatialError is not null ? Model.ErrorForm : null;

    private protected override void AddOwnJson(JsonObject json)
    {
        json["error_form"] = ErrorForm?.ToString().ToLowerInvariant();
        json["effects_variance"] = Json.Number(EffectsVariance);
    }
}
