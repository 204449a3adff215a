using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The specification tests that come before a spatial model.</summary>
internal sealed class TestsCommand : ISubcommand
{
    private const string Description = """
        Tests for spatial dependence in a regression without spatial terms: Moran's I, Pesaran's CD, LM tests and Baltagi-Song-Koh.

        Example:
          spatialpanel tests --data munnell.csv --unit state --time year --formula "log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp" --weights us48.gal
        """;

    private readonly PanelFlags panel = new();
    private readonly WeightsFlags weights = new();
    private readonly FitFlags fit = new();
    private readonly OutputFlags output = new();
    private readonly Option<string> formula = new("--formula") { Description = "The response and regressors; \"y ~ 1\" tests y itself.", HelpName = "TEXT", Required = true };
    private readonly Option<string> file = new("--weights", "--spatial-lag") { Description = "The W of the tests.", HelpName = "FILE", Required = true };
    private readonly Option<bool> uncorrected = new("--uncorrected") { Description = "LM tests as in splm, which count nT observations after demeaning and reject too often for small T." };
    private readonly Option<string[]> only = new("--only") { Description = "Run only these tests. May be repeated. Default: all." };

    private readonly Choice<Effects> effects = new(
        "--effects",
        "The fixed effects of the regression; Baltagi-Song-Koh always starts from the pooled one.",
        ("unit", Effects.Unit),
        ("two-way", Effects.TwoWay),
        ("time", Effects.Time),
        ("none", Effects.None));

    public Command Create(Terminal terminal)
    {
        only.AcceptOnlyFromAmong("moran", "cd", "lm", "bsk");
        var command = new Command("tests", Description);
        foreach (Option option in (Option[])[.. panel.Options, formula, file, effects, only, uncorrected, .. weights.Options, .. fit.Options, .. output.Options])
        {
            command.Add(option);
        }

        command.SetAction(parsed => output.Print(terminal.WithProgress(progress => Compute(parsed, progress, terminal)), parsed, terminal));
        return command;
    }

    private IReadOnlyList<Reportable> Compute(ParseResult parsed, IProgress<FitProgress>? progress, Terminal terminal)
    {
        (string text, string path) = (parsed.GetRequiredValue(formula), parsed.GetRequiredValue(file));
        PanelData data = weights.Prepare(parsed, [path], panel.Read(parsed, text, terminal.Error), terminal.Error);
        SpatialWeights w = weights.Read(path, parsed, data);
        PanelValues residuals = PanelTests.Residuals(data, text, effects.In(parsed), w);
        (string Word, int FewestPeriods, Func<Reportable> Run)[] tests =
        [
            ("lm", 1, () => PanelTests.LagrangeMultiplier(data, text, w, effects.In(parsed), parsed.GetValue(uncorrected))),
            ("bsk", 2, () => PanelTests.BaltagiSongKoh(data, text, w, fit.Read(parsed), progress, terminal.Cancellation)),
            ("cd", 3, () => PanelTests.CrossSectionDependence(residuals, w)),
            ("moran", 1, () => PanelTests.Moran(residuals, w)),
        ];
        if (parsed.GetValue(only) is [_, ..] chosen)
        {
            return [.. tests.Where(test => chosen.Contains(test.Word)).Select(test => test.Run())];
        }

        foreach ((string word, int fewest, _) in tests.Where(test => test.FewestPeriods > residuals.Periods.Count))
        {
            terminal.Error.WriteLine($"Note: the {word} tests are left out, since they need at least {fewest} periods.");
        }

        return [.. tests.Where(test => test.FewestPeriods <= residuals.Periods.Count).Select(test => test.Run())];
    }
}
