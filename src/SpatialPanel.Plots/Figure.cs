using SkiaSharp;
using SpatialPanel.Plots.Drawing;

namespace SpatialPanel.Plots;

/// <summary>A figure from <see cref="Figures"/>, to be written at any size. Immutable. Sizes are in CSS pixels, 96 to the inch.</summary>
public sealed class Figure
{
    private const int UsualWidth = 760;
    private const int LargestSide = 20_000;

    internal Figure(Sheet sheet) => Sheet = sheet;

    /// <summary>The line above the figure.</summary>
    public string Title => Sheet.Title;

    /// <summary>The sentences under it, which say what the marks mean.</summary>
    public string Note => Sheet.Note;

    internal Sheet Sheet { get; }

    /// <summary>The same figure under another title; with an empty one, for a paper that has its own captions.</summary>
    public Figure WithTitle(string title) => new(Sheet with { Title = title ?? "" });

    /// <summary>The same figure above another note, which may be empty.</summary>
    public Figure WithNote(string note) => new(Sheet with { Note = note ?? "" });

    /// <summary>Writes the figure as PNG or SVG, by the file's extension.</summary>
    /// <param name="path">A name that ends in .png or .svg.</param>
    /// <param name="width">From 300. Panels stand side by side where they fit.</param>
    /// <param name="height">By default what the content needs.</param>
    /// <exception cref="BadInputException">The extension is another, the size is unusable, or the file cannot be written.</exception>
    public void Save(string path, int width = UsualWidth, int? height = null)
    {
        byte[] content = Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".png" => ToPng(width, height),
            ".svg" => System.Text.Encoding.UTF8.GetBytes(ToSvg(width, height)),
            _ => throw new BadInputException($"Cannot write '{path}': the name of a figure must end in .png or .svg.") { File = path },
        };
        AtomicFile.Write(path, stream => stream.Write(content));
    }

    /// <summary>An SVG document, whose text stays text.</summary>
    /// <exception cref="BadInputException">The size is unusable.</exception>
    public string ToSvg(int width = UsualWidth, int? height = null) => Svg.Of(Sheet, width, HeightAt(width, height), "id");

    /// <summary>A PNG file with twice as many pixels each way, so that it stays sharp in print.</summary>
    /// <exception cref="BadInputException">The size is unusable.</exception>
    public byte[] ToPng(int width = UsualWidth, int? height = null)
    {
        int tall = HeightAt(width, height);
        using SKSurface surface = SKSurface.Create(new SKImageInfo(2 * width, 2 * tall));
        surface.Canvas.Scale(2);
        Sheet.Draw(surface.Canvas, width, tall);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    /// <inheritdoc/>
    public override string ToString() => $"Figure: {Title}";

    private int HeightAt(int width, int? height)
    {
        int tall = width is >= 300 and <= LargestSide ? height ?? Sheet.NaturalHeight(width) : throw new BadInputException($"The width of a figure must be from 300 to 20,000; it is {width}.");
        return tall is >= 100 and <= LargestSide && (long)tall * width <= 50_000_000
            ? tall
            : throw new BadInputException($"A figure of {width} by {tall} cannot be drawn: the height must be from 100 to 20,000, and the area at most 50 million. Give another size, or draw fewer terms.");
    }
}
