using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that ask for impacts, tests and fitted values after any model's fit.</summary>
internal sealed class AfterFitFlags
{
    private readonly Option<bool> impacts = new("--impacts") { Description = "Also print direct, indirect and total impacts, in the short and the long run." };
    private readonly Option<int?> horizons = new("--impact-horizons") { Description = "Also the cumulative impacts, or responses, up to this many periods after a change.", HelpName = "H" };
    private readonly Option<int?> draws = new("--impact-draws") { Description = "Errors of the impacts from this many seeded draws. Default: the delta method.", HelpName = "N" };
    private readonly Option<string> responseTo = new("--response-to") { Description = "Also print every unit's response to a lasting --change in this regressor.", HelpName = "TERM" };
    private readonly NamedNumbers changes = new("--change", "UNIT=X", "The change of --response-to in one unit. May be repeated.");
    private readonly Option<string> changePeriod = new("--change-period") { Description = "The period whose coefficients and weights apply to --change, where they vary.", HelpName = "PERIOD" };
    private readonly Option<string[]> wald = new("--wald") { Description = "A Wald test, such as \"time_lag + spatial_lag = 1\"; commas join restrictions. May be repeated.", HelpName = "TEXT" };
    private readonly Option<string> residualTests = new("--residual-tests") { Description = "Also print Moran's I under this W, and Pesaran's CD, of the residuals.", HelpName = "FILE" };
    private readonly Option<bool> fitted = new("--fitted") { Description = "Also print fitted values, reduced-form predictions and residuals." };

    public IEnumerable<Option> Options => [impacts, horizons, draws, responseTo, changes, changePeriod, wald, residualTests, fitted];

    /// <summary>Refuses, before the fit, a flag that would have no effect.</summary>
    public void Check(ParseResult parsed)
    {
        parsed.Require([changes, changePeriod], responseTo);
        parsed.Require([responseTo], changes);
        parsed.Require([horizons], impacts, responseTo);
        parsed.Require([draws], impacts);
    }

    /// <param name="fit">Called only if a flag asks for something.</param>
    /// <param name="run">The arguments.</param>
    public IEnumerable<Reportable> Results(Func<FitResult> fit, ModelRun run)
    {
        ParseResult parsed = run.Parsed;
        if (parsed.GetValue(wald) is [_, ..] restrictions)
        {
            yield return new TestTable("Wald tests", [.. restrictions.Select(text => fit().Wald(text))]);
        }

        if (parsed.GetValue(impacts))
        {
            yield return fit().Impacts(parsed.GetValue(horizons) ?? 0, parsed.GetValue(draws) ?? 0, run.Options, run.Progress, run.Terminal.Cancellation);
        }

        if (parsed.GetValue(responseTo) is { } term)
        {
            yield return fit().ResponseTo(term, changes.Numbers(parsed)!, parsed.GetValue(horizons) ?? 0, parsed.GetValue(changePeriod), run.Terminal.Cancellation);
        }

        if (run.Weights(residualTests) is { } w)
        {
            yield return PanelTests.Moran(fit().Residuals, w);
            yield return PanelTests.CrossSectionDependence(fit().Residuals, w);
        }

        if (parsed.GetValue(fitted))
        {
            yield return new PanelTable(("fitted", fit().FittedValues()), ("reduced_form", fit().ReducedForm()), ("residual", fit().Residuals));
        }
    }
}
