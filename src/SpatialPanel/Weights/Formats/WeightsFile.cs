using System.Text;
using SpatialPanel.Data;

namespace SpatialPanel.Weights;

/// <summary>An open weights file, which can be read from its start any number of times.</summary>
internal sealed class WeightsFile(string path, Stream stream, string? encodingName = null)
{
    private Encoding? encoding;

    public string Path => path;

    public Stream Bytes => stream;

    /// <summary>Starts again at the first line; any earlier reader is then spent.</summary>
    public LineReader Lines() => new(this, TextFile.Decode(stream, encoding ??= TextFile.Detect(stream, path, encodingName)));

    public FieldReader Fields(char separator = FieldReader.Blanks) => new(this, Lines(), separator);

    public BadInputException Error(string problem, long? line = null, string? unit = null) =>
        new($"{path}{(line is null ? "" : $", line {line}")}: {problem}") { File = path, Line = line, Unit = unit };

    public BadInputException Truncated(string evidence) => Error($"{evidence}. The file seems to be cut short; copy or export it again.");

    /// <summary>Checks the number of units in a header, before anything is allocated for them.</summary>
    public int DeclaredUnits(long units, long? line) =>
        units < 1 ? throw Error($"the header declares {units} units, but W needs at least one.", line)
        : units > WeightsLimits.Units ? throw Error($"the header declares {Phrase.Count(units, "unit")}, past the limit of {Phrase.Integer(WeightsLimits.Units)}. Correct the header.", line)
        : units > Math.Max(WeightsLimits.UnitsInAnyFile, stream.Length) ? throw Error($"the header declares {Phrase.Count(units, "unit")}, past the limit for a file of {Phrase.Count(stream.Length, "byte")}. The header is wrong or the file is cut short.", line)
        : (int)units;
}
