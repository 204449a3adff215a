using System.Text.Json.Nodes;
using SpatialPanel.Reporting;

namespace SpatialPanel;

public abstract partial class FitResult
{
    internal sealed override Report Describe() => new(Parts.ModelName.Words, [.. SharedFacts(), .. OwnFacts()], [.. Tables(), .. OtherSolutions()], Warnings);

    internal sealed override JsonObject ToJsonObject()
    {
        var json = new JsonObject
        {
            ["model"] = Parts.ModelName.Key,
            ["formula"] = Model.Formula,
            ["estimator"] = EstimatorName,
            ["variance"] = VarianceName,
            ["units"] = Units.Count,
            ["periods"] = Periods.Count,
            ["first_period"] = Periods[0],
            ["last_period"] = Periods[^1],
            ["weights"] = Json.List(Parts.Design.Sample.Roles, role => new JsonObject { ["role"] = role.Name, ["description"] = role.Weights!.ToString() }),
            ["probe_colors"] = ProbeColors,
            ["coefficients"] = Json.List(Coefficients, Json.Of),
            ["log_likelihood"] = Json.Number(LogLikelihood),
            ["aic"] = Json.Number(Aic),
            ["bic"] = Json.Number(Bic),
            ["tests"] = Json.List(Tests, Json.Of),
            ["impacts"] = new JsonArray(),
            ["other_solutions"] = Json.List(Convergence.OtherSolutions, other => new JsonObject { ["parameters"] = Json.Of(other.Parameters), ["reason"] = other.Reason, ["objective"] = Json.Number(other.Objective) }),
            ["warnings"] = Json.List(Warnings, warning => warning),
        };
        AddOwnJson(json);
        return json;
    }

    /// <summary>The summary's tables: by default all coefficients, then the tests.</summary>
    private protected virtual IEnumerable<ReportTable> Tables()
    {
        yield return ReportTable.OfCoefficients("", Coefficients, Options.ConfidenceLevel);
        if (Tests.Count > 0)
        {
            yield return ReportTable.OfTests("Tests", Tests);
        }
    }

    /// <summary>Further lines of the summary's header.</summary>
    private protected virtual IEnumerable<(string Name, string Value)> OwnFacts() => [];

    /// <summary>Adds the model's own keys.</summary>
    private protected virtual void AddOwnJson(JsonObject json)
    {
    }

    private IEnumerable<(string Name, string Value)> SharedFacts()
    {
        int initial = Periods.Count - Residuals.Periods.Count;
        yield return ("Formula", Model.Formula);
        yield return ("Sample", $"{Phrase.Count(Units.Count, "unit")}, {Phrase.Count(Periods.Count, "period")} from {Periods[0]} to {Periods[^1]}{(initial > 0 ? $" ({initial} initial)" : "")}");
        yield return ("Effects", Parts.Effects);
        foreach (var roles in Parts.Design.Sample.Roles.GroupBy(role => role.Weights!))
        {
            yield return ("Weights", $"{string.Join(", ", roles.Select(role => role.Name))}: {roles.Key}");
        }

        yield return ("Estimator", Parts.Estimator.Words);
        yield return ("Variance", Parts.Variance.Words);
        yield return ("Accuracy", ProbeColors is int colours ? $"probed, {colours} colours" : "exact");
        if (LogLikelihood is double value)
        {
            yield return ("Log-likelihood", $"{Cell.Fixed(value, 3).Text} (AIC {Cell.Fixed(Aic, 3).Text}, BIC {Cell.Fixed(Bic, 3).Text})");
        }
    }

    private IEnumerable<ReportTable> OtherSolutions() => Convergence.OtherSolutions.Count == 0
        ? []
        : [new ReportTable("Other solutions, not chosen", [], []) { Notes = [.. Convergence.OtherSolutions.Select(other => other.ToString())] }];
}
