using System.Text.RegularExpressions;
using System.Xml.Linq;
using SkiaSharp;

namespace SpatialPanel.Plots.Drawing;

/// <summary>Skia's SVG, made to scale, to name itself to a screen reader, and to be the same on every run.</summary>
internal static partial class Svg
{
    /// <summary>Ids start with <paramref name="prefix"/>, so that several drawings can share a page.</summary>
    public static string Of(Sheet sheet, int width, int height, string prefix)
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(width, height), stream))
        {
            sheet.Draw(canvas, width, height);
        }

        stream.Position = 0;
        XElement root = XElement.Load(stream);
        root.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(root.Name.Namespace + "title", Lettering.Printable(sheet.Title)));
        foreach (XElement text in root.Descendants(root.Name.Namespace + "text"))
        {
            // Arial and Helvetica have the bundled font's widths. Skia ends its lists of positions with a comma, which SVG forbids.
            text.SetAttributeValue("font-family", $"{(string?)text.Attribute("font-family")}, Arial, Helvetica, sans-serif");
            text.SetAttributeValue("x", ((string?)text.Attribute("x"))?.Split(',')[0]);
            text.SetAttributeValue("y", ((string?)text.Attribute("y"))?.Split(',')[0]);
            text.Value = text.Value.Trim();

            // Whatever font the reader has, the text takes the room that was measured for it.
            text.SetAttributeValue("textLength", MathF.Round(Lettering.Width(text.Value, (float)text.Attribute("font-size")!), 1));
            text.SetAttributeValue("lengthAdjust", "spacingAndGlyphs");
        }

        Renumber(root, prefix);
        return root.ToString(SaveOptions.DisableFormatting);
    }

    // Skia numbers its clips through the whole process.
    private static void Renumber(XElement root, string prefix)
    {
        Dictionary<string, string> ids = [];
        foreach (XAttribute id in root.Descendants().Attributes("id"))
        {
            ids.TryAdd(id.Value, $"{prefix}{ids.Count}");
            id.Value = ids[id.Value];
        }

        foreach (XAttribute link in root.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "href" or "clip-path"))
        {
            link.Value = Reference().Replace(link.Value, match => ids.GetValueOrDefault(match.Value, match.Value));
        }
    }

    [GeneratedRegex(@"(?<=#)\w+")]
    private static partial Regex Reference();
}
