using System.CommandLine;

namespace SpatialPanel.Cli;

/// <summary>The flags that say how every weights file of a command is read and scaled.</summary>
internal sealed class WeightsFlags
{
    private readonly Choice<WeightsScaling> standardize = new("--standardize", "How to scale every W.", ("row", WeightsScaling.Row), ("none", WeightsScaling.None));

    public IEnumerable<Option> Options => [standardize];

    /// <summary>Reads a file, gives it the panel's ids if asked to, and scales it.</summary>
    public SpatialWeights Read(string path, ParseResult parsed, PanelData panel)
    {
        SpatialWeights w = SpatialWeights.Read(path);
        return standardize.In(parsed) == WeightsScaling.Row ? w.RowStandardize() : w;
    }
}
