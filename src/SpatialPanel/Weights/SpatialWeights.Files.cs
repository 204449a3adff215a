using SpatialPanel.Data;
using SpatialPanel.Weights;

namespace SpatialPanel;

/// <summary>The formats of weights files.</summary>
public enum WeightsFormat
{
    /// <summary>Found from the extension or the content.</summary>
    Auto,

    /// <summary>GeoDa's binary neighbour lists.</summary>
    Gal,

    /// <summary>GeoDa's links with values, which are often distances.</summary>
    Gwt,

    /// <summary>GeoDa's kernel weights, which often have a diagonal.</summary>
    Kwt,

    /// <summary>Matrix Market, in coordinate or array form.</summary>
    MatrixMarket,

    /// <summary>The full matrix as delimited text, with or without ids.</summary>
    Dense,

    /// <summary>A line for each link: from, to and perhaps a weight. ArcGIS's text format is one.</summary>
    EdgeList,

    /// <summary>Stata's text: the number of units, then each unit's id and row.</summary>
    StataFull,

    /// <summary>Stata's neighbour list: the number of units, then each unit's id and neighbours.</summary>
    StataList,

    /// <summary>ArcGIS's binary spatial weights matrix.</summary>
    Swm,
}

public sealed partial class SpatialWeights
{
    /// <summary>Reads a weights file in any <see cref="WeightsFormat"/>, unscaled. Maps are read by SpatialPanel.IO.</summary>
    /// <exception cref="BadInputException">The file is missing, damaged, ambiguous or past the limits.</exception>
    public static SpatialWeights Read(string path) => Read(path, WeightsFormat.Auto);

    /// <inheritdoc cref="Read(string)"/>
    /// <param name="path">The file.</param>
    /// <param name="format">Its format, where the extension and content do not settle it.</param>
    /// <param name="encoding">A name such as "windows-1250", for text that is neither Unicode nor Western European.</param>
    public static SpatialWeights Read(string path, WeightsFormat format, string? encoding = null) =>
        TextFile.ReadBytes(path, stream => FormatDetection.Read(new WeightsFile(path, stream, encoding), format));

    /// <summary>Writes a file that reads back with the same ids, order and weights. An existing file is replaced whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="format">GAL, GWT, KWT or Matrix Market; by default as the extension says.</param>
    /// <exception cref="BadInputException">The format cannot hold these weights, or the file cannot be written.</exception>
    public void Write(string path, WeightsFormat format = WeightsFormat.Auto) =>
        WeightsWriter.Write(this, path, format == WeightsFormat.Auto ? FormatDetection.ByExtension(path) : format);
}
