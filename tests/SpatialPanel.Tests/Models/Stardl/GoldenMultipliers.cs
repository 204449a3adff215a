using System.Globalization;
using System.Text.Json.Nodes;

namespace SpatialPanel.Tests.Models.Stardl;

/// <summary>A fit's multipliers in the layout of the golden files: kind, term, horizon.</summary>
internal sealed class GoldenMultipliers(StardlResult fit, MultiplierOptions what, FitOptions options)
{
    private readonly Dictionary<string, StardlConnectedness> networks = [];
    private readonly Dictionary<string, StardlDiffusion> diffusions = [];

    private StardlMultipliers Dynamic => field ??= fit.DynamicMultipliers(what, options);

    /// <summary>The same entries as <paramref name="expected"/> has, with one number of each multiplier.</summary>
    public JsonObject Like(JsonNode expected, Func<Multiplier, double?> pick) =>
        Each(expected, (kind, terms) => Each(terms, (term, horizons) => Each(horizons, (horizon, _) => Entry(kind, term, horizon, m => m is null ? null : pick(m)))));

    private static JsonObject Each(JsonNode node, Func<string, JsonNode, JsonNode> value) => GoldenFit.Object(node.AsObject().Select(entry => entry.Key), key => value(key, node[key]));

    private static T At<T>(ByHorizon<T> path, string horizon)
        where T : class => horizon == "long_run" ? path.LongRun : path[int.Parse(horizon, CultureInfo.InvariantCulture)];

    private JsonNode Entry(string kind, string term, string horizon, Func<Multiplier, JsonNode> pick)
    {
        switch (kind)
        {
            case "dynamic":
                return GoldenFit.ByUnit(Dynamic.ByUnit(term), path => pick(At(path, horizon)));
            case "dynamic_mean_group":
                MeanGroupEstimate mean = At(Dynamic.MeanGroup(term), horizon);
                return pick(new Multiplier(mean.Estimate, mean.SamplingStdError, mean.Lower, mean.Upper));
            case "dynamic_mean_group_se_dispersion":
                return At(Dynamic.MeanGroup(term), horizon).DispersionStdError;
            case "diffusion_matrix" or "factor_diffusion":
                DiffusionMatrix matrix = At((diffusions[term] = diffusions.GetValueOrDefault(term) ?? fit.Diffusion(term, what, options)).Matrices, horizon);
                string[] units = GoldenFit.Numbered(fit.Units);
                return new JsonArray([.. units.Select(i => kind == "factor_diffusion" ? pick(matrix[i, "all"]) : new JsonArray([.. units.Select(j => pick(matrix[i, j]))]))]);
            case "connectedness" or "indices":
                ConnectednessTable table = At((networks[term] = networks.GetValueOrDefault(term) ?? fit.Connectedness(term, what, options)).Tables, horizon);
                JsonArray Units(Func<UnitConnectedness, Multiplier> measure) => GoldenFit.ByUnit(table.Units, unit => pick(measure(unit)));
                return new JsonObject
                {
                    ["direct"] = Units(unit => unit.Direct),
                    ["spill_in"] = Units(unit => unit.SpillIn),
                    ["spill_out"] = Units(unit => unit.SpillOut),
                    ["net"] = Units(unit => unit.Net),
                    ["heatwave"] = pick(table.Heatwave),
                    ["spillover"] = pick(table.Spillover),
                    ["dependence"] = Units(unit => unit.Dependence),
                    ["influence"] = Units(unit => unit.Influence),
                    ["dependence_abs"] = Units(unit => unit.AbsoluteDependence),
                    ["influence_abs"] = Units(unit => unit.AbsoluteInfluence),
                };
            default:
                throw new InvalidOperationException($"The harness does not know the multipliers {kind}.");
        }
    }
}
