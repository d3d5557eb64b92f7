namespace SpinLink.Devices;

/// <summary>The host crystal of the dots. Override any constant with <c>with</c>.</summary>
public sealed record Material
{
    /// <summary>The share of ²⁹Si in natural silicon.</summary>
    internal const double NaturalSi29Fraction = 0.046832;

    /// <summary>A material of the user's own. Couplings from a lattice also need its crystal and isotopes.</summary>
    /// <param name="name">The value of <see cref="Name"/>.</param>
    /// <param name="spin">The value of <see cref="Spin"/>.</param>
    /// <param name="hyperfine">The value of <see cref="Hyperfine"/>.</param>
    public Material(string name, double spin, Energy hyperfine)
    {
        Name = name;
        Spin = spin;
        Hyperfine = hyperfine;
    }

    /// <summary>Gallium arsenide with its three isotopes, and the paper's hyperfine constant and dipolar time.</summary>
    public static Material GaAs { get; } = new("GaAs", 1.5, new(91.2))
    {
        DipolarTime = new(1e-4),
        Structure = CrystalStructure.ZincBlende,
        LatticeConstant = new(0.565325),
        Isotopes = [new("69Ga", 0.60108, 54.7), new("71Ga", 0.39892, 69.9), new("75As", 1, 65.3, Sublattice: 2)],
    };

    /// <summary>The name in results.</summary>
    public string Name { get; init; }

    /// <summary>The spin I, which all isotopes share.</summary>
    public double Spin
    {
        get;
        init => field = Require.That(
            value is >= 0.5 and <= Dot.MaxSpin && double.IsInteger(2 * value), "device.spin", value, "0.5, 1, 1.5, … up to 50");
    }

    /// <summary>
    /// The total hyperfine constant <c>A_H</c> in <c>H = A_H Σ α_a I_a·S</c> with <c>Σ α_a = 1</c>. The sum counts every nucleus
    /// that has spin, not two-atom cells, so full polarisation splits the electron's levels by <c>A_H I</c>.
    /// </summary>
    public Energy Hyperfine { get; init => field = value.Coupling("device.hyperfine"); }

    /// <summary>The time in which the nuclei's dipole-dipole interaction dephases them; null if it is not known.</summary>
    public Duration? DipolarTime { get; init => field = value?.Positive("device.dipolar_time"); }

    /// <summary>The crystal structure.</summary>
    public CrystalStructure Structure { get; init; } = CrystalStructure.Diamond;

    /// <summary>The edge of the cubic cell; null if it is not known.</summary>
    public Length? LatticeConstant { get; init => field = value is { } edge ? new(edge.Size("device.lattice_constant")) : null; }

    /// <summary>The isotopes that have spin.</summary>
    public IReadOnlyList<Isotope> Isotopes { get; init => field = RequireIsotopes(value); } = [];

    /// <summary>
    /// Silicon. The hyperfine constant is 4.3 µeV times the ²⁹Si fraction, and the dipolar time 0.349 ms over it.
    /// </summary>
    public static Material Silicon(double si29Fraction = NaturalSi29Fraction)
    {
        Require.That(
            si29Fraction is >= 1e-12 and <= 1,
            "device.si29_fraction",
            si29Fraction,
            "a fraction above 0, up to 1, such as 0.05 or \"5 %\"");
        return new("Si", 0.5, new(4.3 * si29Fraction))
        {
            DipolarTime = new(0.349e-3 / si29Fraction),
            LatticeConstant = new(0.5431),
            Isotopes = [new("29Si", si29Fraction)],
        };
    }

    /// <summary>
    /// The coupling in µeV of a nucleus of weight 1 at an electron density of 1/nm³. It makes the couplings under any smooth
    /// envelope add up to <see cref="Hyperfine"/>, on average over the placements of the isotopes.
    /// </summary>
    internal double CouplingPerDensity()
    {
        if (LatticeConstant is not { } edge || Isotopes.Count == 0)
        {
            throw new InvalidScenarioException(
                "device.material",
                $"couplings from an envelope need the crystal of {Name}; give device.lattice_constant and device.isotopes");
        }

        if (Isotopes.FirstOrDefault(isotope => isotope.Sublattice > Structure.Sublattices.Length) is { } stray)
        {
            throw new InvalidScenarioException(
                "device.isotopes", $"{stray.Name} is on sublattice 2, but the {Structure} structure has one");
        }

        double weightPerCell =
            Isotopes.Sum(isotope => Structure.Sublattices[isotope.Sublattice - 1].Length * isotope.Abundance * isotope.Weight);
        return Hyperfine.Microelectronvolts * Math.Pow(edge.Nanometers, 3) / weightPerCell;
    }

    private static Isotope[] RequireIsotopes(IReadOnlyList<Isotope> isotopes)
    {
        const string Key = "device.isotopes";
        foreach (Isotope isotope in isotopes)
        {
            if (Nuclide.Parse(isotope.Name) is not { MassNumber: not null })
            {
                throw new InvalidScenarioException(Key, $"\"{isotope.Name}\" is not allowed; give a name such as \"29Si\"");
            }

            Require.That(isotope.Abundance is >= 1e-12 and <= 1, Key, isotope.Abundance, "an abundance above 0, up to 1");
            Require.That(isotope.Weight is >= 1e-12 and <= 1e12, Key, isotope.Weight, "a weight above 0");
            Require.That(isotope.Sublattice is 1 or 2, Key, isotope.Sublattice, "the sublattice 1 or 2");
            double total = isotopes.Where(other => other.Sublattice == isotope.Sublattice).Sum(other => other.Abundance);
            Require.That(total <= 1 + 1e-9, Key, total, "abundances that add up to at most 1 on each sublattice");
        }

        return [.. isotopes];
    }
}
