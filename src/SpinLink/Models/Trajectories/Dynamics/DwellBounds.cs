namespace SpinLink.Models.Trajectories;

/// <summary>The sizes that set the cost of a <see cref="Dwell{T}"/>.</summary>
internal static class DwellBounds
{
    private const double PhasePerSlice = 16;

    /// <summary>A bound on the eigenvalues of A·S, from <c>(A·S)² = A²/4 − Σ g² J·S/2</c>; exact for one spin.</summary>
    public static double Radius(IReadOnlyList<CollectiveSpin> spins) => 0.5 * Math.Sqrt(
        Math.Pow(spins.Sum(spin => spin.Coupling * spin.Spin), 2)
        + spins.Sum(spin => spin.Coupling * spin.Coupling * ((2 * spin.Spin) + 1)));

    /// <summary>
    /// A long or very noisy stay is cut into slices, in each of which the series is short and σH is at most √2.
    /// </summary>
    public static double Slices(double radius, double angle, double jitter) =>
        Math.Max(1, Math.Ceiling(Math.Max(Math.Abs(angle) * radius / PhasePerSlice, 2 * Math.Pow(jitter * radius, 2))));
}
