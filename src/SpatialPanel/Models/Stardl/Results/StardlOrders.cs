using System.Text.Json.Nodes;
using SpatialPanel.Kernel;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Reporting;

namespace SpatialPanel;

/// <summary>One pair of lag orders in a comparison. Without a solution it has a reason in place of numbers.</summary>
public sealed record StardlOrder
{
    internal StardlOrder(StardlModel model) => Model = model;

    /// <summary>The model with these orders, ready to be fitted.</summary>
    public StardlModel Model { get; }

    /// <summary>The log-likelihood on the common periods.</summary>
    public double? LogLikelihood { get; internal init; }

    /// <summary>-2 log L + 2k, with k the number of parameters of all units.</summary>
    public double? Aic { get; internal init; }

    /// <summary>-2 log L + k log(N T).</summary>
    public double? Bic { get; internal init; }

    /// <summary>Why there is no solution; null if there is one.</summary>
    public string? Failure { get; internal init; }
}

/// <summary>STARDL lag orders compared by AIC and BIC, all on the periods that the largest leaves.</summary>
public sealed class StardlOrders : Reportable
{
    private readonly string sample;

    private StardlOrders(StardlOrder[] orders, string sample)
    {
        (Orders, this.sample) = (orders, sample);
        ByAic = orders.MinBy(order => order.Aic ?? double.PositiveInfinity)!;
        ByBic = orders.MinBy(order => order.Bic ?? double.PositiveInfinity)!;
        Warnings = [.. orders.Where(order => order.Failure is not null).Select(order => $"{NameOf(order)} has no solution and is not ranked. {order.Failure}")];
    }

    /// <summary>Every pair of orders.</summary>
    public IReadOnlyList<StardlOrder> Orders { get; }

    /// <summary>The one with the lowest AIC.</summary>
    public StardlOrder ByAic { get; }

    /// <summary>The one with the lowest BIC.</summary>
    public StardlOrder ByBic { get; }

    /// <summary>The orders that could not be ranked, and why.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal static StardlOrders Compare(StardlModel model, PanelData panel, int mostTimeLags, int mostRegressorLags, FitOptions options)
    {
        StardlModel widest = model with { TimeLags = mostTimeLags, RegressorLags = mostRegressorLags };
        string[] periods = model.UsesInstruments
            ? throw new BadInputException("The control function has no likelihood to compare orders by. Compare them under QML.")
            : StardlDesign.Build(widest, panel, options).FittedPeriods;
        var orders = new StardlOrder[(mostTimeLags + 1) * (mostRegressorLags + 1)];
        for (int index = 0; index < orders.Length; index++)
        {
            Work.Report("Comparing orders", index / (double)orders.Length);
            using Work.Scope quiet = Work.Begin(null, null, default);
            orders[index] = Fit(StardlDesign.Build(model with { TimeLags = index / (mostRegressorLags + 1), RegressorLags = index % (mostRegressorLags + 1) }, panel, options, widest), options);
        }

        return orders.All(order => order.Failure is not null)
            ? throw new NoSolutionException($"No order has a solution. {orders[0].Failure}")
            : new StardlOrders(orders, $"{Phrase.Count(periods.Length, "period")} from {periods[0]} to {periods[^1]}");
    }

    internal override Report Describe() => new(
        "STARDL lag orders",
        [("Common sample", sample), ("Lowest AIC", NameOf(ByAic)), ("Lowest BIC", NameOf(ByBic))],
        [new ReportTable("", ["p", "q", "Log-likelihood", "AIC", "BIC"], [.. Orders.Select(order => new[]
        {
            Cell.Fixed(order.Model.TimeLags, 0), Cell.Fixed(order.Model.RegressorLags, 0), Cell.Fixed(order.LogLikelihood, 2), Cell.Fixed(order.Aic, 2), Cell.Fixed(order.Bic, 2),
        })])],
        Warnings);

    internal override JsonObject ToJsonObject() => new()
    {
        ["orders"] = Json.List(Orders, order => new JsonObject
        {
            ["p"] = order.Model.TimeLags,
            ["q"] = order.Model.RegressorLags,
            ["log_likelihood"] = order.LogLikelihood,
            ["aic"] = order.Aic,
            ["bic"] = order.Bic,
            ["failure"] = order.Failure,
        }),
        ["warnings"] = Json.List(Warnings, warning => warning),
    };

    private static string NameOf(StardlOrder order) => $"STARDL({order.Model.TimeLags},{order.Model.RegressorLags})";

    private static StardlOrder Fit(StardlData data, FitOptions options)
    {
        try
        {
            double logLikelihood = StardlEstimation.Run(data, options).LogLikelihood!.Value, k = data.Parameters;
            return new StardlOrder(data.Model) { LogLikelihood = logLikelihood, Aic = (2 * k) - (2 * logLikelihood), Bic = (k * Math.Log((double)data.Units * data.Periods)) - (2 * logLikelihood) };
        }
        catch (NoSolutionException failure)
        {
            return new StardlOrder(data.Model) { Failure = failure.Message };
        }
    }
}
