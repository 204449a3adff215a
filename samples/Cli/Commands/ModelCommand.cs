using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>What every model's command shares. A model adds its flags and says how they make a <see cref="PanelModel"/>.</summary>
internal abstract class ModelCommand(string name, string description, string example) : ISubcommand
{
    private readonly PanelFlags panel = new();
    private readonly WeightsFlags weights = new();
    private readonly FitFlags fit = new();
    private readonly AfterFitFlags afterFit = new();
    private readonly ForecastFlags forecast = new();
    private readonly OutputFlags output = new();
    private readonly ReportFlags report = new();
    private readonly Option<string> formula = new("--formula") { Description = "The response and regressors, such as \"log(y) ~ x + W(x)\".", HelpName = "TEXT", Required = true };

    protected RoleFlags Roles { get; } = new();

    /// <summary>The model's roles and its own flags.</summary>
    protected abstract IEnumerable<Option> OwnOptions { get; }

    public Command Create(Terminal terminal)
    {
        var command = new Command(name, $"{description}\n\nExample:\n  spatialpanel {name} {example}");
        foreach (Option option in (Option[])[.. panel.Options, formula, .. OwnOptions, .. afterFit.Options, .. forecast.Options, .. weights.Options, .. fit.Options, .. output.Options, .. report.Options])
        {
            command.Add(option);
        }

        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    protected abstract PanelModel Build(ModelRun run);

    /// <summary>What is printed: by default the fit alone.</summary>
    protected virtual IReadOnlyList<Reportable> Results(PanelModel model, ModelRun run) => [run.Fit(model)];

    // The results are printed first, so that a report that cannot be written does not cost the fit.
    private void Run(ParseResult parsed, Terminal terminal)
    {
        report.Check(parsed);
        IReadOnlyList<Reportable> results = terminal.WithProgress(progress => Compute(parsed, progress, terminal));
        output.Print(results, parsed, terminal);
        report.Write(results, parsed, Roles);
    }

    private IReadOnlyList<Reportable> Compute(ParseResult parsed, IProgress<FitProgress>? progress, Terminal terminal)
    {
        progress?.Report(new FitProgress("Reading", 0));
        afterFit.Check(parsed);
        (string? futureFile, ForecastAssumptions assumptions) = (forecast.File(parsed), forecast.Assumptions(parsed));
        string text = parsed.GetRequiredValue(formula);
        PanelData data = panel.Read(parsed, text, terminal.Error);
        data = weights.Prepare(parsed, Roles.Paths(parsed, data.Periods), data, terminal.Error);
        PanelData? future = futureFile is null ? null : panel.ReadFuture(parsed, futureFile, data, terminal.Error);
        var run = new ModelRun(parsed, text, data, weights, fit.Read(parsed), progress, terminal) { Future = future };
        IReadOnlyList<Reportable> results = Results(Build(run), run);
        FitResult Fitted() => results.OfType<FitResult>().FirstOrDefault()
            ?? throw new BadInputException("Impacts, Wald tests, residuals and forecasts need a fit, and these flags ask for none. Drop one or the other.");
        return [.. results, .. afterFit.Results(Fitted, run), .. future is null ? [] : (Reportable[])[Fitted().Forecast(future, assumptions, terminal.Cancellation)]];
    }
}
