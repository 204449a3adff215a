using System.CommandLine;
using System.Globalization;

namespace SpatialPanel.Cli;

/// <summary>The flags behind <see cref="FitOptions"/>.</summary>
internal sealed class FitFlags
{
    private readonly Choice<Accuracy> accuracy = new("--accuracy", "Exact or probed traces.", ("auto", Accuracy.Auto), ("exact", Accuracy.Exact), ("probed", Accuracy.Probed));
    private readonly Option<double?> level = Number("--level", "The coverage of intervals. Default: 0.95.");
    private readonly Option<long?> seed = new("--seed") { Description = "The seed of any resampling. Default: 1.", HelpName = "N" };
    private readonly Option<int?> threads = new("--threads") { Description = "The most threads to use. Results do not depend on it.", HelpName = "N" };

    public IEnumerable<Option> Options => [accuracy, level, seed, threads];

    /// <summary>A flag whose number has a decimal point, whatever the machine's culture.</summary>
    public static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "X",
        CustomParser = result =>
        {
            if (!double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            {
                result.AddError($"{name} takes a number such as 0.95; not '{result.Tokens[0].Value}'.");
            }

            return value;
        },
    };

    public FitOptions Read(ParseResult parsed)
    {
        var defaults = new FitOptions();
        return new FitOptions
        {
            Accuracy = accuracy.In(parsed),
            ConfidenceLevel = parsed.GetValue(level) ?? defaults.ConfidenceLevel,
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
            Threads = parsed.GetValue(threads),
        };
    }
}
