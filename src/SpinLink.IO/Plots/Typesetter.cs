using SkiaSharp;

namespace SpinLink.IO.Plots;

/// <summary>Sets one line of <see cref="MathText"/> in the bundled font, so that it looks the same on every machine.</summary>
internal sealed class Typesetter
{
    public const double LineHeight = 1.25;

    /// <summary>The distance from the top of a line to its baseline, in font sizes.</summary>
    public const double Ascent = 0.98;

    private const float ScriptScale = 0.72f;
    private const float Raise = 0.42f;
    private const float Drop = 0.22f;

    private static readonly SKTypeface Upright = Load("DejaVuSans.ttf");
    private static readonly SKTypeface Italic = Load("DejaVuSans-Oblique.ttf");

    private readonly List<(TextRun Run, SKPoint Origin)> placed = [];
    private readonly float size;

    public Typesetter(string text, double fontSize)
    {
        size = (float)fontSize;

        // A subscript and a superscript of the same symbol start at the same place.
        (float above, float below) = (0, 0);
        foreach (TextRun run in MathText.Parse(text))
        {
            using SKFont font = FontOf(run);
            float start = run.Level switch { 1 => above, -1 => below, _ => Math.Max(above, below) };
            float advance = font.MeasureText(run.Text, out SKRect ink);

            // An italic J reaches back under the symbol before it.
            start += run.IsItalic ? Math.Max(0, -ink.Left) : 0;
            float end = start + advance;
            placed.Add((run, new(start, size * run.Level switch { 1 => -Raise, -1 => Drop, _ => 0 })));
            above = run.Level >= 0 ? end + (run.IsItalic ? 0.06f * size : 0) : above;
            below = run.Level <= 0 ? end : below;
        }

        Width = Math.Max(above, below);
    }

    public double Width { get; }

    /// <summary>Draws the line with the start of its baseline at the origin.</summary>
    public void Draw(SKCanvas canvas, SKPaint paint, bool asOutlines)
    {
        foreach ((TextRun run, SKPoint origin) in placed)
        {
            using SKFont font = FontOf(run);
            if (asOutlines)
            {
                using SKPath outline = font.GetTextPath(run.Text, origin);
                canvas.DrawPath(outline, paint);
            }
            else
            {
                canvas.DrawText(run.Text, origin, SKTextAlign.Left, font, paint);
            }
        }
    }

    private static SKTypeface Load(string name)
    {
        using Stream stream = typeof(Typesetter).Assembly.GetManifestResourceStream(name)!;
        using var data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }

    // The oblique face lacks a few signs, but only letters are ever set in it.
    private SKFont FontOf(TextRun run) => new(run.IsItalic ? Italic : Upright, run.Level == 0 ? size : size * ScriptScale)
    {
        Subpixel = true,
        LinearMetrics = true,
        Hinting = SKFontHinting.None,
    };
}
