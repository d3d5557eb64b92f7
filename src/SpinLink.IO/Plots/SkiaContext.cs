using OxyPlot;
using SkiaSharp;

namespace SpinLink.IO.Plots;

/// <summary>
/// Lets OxyPlot draw on a Skia canvas. OxyPlot's own Skia back end takes its fonts from the machine, and has no italics within a
/// label.
/// </summary>
/// <param name="canvas">The canvas, in points.</param>
/// <param name="textAsOutlines">Whether text is drawn as shapes, for a format that cannot carry the font.</param>
internal sealed class SkiaContext(SKCanvas canvas, bool textAsOutlines) : ClippingRenderContext
{
    // OxyPlot would split a label at "^{" and "_{" by itself, so braces pass through it in disguise.
    private const char HiddenBrace = '\uE000';

    /// <summary>Every label must pass through here on its way into OxyPlot.</summary>
    public static string? Protect(string? label) => string.IsNullOrEmpty(label) ? null : label.Replace('{', HiddenBrace);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        using SKPath path = PathThrough(points, close: false);
        Outline(path, stroke, thickness, dashArray, lineJoin);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        using SKPath path = PathThrough(points, close: true);
        Fill(path, fill);
        Outline(path, stroke, thickness, dashArray, lineJoin);
    }

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        using var builder = new SKPathBuilder();
        builder.AddOval(Convert(rect), SKPathDirection.Clockwise);
        using SKPath path = builder.Detach();
        Fill(path, fill);
        Outline(path, stroke, thickness, dashes: null, LineJoin.Round);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        Typesetter line = Set(text, fontSize);
        using SKPaint paint = PaintOf(fill);
        canvas.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotate);

        // Both alignments are −1, 0 or 1, from the left and from the top.
        canvas.Translate(
            (float)(-line.Width * ((int)halign + 1) / 2),
            (float)(fontSize * (Typesetter.Ascent - (Typesetter.LineHeight * ((int)valign + 1) / 2))));
        line.Draw(canvas, paint, textAsOutlines);
        canvas.Restore();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Set(text, fontSize).Width, Typesetter.LineHeight * fontSize);

    /// <summary>Stretches pixels, given row by row from the top, over a rectangle.</summary>
    public void DrawPixels(SKColor[] pixels, int width, OxyRect target)
    {
        using var bitmap = new SKBitmap(width, pixels.Length / width, SKColorType.Rgba8888, SKAlphaType.Opaque)
        {
            Pixels = pixels,
        };
        using var image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, Convert(target), new SKSamplingOptions(SKFilterMode.Linear));
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        canvas.Save();
        canvas.ClipRect(Convert(clippingRectangle));
    }

    protected override void ResetClip() => canvas.Restore();

    private static Typesetter Set(string? text, double fontSize) => new((text ?? "").Replace(HiddenBrace, '{'), fontSize);

    private static SKRect Convert(OxyRect rect) => new((float)rect.Left, (float)rect.Top, (float)rect.Right, (float)rect.Bottom);

    private static SKPaint PaintOf(OxyColor color) => new()
    {
        Color = new(color.R, color.G, color.B, color.A),
        IsAntialias = true,
    };

    private static SKPath PathThrough(IList<ScreenPoint> points, bool close)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(points.Select(point => new SKPoint((float)point.X, (float)point.Y)).ToArray(), close);
        return builder.Detach();
    }

    private void Fill(SKPath path, OxyColor color)
    {
        if (color.IsVisible())
        {
            using SKPaint paint = PaintOf(color);
            canvas.DrawPath(path, paint);
        }
    }

    private void Outline(SKPath path, OxyColor color, double thickness, double[]? dashes, LineJoin join)
    {
        if (color.IsVisible() && thickness > 0)
        {
            using SKPaint paint = PaintOf(color);
            using SKPathEffect? effect = dashes is null
                ? null
                : SKPathEffect.CreateDash([.. dashes.Select(d => (float)(d * thickness))], 0);
            paint.IsStroke = true;
            paint.StrokeWidth = (float)thickness;
            paint.StrokeJoin = join == LineJoin.Round ? SKStrokeJoin.Round : SKStrokeJoin.Miter;
            paint.StrokeCap = join == LineJoin.Round && dashes is null ? SKStrokeCap.Round : SKStrokeCap.Butt;
            paint.PathEffect = effect;
            canvas.DrawPath(path, paint);
        }
    }
}
