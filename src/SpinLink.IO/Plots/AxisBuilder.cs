using OxyPlot.Axes;
using OxyAxis = OxyPlot.Axes.Axis;

namespace SpinLink.IO.Plots;

/// <summary>Makes OxyPlot's axes, with the ticks and numbers of a journal. The panel draws their titles.</summary>
internal static class AxisBuilder
{
    public const double LineWidth = 0.6;

    private const double FewDecades = 2.05;

    public static OxyAxis Build(Axis axis, AxisPosition position, (double Min, double Max) limits)
    {
        OxyAxis built = axis.IsLog ? new DecadeAxis() : new LinearAxis();
        built.Position = position;
        (built.Minimum, built.Maximum) = limits;
        (built.MajorTickSize, built.MinorTickSize, built.AxisTickToLabelDistance) = (3, 1.7, 2);
        (built.MajorGridlineThickness, built.MinorGridlineThickness, built.AxislineThickness) = (LineWidth, LineWidth, LineWidth);
        built.IntervalLength = position != AxisPosition.Bottom ? 15 : Size(limits) is > 0.05 and < 1e4 ? 26 : 36;
        built.LabelFormatter = value => SkiaContext.Protect(Format(value, axis, limits)) ?? "";
        if (axis.Categories is { } names)
        {
            built.MajorStep = built.MinorStep = Math.Ceiling(names.Count / 12.0);
        }
        else if (!axis.IsLog)
        {
            built.MinorTickSize = 0;
        }

        return built;
    }

    private static string Format(double value, Axis axis, (double Min, double Max) limits)
    {
        if (axis.Categories is { } names)
        {
            return names.ElementAtOrDefault((int)Math.Round(value)) ?? "";
        }

        bool asPower = axis.IsLog && Math.Log10(limits.Max / limits.Min) > FewDecades
            ? limits.Min < 0.005 || limits.Max > 2000
            : Size(limits) is < 1e-3 or > 9e4;
        bool isZero = !axis.IsLog && Math.Abs(value) < 1e-9 * (limits.Max - limits.Min);
        return MathText.Number(isZero ? 0 : value, 12, asPower);
    }

    private static double Size((double Min, double Max) limits) => Math.Max(Math.Abs(limits.Min), Math.Abs(limits.Max));

    /// <summary>
    /// Labels whole decades, or 1, 2 and 5 where there are few; OxyPlot's own choice can leave an axis with one label.
    /// </summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double decades = Math.Log10(ActualMaximum) - Math.Log10(ActualMinimum);
            double length = IsHorizontal() ? ScreenMax.X - ScreenMin.X : Math.Abs(ScreenMax.Y - ScreenMin.Y);
            int stride = (int)Math.Ceiling(decades * (IsHorizontal() ? 24 : 14) / Math.Max(length, 50));
            int[] digits = [1, 2, 3, 4, 5, 6, 7, 8, 9];
            majorLabelValues = decades > FewDecades
                ? Multiples([1], stride)
                : decades > 0.7 ? Multiples([1, 2, 5], 1) : RoundValues();
            majorTickValues = majorLabelValues;
            minorTickValues = stride > 1 || decades > 8 ? Multiples([1], 1) : Multiples(digits, 1);
        }

        private double[] RoundValues()
        {
            double rough = (ActualMaximum - ActualMinimum) / 6;
            double unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            double step = unit * (rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
            return [.. AxisUtilities.CreateTickValues(ActualMinimum, ActualMaximum, step)];
        }

        private double[] Multiples(int[] digits, int stride)
        {
            int first = (int)Math.Floor(Math.Log10(ActualMinimum));
            return
            [
                .. Enumerable.Range(first, (int)Math.Ceiling(Math.Log10(ActualMaximum)) - first + 1)
                    .Where(exponent => exponent % stride == 0)
                    .SelectMany(exponent => digits.Select(digit => digit * Math.Pow(10, exponent)))
                    .Where(value => value >= ActualMinimum * (1 - 1e-9) && value <= ActualMaximum * (1 + 1e-9)),
            ];
        }
    }
}
