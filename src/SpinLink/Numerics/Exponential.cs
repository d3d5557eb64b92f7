namespace SpinLink.Numerics;

internal static class Exponential
{
    /// <summary><c>exp(x) − 1</c> to full precision near 0, which the runtime's own function does not give.</summary>
    public static double LessOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;
}
