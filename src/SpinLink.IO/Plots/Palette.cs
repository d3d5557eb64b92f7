using System.Drawing;

namespace SpinLink.IO.Plots;

/// <summary>Colours that stay distinct with colour blindness: Okabe and Ito's for kinds, viridis for amounts.</summary>
public static class Palette
{
    private static readonly int[] Kinds = [0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0xD55E00, 0x56B4E9, 0x000000];

    private static readonly int[] Viridis =
        [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725];

    private static readonly int[] BlueToRed =
        [0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B];

    /// <summary>For a reference curve.</summary>
    public static Color Black => FromRgb(0x000000);

    /// <summary>For guides and for what stands in the background.</summary>
    public static Color Gray => FromRgb(0x8C8C8C);

    /// <summary>The colour of a kind, counted from 0: blue, orange, green, pink, red, sky blue, black, and round again.</summary>
    public static Color Kind(int index) => FromRgb(Kinds[index % Kinds.Length]);

    /// <summary>The colour of one in an ordered family of curves, from dark to light.</summary>
    public static Color Ordered(int index, int count) => Sequential(count > 1 ? 0.88 * index / (count - 1) : 0.3);

    internal static Color Sequential(double position) => Blend(Viridis, position);

    internal static Color Diverging(double position) => Blend(BlueToRed, position);

    private static Color FromRgb(int rgb) => Color.FromArgb(255, Color.FromArgb(rgb));

    private static Color Blend(int[] stops, double position)
    {
        double place = Math.Clamp(position, 0, 1) * (stops.Length - 1);
        int index = Math.Min((int)place, stops.Length - 2);
        (Color from, Color to) = (FromRgb(stops[index]), FromRgb(stops[index + 1]));
        int Mix(byte a, byte b) => (int)Math.Round(double.Lerp(a, b, place - index));
        return Color.FromArgb(Mix(from.R, to.R), Mix(from.G, to.G), Mix(from.B, to.B));
    }
}
