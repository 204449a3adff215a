using SpatialPanel.Data;

namespace SpatialPanel.Design;

/// <summary>What several models refuse or warn of in a design, in the same words.</summary>
internal static class Objections
{
    /// <summary>Each estimator has its own limit, set by the powers of the data that it takes.</summary>
    public static BadInputException ExtremeValues(string term) =>
        new($"The values of {term} are too large or too small to compute with. Rescale them.") { Column = term };

    public static BadInputException NameTaken(string term) =>
        new($"The term {term} has the name of one of the model's own parameters. Write I({term}), or rename the column.") { Column = term };

    /// <summary>The warning for Durbin weights that the user gave and no term uses.</summary>
    public static IEnumerable<string> UnusedDurbin(PanelWeights? given, Formula formula) => given is null || formula.HasDurbinTerms
        ? []
        : ["The Durbin weights are not used, since the formula has no W(x) term. Add one for each regressor that should have a spatial lag, or drop the weights."];
}
