namespace SpinLink.Models.Moments;

/// <summary>What a closure does to the equations.</summary>
internal enum ClosureKind
{
    /// <summary>T is factorised, and w has its own equation.</summary>
    WithZz,

    /// <summary>T and w are both factorised.</summary>
    WithoutZz,

    /// <summary>The spins commute as bosons do.</summary>
    Boson,

    /// <summary>Every y is 0.</summary>
    Uncorrelated,
}

/// <summary>The meaning of each <see cref="Closure"/>.</summary>
internal static class ClosureRule
{
    public static ClosureKind KindOf(Closure closure) =>
        closure == Closure.SpinTemperature ? ClosureKind.Uncorrelated
        : closure == Closure.Boson ? ClosureKind.Boson
        : closure == Closure.HartreeNoZz || closure == Closure.WickNoZz || closure == Closure.SpinNoZz ? ClosureKind.WithoutZz
        : ClosureKind.WithZz;

    /// <summary>The ξ in <c>T_abc = z_b y_ac + 2ξ y_ab y_bc</c>, for the dots of a, b and c, counted from 0.</summary>
    public static double Xi(Closure closure, int a, int b, int c) =>
        closure == Closure.ZRules || closure == Closure.DampedZRules ? OfDot(b)
        : closure == Closure.Majority ? OfDot(a == c ? a : b)
        : closure == Closure.HalfHartree && a == c ? OfDot(a)
        : closure == Closure.CrossHartree && a == b && b == c ? OfDot(a)
        : closure == Closure.Wick || closure == Closure.WickNoZz ? 1
        : closure == Closure.Spin || closure == Closure.SpinNoZz ? -1
        : 0;

    /// <summary>
    /// The damping of the unseen correlations between the dots, in units of a spin's own flip rate η g². About half of it was
    /// enough to remove their instability for ν/μ from 0.5 to 0.9 and k up to 10.
    /// </summary>
    public static double Damping(Closure closure) => closure == Closure.DampedZRules ? 0.1 : 0;

    private static double OfDot(int dot) => (2 * dot) - 1;
}
