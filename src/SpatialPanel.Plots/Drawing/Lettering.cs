using System.Globalization;
using System.Text;
using SkiaSharp;

namespace SpatialPanel.Plots.Drawing;

/// <summary>Text in figures. The font is carried in the assembly, so figures look the same everywhere, also on a machine without fonts.</summary>
internal static class Lettering
{
    public const float Size = 13;

    private static readonly SKTypeface Bundled = LoadBundled();
    private static readonly Lazy<SKTypeface[]> Installed = new(() => [.. SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal).Select(SKTypeface.FromFamilyName).OfType<SKTypeface>()]);

    /// <summary>The bundled font, or an installed one for a script that it lacks.</summary>
    public static SKTypeface FontFor(string text) => Covers(Bundled, text) ? Bundled : Installed.Value.FirstOrDefault(font => Covers(font, text)) ?? Bundled;

    /// <summary>One line in which a character that no font has is spelled out, since it would otherwise vanish.</summary>
    public static string Printable(string text)
    {
        string line = string.Join(' ', string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) ? " " : rune.ToString())).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        SKTypeface font = FontFor(line);
        return Covers(font, line) ? line : string.Concat(line.EnumerateRunes().Select(rune => Covers(font, rune.ToString()) ? rune.ToString() : $"[U+{rune.Value:X4}]"));
    }

    public static float Width(string text, float size = Size)
    {
        using SKFont font = Font(text, size);
        return font.MeasureText(text);
    }

    /// <summary>Shortens in the middle, since names such as x[1970] differ at the end.</summary>
    public static string Fit(string text, float width, float size = Size)
    {
        string line = Printable(text), shown = line;
        var whole = new StringInfo(line);
        for (int kept = Math.Min(whole.LengthInTextElements - 1, 200); kept >= 2 && Width(shown, size) > width; kept--)
        {
            shown = $"{whole.SubstringByTextElements(0, kept - (kept / 2))}…{whole.SubstringByTextElements(whole.LengthInTextElements - (kept / 2))}";
        }

        return shown;
    }

    public static List<string> Wrap(string text, float width, float size)
    {
        List<string> lines = [];
        foreach (string word in Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(Fit(word, width, size));
            }
        }

        return lines;
    }

    public static void Draw(SKCanvas canvas, string text, float left, float baseline, float size, SKColor colour)
    {
        using SKFont font = Font(text, size);
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawText(text, left, baseline, font, paint);
    }

    private static SKFont Font(string text, float size) => new(FontFor(text), size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    private static bool Covers(SKTypeface typeface, string text)
    {
        using var font = new SKFont(typeface);
        return text.Length == 0 || font.ContainsGlyphs(text);
    }

    private static SKTypeface LoadBundled()
    {
        using Stream stream = typeof(Lettering).Assembly.GetManifestResourceStream("LiberationSans-Regular.ttf")!;
        using SKData data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }
}
