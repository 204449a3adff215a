using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that ask for a forecast, and give what the fit cannot know of the future.</summary>
internal sealed class ForecastFlags
{
    private readonly Option<string> file = new("--forecast") { Description = "Also forecast the periods of this file that follow the fitted ones; it holds the future regressors.", HelpName = "FILE" };
    private readonly NamedNumbers timeEffects = new("--time-effect", "PERIOD=X", "A future period's effect. May be repeated.");
    private readonly NamedNumbers factors = new("--factor-values", "PERIOD=X,...", "A future period's unobserved factors. May be repeated.");
    private readonly Option<string> coefficientsOf = new("--coefficients-of") { Description = "The period whose coefficients go on, where they vary.", HelpName = "PERIOD" };
    private readonly NamedNumbers coefficients = new("--assume", "COEFFICIENT=X", "A value that replaces an estimate in the forecast. May be repeated.");
    private readonly Option<bool> holdLast = new("--hold-last") { Description = "Forecast with the last fitted period's effect, factors and coefficients where none are given." };

    public IEnumerable<Option> Options => [file, timeEffects, factors, coefficientsOf, coefficients, holdLast];

    /// <summary>The file of future regressors; null if no forecast is asked for.</summary>
    public string? File(ParseResult parsed)
    {
        parsed.Require(Options, file);
        return parsed.GetValue(file);
    }

    public ForecastAssumptions Assumptions(ParseResult parsed) => new()
    {
        TimeEffects = timeEffects.Numbers(parsed),
        Factors = factors.Lists(parsed),
        CoefficientsOf = parsed.GetValue(coefficientsOf),
        Coefficients = coefficients.Numbers(parsed),
        HoldLast = parsed.GetValue(holdLast),
    };
}
