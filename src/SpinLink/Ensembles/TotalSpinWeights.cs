using SpinLink.Numerics;

namespace SpinLink;

/// <summary>
/// The logarithms of the unnormalised probabilities of a shell's total spins, largest spin first. Each sequence has one peak and
/// is produced lazily, in constant memory.
/// </summary>
internal static class TotalSpinWeights
{
    // By Hoeffding's inequality a weight this many widths above the peak is 0 in double precision.
    private const double Widths = 45;

    /// <summary>All states with a total spin from <paramref name="least"/> up, equally likely: <c>(2J + 1) D(J)</c>.</summary>
    public static IEnumerable<(double Spin, double LogWeight)> Equal(int nuclei, double spin, double least) =>
        Thermal(nuclei, new(spin, 1), least).TakeWhile(entry => entry.Spin >= least);

    /// <summary>Independent thermal nuclei: <c>D(J) x^(NI − J) (1 + x + … + x^2J)</c> for the Boltzmann ratio x.</summary>
    /// <param name="nuclei">Their number.</param>
    /// <param name="nucleus">The state of each.</param>
    /// <param name="peak">About the most likely total spin; those far above it are skipped.</param>
    public static IEnumerable<(double Spin, double LogWeight)> Thermal(int nuclei, BoltzmannSpin nucleus, double peak)
    {
        double logRatio = Math.Log(nucleus.Ratio), highest = peak + (Widths * (nucleus.Spin + 1) * Math.Sqrt(nuclei));
        foreach ((double total, double logDegeneracy) in Degeneracies(nuclei, nucleus.Spin, highest))
        {
            double states = (2 * total) + 1;
            double ladder = logRatio == 0 ? states : Exponential.LessOne(states * logRatio) / (nucleus.Ratio - 1);
            yield return (total, logDegeneracy + (((nuclei * nucleus.Spin) - total) * logRatio) + Math.Log(ladder));
        }
    }

    /// <summary>The Gaussian <c>exp(−(J − mean)² / (2 variance))</c> over the total spins that exist.</summary>
    public static IEnumerable<(double Spin, double LogWeight)> Gaussian(int nuclei, double spin, double mean, double variance)
    {
        double most = nuclei * spin;
        double least = nuclei == 1 ? most : most % 1;
        double nearest = Math.Max(least, most - Math.Round(most - mean));
        for (double total = Math.Min(most, nearest + Math.Ceiling(40 * Math.Sqrt(variance))); total >= least; total--)
        {
            // Measured from the nearest spin, so that a tiny variance cannot underflow every weight.
            yield return (total, (nearest - total) * (total + nearest - (2 * mean)) / (2 * variance));
        }
    }

    /// <summary>
    /// Two opposite stretched spins: the squared Clebsch-Gordan coefficient <c>⟨j1, j1; j2, −j2 | J, j1 − j2⟩²</c>, which is
    /// proportional to <c>(2J + 1) / ((j1 + j2 + J + 1)! (j1 + j2 − J)!)</c>.
    /// </summary>
    public static IEnumerable<(double Spin, double LogWeight)> Opposed(double first, double second)
    {
        double most = first + second, logFactorials = 0;
        for (double total = most; total >= Math.Abs(first - second); total--)
        {
            yield return (total, logFactorials + Math.Log((2 * total) + 1));
            logFactorials += Math.Log((most + total + 1) / (most - total + 1));
        }
    }

    /// <summary>
    /// Up to a constant, the logarithm of <c>D(J) = c(e) − c(e − 1)</c>, where c(e) counts the states with <c>e = NI − J</c>
    /// excitations. As the coefficients of a polynomial's power they obey <c>e c(e) = Σ_k (k (N + 1) − e) c(e − k)</c>, for k
    /// from 1 to 2I.
    /// </summary>
    private static IEnumerable<(double Spin, double LogDegeneracy)> Degeneracies(int nuclei, double spin, double highest)
    {
        double most = nuclei * spin;
        if (most <= highest)
        {
            yield return (most, 0);
        }

        // earlier[k] is c(e − 1 − k) / c(e − 1).
        double[] earlier = new double[(int)(2 * spin)];
        earlier[0] = 1;
        double logCount = 0;
        for (double excitations = 1; nuclei > 1 && excitations <= most; excitations++)
        {
            double growth = 0;
            for (int k = 0; k < earlier.Length; k++)
            {
                growth += (((k + 1.0) * (nuclei + 1.0)) - excitations) * earlier[k];
            }

            growth /= excitations;
            if (most - excitations <= highest)
            {
                yield return (most - excitations, logCount + Math.Log(Math.Max(growth - 1, double.Epsilon)));
                logCount += Math.Log(growth);
            }

            double shrink = 1 / growth;
            for (int k = earlier.Length - 1; k > 0; k--)
            {
                earlier[k] = earlier[k - 1] * shrink;
            }
        }
    }
}
