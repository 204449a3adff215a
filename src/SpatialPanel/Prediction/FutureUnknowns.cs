using SpatialPanel.Results;

namespace SpatialPanel.Prediction;

/// <summary>A forecast's assumptions, checked against what the model needs.</summary>
internal sealed class FutureUnknowns
{
    private const string OrHold = "or hold the last fitted period's with HoldLast (--hold-last)";

    private readonly FitResult fit;
    private readonly FittedEquation equation;
    private readonly ForecastAssumptions given;

    public FutureUnknowns(FitResult fit, FittedEquation equation, ForecastAssumptions given)
    {
        (this.fit, this.equation, this.given) = (fit, equation, given);
        IReadOnlyList<string> periods = fit.Residuals.Periods;
        IEnumerable<int> Used(string period) => equation.TermsIn(period, periods[^1]).SelectMany(term => term.Coefficients);
        bool vary = !periods.All(period => Used(period).SequenceEqual(Used(periods[^1])));
        string? fault =
            given.TimeEffects is not null && fit.TimeEffects is null ? "This fit has no time effects. Leave them out of the assumptions."
            : given.Factors is not null && equation.Factors is null ? "This fit has no unobserved factors. Leave them out of the assumptions."
            : given.CoefficientsOf is { } named && !periods.Contains(named) ? $"The fit has no coefficients for period {named}. Name one from {periods[0]} to {periods[^1]}."
            : vary && given is { CoefficientsOf: null, HoldLast: false }
                ? $"The coefficients vary by period, so the fit does not know the future ones. Name the period whose coefficients go on with CoefficientsOf (--coefficients-of), {OrHold}."
            : null;
        CoefficientsOf = fault is null ? given.CoefficientsOf ?? periods[^1] : throw new BadInputException(fault);
        Coefficients = given.Coefficients is null ? fit.Parts.Estimates : Replace(given.Coefficients, [.. Used(CoefficientsOf)]);
    }

    public string CoefficientsOf { get; }

    /// <summary>All the fit's coefficients, with any replacements.</summary>
    public IReadOnlyList<double> Coefficients { get; }

    public double TimeEffect(string period) => fit.Parts.TimeEffects is not { } fitted ? 0
        : given.TimeEffects?.TryGetValue(period, out double effect) == true ? Finite(effect, $"time effect of {period}")
        : given.HoldLast ? fitted[^1]
        : throw new BadInputException($"The fit cannot know the time effect of {period}. Give it in TimeEffects (--time-effect {period}=X), {OrHold}.") { Period = period };

    public double[]? Factors(string period)
    {
        if (equation.Factors is not { } fitted)
        {
            return null;
        }

        double[] factors = given.Factors?.GetValueOrDefault(period) ?? (given.HoldLast
            ? fitted.Row(fitted.Rows - 1).ToArray()
            : throw new BadInputException($"The fit cannot know the unobserved factors of {period}. Give them in Factors (--factor-values {period}=X,...), {OrHold}.") { Period = period });
        return factors.Length == fitted.Columns
            ? Array.ConvertAll(factors, value => Finite(value, $"factor of {period}"))
            : throw new BadInputException($"The fit has {Phrase.Count(fitted.Columns, "factor")}, but period {period} is given {Phrase.Count(factors.Length, "value")}. Give one for each.") { Period = period };
    }

    private static double Finite(double value, string what) => double.IsFinite(value) ? value : throw new BadInputException($"The assumed {what} is not a finite number. Give one.");

    private double[] Replace(IReadOnlyDictionary<string, double> replacements, HashSet<int> used)
    {
        double[] values = [.. fit.Parts.Estimates];
        foreach ((string name, double value) in replacements)
        {
            int index = fit.Coefficients.IndexOf(name);
            values[index] = used.Contains(index)
                ? Finite(value, name)
                : throw new BadInputException($"{name} does not enter a forecast with the coefficients of {CoefficientsOf}. Leave it out of the assumptions.") { Column = name };
        }

        return values;
    }
}
