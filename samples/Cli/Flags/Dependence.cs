using System.CommandLine;

namespace SpatialPanel.Cli;

internal static class Dependence
{
    /// <summary>Refuses any of the flags unless one of the needed ones is given too.</summary>
    public static void Require(this ParseResult parsed, IEnumerable<Option> flags, params Option[] needed)
    {
        bool IsGiven(Option flag) => parsed.GetResult(flag) is { Implicit: false };
        if (!needed.Any(IsGiven) && flags.FirstOrDefault(IsGiven) is { } alone)
        {
            throw new BadInputException($"{alone.Name} needs {string.Join(" or ", needed.Select(flag => flag.Name))}. Add that, or drop it.");
        }
    }
}
